// Workbooks and files as other programs write them, through the command line.
import { spawnSync } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { strFromU8, unzipSync } from "fflate";
import readXlsxFile from "read-excel-file/node";
import { afterAll, describe, expect, test } from "vitest";

const inProject = (path: string) => fileURLToPath(new URL(`../../${path}`, import.meta.url));
const cwd = mkdtempSync(join(tmpdir(), "ratiopt-"));
afterAll(() => rmSync(cwd, { recursive: true }));

const ratiopt = (input: string, ...flags: string[]) =>
  spawnSync(process.execPath, [inProject("dist/node/cli.js"), "solve", ...flags], { cwd, input, encoding: "utf8" });
const resultOf = (model: string, ...flags: string[]) => JSON.parse(ratiopt(model, "-", "--json", ...flags).stdout);
const book = (name: string) => ["--data", `t=${inProject(`test/formats/workbooks/${name}.xlsx`)}`];
const best = (column: string, rows = "") => `binary pick[t]\nmaximize sum(t.${column} * pick)\nsubject to\n${rows}`;

function table(csv: string) {
  writeFileSync(join(cwd, "t.csv"), csv);
  return ["--data", "t.csv"];
}

async function answerOf(model: string, ...flags: string[]) {
  expect(ratiopt(model, "-", "--out", "answer.xlsx", ...flags).status).toBe(0);
  return (await readXlsxFile(join(cwd, "answer.xlsx")))[0].data;
}

describe("a workbook", () => {
  test.each(["formulas-never-calculated", "spill-never-calculated"])("%s has no zeros to count", (name) => {
    for (const row of ["p", "q", "r"]) {
      const { status, stderr } = ratiopt(best("a", `sum(pick) <= t["${row}"].cap`), "-", ...book(name));
      expect([status, stderr]).toEqual([2, expect.stringMatching(`row "${row}", column "cap": .*no saved value`)]);
    }
    expect(resultOf(best("a", "sum(pick) <= 2"), ...book(name)).objective).toBe(5);
  });

  test("has its times and durations as they show", async () => {
    const model = best("length", 'sum(pick) <= 1\npick[r] = 0 for r in t if r.start > "9:00"');
    const { objective, solution, warnings } = resultOf(model, ...book("times-and-durations"));
    expect([objective, solution["pick[2027-01-31 09:00]"]]).toEqual([29.5, 1]);
    expect(warnings).toEqual([expect.stringContaining('"20:30" is read as 20.5')]);
    const rows = await answerOf(model, ...book("times-and-durations"));
    expect([rows[2], rows[9]]).toEqual([
      ["2027-01-31 01:00", "1:00", "21:30", 2, 0],
      ["2027-01-31 08:00", "8:00", "28:30", 9, 0],
    ]);
  });

  test.each([
    ["dates-from-1904", "pick[2027-01-31]"],
    ["cells-without-addresses", "pick[a]"],
  ])("%s names %s", (name, variable) => {
    expect(resultOf(best("x"), ...book(name)).solution).toEqual({ [variable]: 1 });
  });

  test("gives codes back as they were typed", async () => {
    const rows = await answerOf(best("units", "sum(pick) <= 1"), ...book("codes-as-text"));
    expect(rows.slice(1)).toEqual([
      ["North", "02134", "+15551234567", "1.10", "10045", 1200, 40, 0],
      ["South", "10001", "+15555678901", "1.1", "20010", 800, 35, 0],
      ["East", "90210", "+442079460000", "1.20", "30020", 950, 50, 1],
      ["West", "60601", "+15550000000", "2.0", "40030", 400, 10, 0],
    ]);
  });
});

describe("a CSV file", () => {
  test("keeps telephone numbers and the numbers of sections", async () => {
    const rows = await answerOf(best("n"), ...table("id,phone,part,n\na,+15551234567,1.10,1.10\nb,,1.1,1.1\n"));
    expect(rows[1]).toEqual(["a", "+15551234567", "1.10", 1.1, 1]);
  });

  test("orders amounts that are typed as text by their size", () => {
    const model = best("n", "sum(pick) <= sum(1 for p in unique(t.price) for q in unique(t.cap) if p < q)");
    const flags = table('id,n,price,cap\na,1,="9.50",="10.50"\nb,1,="8.50",="10.50"\nc,1,="20.00",="10.50"\n');
    expect(resultOf(model, ...flags).objective).toBe(2);
  });

  test("is refused where a time may be in hours or in minutes", () => {
    const { stderr } = ratiopt(best("lap"), "-", ...table("id,lap\na,59:30\nb,1:02:00\n"));
    expect(stderr).toMatch(/row "a", column "lap": Beside "1:02:00", "59:30" may be/);
  });

  test("may hold any text, which the answer's workbook has too", async () => {
    const texts = ["constructor", "__proto__", "toString", "_x0041_", "plain"];
    const rows = await answerOf(best("n"), ...table(`valueOf,n\n${texts.map((text) => `${text},1\n`).join("")}`));
    expect(rows.map(([name]) => name)).toEqual(["valueOf", ...texts]);
    for (const part of Object.values(unzipSync(readFileSync(join(cwd, "answer.xlsx")))))
      expect(strFromU8(part)).not.toMatch(/\0|native code|\[object/);
  });
});

test("an objective made of an LP file's rows is shown as it was read, without their constants", () => {
  const flags = [inProject("test/formats/linear/constants-moved.lp"), "--objective", "maximize profit/hours"];
  const warning =
    /left side without any constant.*"profit" and "hours".*maximize \(410 make_Ash_desk .* 4 make_Pine_chair\)$/m;
  expect(ratiopt("", ...flags).stdout).toMatch(warning);
  expect(JSON.parse(ratiopt("", ...flags, "--json").stdout).warnings).toEqual([expect.stringMatching(warning)]);
});

describe("a flag that a later one overrules", () => {
  const MODEL = "a = 1\nb = 2\nmaximize a*x\nsubject to\n0 <= x <= b";
  const SWEEPS = ["--sweep", "a=1,2", "--sweep", "b=3,4,5"];
  const DROPPED = /--sweep is given more than once.*"a=1,2" is not used/;

  test("is named in the report, in JSON and beside CSV", () => {
    const { sweep, warnings } = resultOf(MODEL, ...SWEEPS);
    expect([sweep.name, warnings]).toEqual(["b", [expect.stringMatching(DROPPED)]]);
    expect(ratiopt(MODEL, "-", ...SWEEPS).stdout).toMatch(DROPPED);
    expect(ratiopt(MODEL, "-", ...SWEEPS, "--csv").stderr).toMatch(DROPPED);
  });

  test("may be a setting, and is never a key that is printed", () => {
    const keys = ["--api-key", "first-secret", "--api-key", "second-secret"];
    const { objective, warnings } = resultOf(MODEL, "--set", "b=3", "--set", "b=4", ...keys);
    expect([objective, warnings]).toEqual([
      4,
      [
        expect.stringMatching(/^--api-key .* The earlier is not used/),
        expect.stringMatching(/^--set "b=3" is not used/),
      ],
    ]);
  });
});

// The time limit and Ctrl-C while a model is being read.
import { spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import { text as readAll } from "node:stream/consumers";
import { fileURLToPath } from "node:url";
import { describe, expect, test } from "vitest";
import { answerWorkbook, readDataFile } from "../../functions/formats/tables/files.ts";
import { solvingOn } from "../../functions/library/solving.ts";
import { Interruption, Meter } from "../../functions/model/meter.ts";
import { resultSchema } from "../../functions/model/result.ts";
import { solve } from "../../functions/node/index.ts";
import { node } from "../../functions/node/platform.ts";

const CLI = fileURLToPath(new URL("../../dist/node/cli.js", import.meta.url));

/** Takes n² steps to expand, and none to solve. */
const loops = (n: number): string =>
  `n = ${n}\ntotal = sum(sum(i * j for j in 1..n) for i in 1..n)\nmaximize x\nsubject to\nx <= total`;

const UNREAD = { status: "limit", solution: null, bound: null, message: expect.stringContaining("being read") };

/** The library on a clock of the test's, or on none. */
const libraryOn = (now?: () => number): ReturnType<typeof solvingOn> =>
  solvingOn(async (threads) => ({ ...(await node(threads)), now }), now);

/** A second passes whenever it is read. */
function hurried(): () => number {
  let seconds = 0;
  return () => seconds++;
}

describe("the library", () => {
  const names = Array.from({ length: 50_000 }, (_, at) => `x${at}`);
  const lines = (line: (name: string) => string): string => names.map(line).join("\n");
  const fromTable = "maximize x\nsubject to\nx <= t.v[1]";
  const inputs: [string, string | object, object?][] = [
    ["loops", loops(300)],
    ["a flat text", `maximize x0\nsubject to\n${lines((name) => `${name} <= 1`)}`],
    ["LP", `Maximize\n x0\nSubject To\n${lines((name) => ` ${name} <= 1`)}\nEnd`],
    ["MPS", `NAME\nROWS\n N COST\nCOLUMNS\n${lines((name) => ` ${name} COST 1`)}\nENDATA`],
    ["CSV", `kind,name,x,upper\nmaximize,,1,\n${lines((name) => `constraint,${name},1,1`)}`],
    ["JSON", JSON.stringify({ sense: "min", variables: names.map((name) => ({ name })), objective: {} })],
    ["an object", { sense: "min", variables: names.map((name) => ({ name })), objective: {} }],
    ["a table as text", fromTable, { t: { csv: `k,v\n${lines((name) => `${name},1`)}` } }],
    ["a table as rows", fromTable, { t: names.map((k) => ({ k, v: 1 })) }],
  ];

  test.each(inputs)("stops reading %s at the time limit", async (_, text, data) => {
    const result = await libraryOn(hurried()).solve(text, { timeLimit: 2.5, data });
    expect(resultSchema.parse(result)).toMatchObject({ ...UNREAD, stoppedBy: "time" });
  });

  test("stops reading a workbook", async () => {
    const solution = Object.fromEntries(names.slice(0, 5000).map((name) => [name, 1]));
    const bytes = await answerWorkbook({ ...(await solve(loops(1))), solution });
    const meter = new Meter({ timeLimit: 2.5, now: hurried() });
    await expect(readDataFile({ fileName: "plan.xlsx", bytes }, meter)).rejects.toThrow(Interruption);
  });

  test("counts the work of reading where there is no clock", async () => {
    const { stats, ...result } = await libraryOn().solve(loops(1000), { timeLimit: 0.05 });
    expect(result).toMatchObject({ ...UNREAD, stoppedBy: "time" });
    expect(stats).toMatchObject({ work: expect.closeTo(0.05, 3), seconds: null });
  });

  test("leaves the search only the time that is left", async () => {
    const seconds = [0];
    const result = await libraryOn(() => seconds.pop() ?? 7).solve(loops(1), { timeLimit: 5 });
    expect(result).toMatchObject({ status: "limit", stoppedBy: "time", stats: { seconds: 7 } });
  });

  test("stops reading a sweep's point", async () => {
    const { sweep, stats } = await libraryOn().solve(loops(1), {
      timeLimit: 0.05,
      sweep: { name: "n", values: [2, 1000, 3] },
    });
    expect(sweep.points).toMatchObject([{ objective: 9 }, UNREAD, { message: "Not reached." }]);
    expect(stats.work).toBeCloseTo(0.05, 3);
  });

  test("stops reading for an aborted signal, and for a certificate", async () => {
    expect(await solve(loops(300), { signal: AbortSignal.abort() })).toMatchObject({
      ...UNREAD,
      stoppedBy: "cancelled",
    });
    const certificate = await libraryOn().certify(loops(300), await solve(loops(300)), { timeLimit: 0.01 });
    expect(certificate).toEqual({ unavailable: UNREAD.message });
  });
});

describe("the command line", () => {
  const preload = (program: string): string[] => ["--import", `data:text/javascript,${encodeURIComponent(program)}`];

  test.each([["solve"], ["compare"], ["solve", "--server", "http://127.0.0.1:9"]])(
    "stops reading at --time-limit: %s %s",
    (...command) => {
      const clock = preload("let seconds = 0; performance.now = () => 1000 * seconds++;");
      const flags = [...clock, CLI, ...command, "-", "--json", "--time-limit", "5"];
      const { status, stdout } = spawnSync(process.execPath, flags, { input: loops(1000), encoding: "utf8" });
      const [printed] = [JSON.parse(stdout)].flat();
      expect([status, printed.result ?? printed]).toMatchObject([1, { ...UNREAD, stoppedBy: "time" }]);
    },
  );

  /** Sends Ctrl-C once the clock has been read more often than any small solve does, and so in mid-reading. */
  async function interrupted(model: string, ...flags: string[]): Promise<unknown> {
    const herald = preload(`
      import { writeSync } from "node:fs";
      let readings = 0;
      performance.now = () => (++readings === 500 && writeSync(2, "reading"), readings);`);
    const child = spawn(process.execPath, [...herald, CLI, "solve", "-", "--json", ...flags]);
    child.stdin.end(model);
    child.stderr.once("data", () => child.kill("SIGINT"));
    const [stdout] = await Promise.all([readAll(child.stdout), once(child, "close")]);
    return JSON.parse(stdout);
  }

  test("prints a result at Ctrl-C", async () => {
    expect(await interrupted(loops(12_000))).toMatchObject({ ...UNREAD, stoppedBy: "cancelled" });
  });

  test("keeps a sweep's finished points at Ctrl-C", async () => {
    expect(await interrupted(loops(1), "--sweep", "n=2,12000,3")).toMatchObject({
      sweep: { points: [{ objective: 9 }, UNREAD, { message: "Not reached." }] },
      warnings: [expect.stringContaining("was cancelled")],
    });
  });
});

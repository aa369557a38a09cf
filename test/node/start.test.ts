import { spawnSync } from "node:child_process";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { afterAll, expect, test } from "vitest";
import { certify, parse, solve, verify, write } from "../../functions/node/index.ts";
import { fingerprintOf } from "../../functions/store/fingerprint.ts";
import { hardModel } from "./support.ts";

const MODEL = "cost = x + n + 1\nmaximize (3x + 2n)/cost\nsubject to\nroom: x + n <= 4\n0 <= x, n <= 3\ninteger n";
const CLI = fileURLToPath(new URL("../../dist/node/cli.js", import.meta.url));
const cwd = mkdtempSync(join(tmpdir(), "ratiopt-"));
afterAll(() => rmSync(cwd, { recursive: true }));

const ratiopt = (...args) =>
  spawnSync(process.execPath, [CLI, "solve", "-", ...args], { cwd, input: MODEL, encoding: "utf8" });

function from(plan, ...args) {
  writeFileSync(join(cwd, "plan"), plan);
  return ratiopt("--start", "plan", ...args);
}

test.each([
  [
    { x: 1, n: 2 },
    { objective: 1.75, isFeasible: true, broken: [], quantities: { cost: 4 } },
  ],
  [
    { x: 3.5, n: 3.5 },
    { objective: 2.1875, isFeasible: false, broken: ["room", "x", "n"], quantities: { cost: 8 } },
  ],
  [
    { x: -1, n: 0 },
    { objective: null, isFeasible: false, broken: ["x"], quantities: { cost: 0 } },
  ],
  [{ n: 2 }, null],
])("the start %j is reported, and the optimum found", async (start, report) => {
  const result = await solve(MODEL, { start });
  expect(result).toMatchObject({ status: "optimal", objective: expect.closeTo(2.25, 6), start: report });
});

test("a result is never worse than a feasible start, however early it stops", async () => {
  const good = await solve(hardModel(), { workLimit: 0.5 });
  const result = await solve(hardModel(), { start: good.solution, workLimit: 1e-9 });
  expect(result.start).toMatchObject({ objective: good.objective, isFeasible: true });
  expect(result.objective).toBeLessThanOrEqual(good.objective);
});

test("a problem's own start counts unless the option replaces it, and is no part of what is proved", async () => {
  const problem = { ...parse(MODEL), start: { x: 1, n: 2 } };
  const result = await solve(write(problem, "json"));
  expect(result.start.objective).toBe(1.75);
  expect((await solve(problem, { start: { x: 1 } })).start).toBeNull();
  expect(fingerprintOf(problem)).toBe(fingerprintOf(parse(MODEL)));
  expect(verify(problem, await certify(problem, result))).toEqual(verify(MODEL, await certify(MODEL, result)));
  for (const format of ["ratio", "csv"]) expect(() => write(problem, format)).toThrow(/cannot hold a start/);
});

test.each([
  [{ y: 1 }, /start\.y: No variable is named "y"/],
  [{ x: "1" }, /start\.x: Write a finite number/],
  [{ x: Number.NaN }, /start\.x: Write a finite number/],
  [[1, 2], /start: Write numbers by variable name/],
])("the start %j is refused", async (start, message) => {
  await expect(solve(MODEL, { start })).rejects.toThrow(message);
  expect(() => parse({ ...parse(MODEL), start })).toThrow(message);
});

test("onProgress has the plan with its value", async () => {
  const controller = new AbortController();
  let first: unknown;
  const onProgress = ({ objective, solution }) => {
    if (objective === null) return;
    first = { objective, solution };
    controller.abort();
  };
  const { objective, solution } = await solve(hardModel(), { signal: controller.signal, onProgress });
  expect(first).toEqual({ objective, solution });
});

test("--start takes what --json and --csv print, and the report compares the answer with it", () => {
  for (const flag of ["--json", "--csv"])
    expect(from(ratiopt(flag).stdout).stdout).toMatch(/^Start +2\.25, feasible; it is optimal$/m);
  const { stdout } = from("x,1\nn,2");
  expect(stdout).toMatch(/^Start +1\.75, feasible; the answer is better by 0\.5 \(28\.6%\)$/m);
  expect(stdout).toMatch(/^Quantity +Value +At the start\ncost +4 +4$/m);
  expect(from("x,3\nn,1.5").stdout).toMatch(/^Start +2\.18\d+, not feasible: it breaks "room" and "n"$/m);
});

test("a fault in the file of --start names that file", () => {
  expect(from("x,1\nm,2")).toMatchObject({ status: 2, stderr: expect.stringMatching(/^plan:2:1: No variable is/) });
  expect(ratiopt("--start", "none.csv").stderr).toMatch(/^none\.csv: There is no such file/);
  expect(from("x,1", "--certificate", "plan").stderr).toMatch(/is an input/);
});

test("a report that is not proved leads with the plan and its distance from the best", () => {
  const report = (input, ...args) => spawnSync(process.execPath, [CLI, "solve", "-", ...args], { cwd, input }).stdout;
  expect(`${report(hardModel(), "--node-limit", "1")}`).toMatch(/^Status.*\nObjective.*\n +within .* of the best/);
  writeFileSync(join(cwd, "plan"), "x,2");
  expect(`${report("minimize 1/x st x >= 1", "--start", "plan")}`).toMatch(
    /ill_posed\nObjective .*Add a bound such as x <=.*^x +\d/ms,
  );
});

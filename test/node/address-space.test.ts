// The built package under `ulimit -v`, where WebAssembly cannot reserve its 10 GB.
import { execFileSync, type SpawnSyncReturns, spawnSync } from "node:child_process";
import { fileURLToPath } from "node:url";
import { describe, expect, test } from "vitest";
import { instance } from "../bench/instances.ts";

const cwd = fileURLToPath(new URL("../..", import.meta.url));
const CLI = "dist/node/cli.js";
const PLANTS = "examples/two-plants.ratio";
const SAYS_SO = expect.stringMatching(/WebAssembly could not get its memory.*ulimit -v/);
const SCANT_KILOBYTES = 4_000_000;

function nodeUnder(kilobytes: number, args: string[], input?: string): SpawnSyncReturns<string> {
  const script = `ulimit -v ${kilobytes} && exec "$@"`;
  return spawnSync("sh", ["-c", script, "sh", process.execPath, ...args], { cwd, input, encoding: "utf8" });
}

const program = (body: string): string[] => [
  "--input-type=module",
  "-e",
  `import { certify, solve } from "./dist/node/index.js"; const model = "max x st x <= 1"; ${body}`,
];

describe.runIf(process.platform === "linux")("with too little address space", () => {
  test.each([
    [["solve", PLANTS], { status: 1, stdout: SAYS_SO, stderr: "" }],
    [["compare", PLANTS], { status: 1, stderr: SAYS_SO }],
    [["solve", PLANTS, "--server", "http://127.0.0.1:9"], { status: 4, stderr: SAYS_SO }],
  ])("%j says so", (args, expected) => {
    const run = nodeUnder(SCANT_KILOBYTES, [CLI, ...args]);
    expect(run).toMatchObject(expected);
    expect(run.stderr).not.toMatch(/^ +at /m);
  });

  test("its advice works", () => {
    expect(nodeUnder(SCANT_KILOBYTES, ["--disable-wasm-trap-handler", CLI, "solve", PLANTS]).status).toBe(0);
  });

  test("the library resolves", () => {
    const both =
      "const result = await solve(model); console.log(JSON.stringify([result, await certify(model, result)]))";
    expect(JSON.parse(nodeUnder(SCANT_KILOBYTES, program(both)).stdout)).toMatchObject([
      { status: "limit", stoppedBy: "memory", message: SAYS_SO },
      { unavailable: SAYS_SO },
    ]);
  });

  test("for a second thread, the first searches alone", () => {
    const measure = program(
      'await solve(model); console.log((await import("node:fs")).readFileSync("/proc/self/status", "utf8"))',
    );
    const used = Number(/VmSize:\s+(\d+)/.exec(execFileSync(process.execPath, measure, { cwd, encoding: "utf8" }))[1]);
    const flags = [CLI, "solve", "-", "--json", "--method", "kuno", "--threads", "2", "--work-limit", "1"];
    const { stdout, stderr } = nodeUnder(used + 300_000, flags, JSON.stringify(instance("kuno:30,30,30,1:1")));
    expect([stderr, JSON.parse(stdout).stoppedBy]).toEqual([SAYS_SO, "work"]);
  });
});

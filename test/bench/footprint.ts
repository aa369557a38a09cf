// The memory that one solve needs. It is measured in a process of its own, so that nothing else is counted.
import { execFileSync } from "node:child_process";
import { fileURLToPath } from "node:url";
import { solve } from "../../functions/solver/index.ts";
import { engine } from "../support/engine.ts";
import { instance } from "./instances.ts";

const SELF = fileURLToPath(import.meta.url);

/** Megabytes of WebAssembly memory, live heap and buffers together, at their peak. The problem itself is counted. */
export function footprintOf(spec) {
  return Number(execFileSync(process.execPath, ["--expose-gc", ...process.execArgv, SELF, spec], { encoding: "utf8" }));
}

if (process.argv[1] === SELF) {
  let peak = 0;
  // The solver reads its clock before every run of HiGHS.
  const sample = () => {
    globalThis.gc();
    const { heapUsed, arrayBuffers } = process.memoryUsage();
    peak = Math.max(peak, heapUsed + arrayBuffers + engine.highs.memoryBytes);
    return 0;
  };
  await solve(instance(process.argv[2]), {}, { engine, now: sample });
  console.log(String(peak / 1e6));
}

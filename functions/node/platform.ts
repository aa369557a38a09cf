import { readFile } from "node:fs/promises";
import { createRequire } from "node:module";
import { getHeapStatistics } from "node:v8";
import { sharedEngine } from "../library/engines.ts";
import type { Platform } from "../library/platform.ts";

/** Open nodes may take this share of the heap, so that a long search ends as `limit` and not as a crash. */
const HEAP_SHARE = 0.4;

let compiled: Promise<WebAssembly.Module> | undefined;

function compile(): Promise<WebAssembly.Module> {
  compiled ??= readFile(createRequire(import.meta.url).resolve("highs/runtime")).then(WebAssembly.compile);
  return compiled;
}

const engine = sharedEngine(compile);

export const now = (): number => performance.now() / 1000;

export const node: Platform = async (wanted) => {
  const runtime = {
    engine: await engine(),
    now,
    pause: () => new Promise<void>((resolve) => setImmediate(resolve)),
    memoryLimit: HEAP_SHARE * getHeapStatistics().heap_size_limit,
  };
  if (wanted === 1) return runtime;
  const { runOnThreads, usableThreads } = await import("./threads/index.ts");
  const count = usableThreads(wanted);
  if (count === 1) return runtime;
  // The address is worked out here, since the command line's bundle lies beside this file.
  const threads = { count, script: new URL("threads/thread.js", import.meta.url), highs: await compile() };
  return { ...runtime, runSearch: (problem, search, own) => runOnThreads(problem, search, own, threads) };
};

import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { loadEngine } from "../../functions/solver/lp/engine.ts";

export const wasm = new WebAssembly.Module(readFileSync(createRequire(import.meta.url).resolve("highs/runtime")));
export const engine = await loadEngine(wasm);

import type { Engine, EngineOptions } from "../solver/lp/engine.ts";

/** One engine serves every solve, until it breaks. One that could not be loaded is tried again by the next solve. */
export function sharedEngine(
  compile: () => Promise<WebAssembly.Module>,
  options?: EngineOptions,
): () => Promise<Engine> {
  let loaded: Promise<Engine> | undefined;
  const load = async (): Promise<Engine> => {
    const [{ loadEngine }, module] = await Promise.all([import("../solver/lp/engine.ts"), compile()]);
    return loadEngine(module, options);
  };
  return () => {
    loaded = loaded?.then((engine) => (engine.broken ? load() : engine), load) ?? load();
    return loaded;
  };
}

export const NO_MEMORY =
  "WebAssembly could not get its memory. It reserves 10 GB of address space for each thread, and uses little of that. " +
  "In Node, raise ulimit -v, or set NODE_OPTIONS=--disable-wasm-trap-handler.";

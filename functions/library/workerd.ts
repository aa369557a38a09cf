// The library's entry for a Cloudflare Worker, which cannot compile WebAssembly: Wrangler does so for these imports.
import relay from "../solver/lp/relay.wasm";
import { sharedEngine } from "./engines.ts";
import highs from "./highs.wasm";
import { refuseThreads } from "./platform.ts";
import { solvingOn } from "./solving.ts";

export * from "./index.ts";

/** Of an isolate's 128 MB. Past either, a solve ends with what it has, and the isolate lives. */
const MOST_BYTES = { highs: 64 * 2 ** 20, nodes: 16 * 2 ** 20 };

const engine = sharedEngine(async () => highs, { mayGrow: (bytes) => bytes <= MOST_BYTES.highs, relay });

// There is no `now`: a deployed Worker's clock stands still, so counted work takes its place.
export const { solve, certify } = solvingOn(async (threads) => {
  refuseThreads(threads);
  const pause = (): Promise<void> => new Promise((resolve) => setTimeout(resolve, 0));
  return { engine: await engine(), pause, memoryLimit: MOST_BYTES.nodes };
});

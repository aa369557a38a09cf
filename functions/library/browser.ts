// The library's entry for a page or a web worker.

import { sharedEngine } from "./engines.ts";
import { refuseThreads } from "./platform.ts";
import { solvingOn } from "./solving.ts";

export * from "./index.ts";

/** A page cannot ask how much memory it may have, and a phone's has little. */
const NODE_BYTES = 2 ** 28;

/** Bundlers know this form, and copy the file. Not every server gives it the type that streaming needs. */
async function compile(): Promise<WebAssembly.Module> {
  const url = new URL("./highs.wasm", import.meta.url);
  const response = await fetch(url);
  const bytes = await response.arrayBuffer();
  if (!response.ok || new TextDecoder().decode(bytes.slice(0, 4)) !== "\0asm")
    throw new Error(`There is no WebAssembly at ${url}. Serve the file "ratiopt/highs.wasm" there.`);
  return WebAssembly.compile(bytes);
}

/** A turn of the event loop. A timer would be slowed to one a second in a hidden tab. */
function pause(): Promise<void> {
  const { port1, port2 } = new MessageChannel();
  return new Promise((resolve) => {
    port1.onmessage = () => {
      port1.close();
      resolve();
    };
    port2.postMessage(null);
  });
}

const engine = sharedEngine(compile);
const now = (): number => performance.now() / 1000;

export const { solve, certify } = solvingOn(async (threads) => {
  refuseThreads(threads);
  return { engine: await engine(), now, pause, memoryLimit: NODE_BYTES };
}, now);

import loadHighs, { type Highs, type InitOptions } from "highs";

/** One instance of HiGHS. Its WebAssembly memory never shrinks. */
export interface Engine {
  readonly highs: Highs;
  /** Set once HiGHS has trapped or aborted. Its memory is then not to be trusted: load another. */
  broken: boolean;
}

type Instantiate = (imports: WebAssembly.Imports, receive: (instance: WebAssembly.Instance) => void) => void;

/** A Worker cannot compile WebAssembly from bytes, so every caller hands over the compiled `highs.wasm`. */
export async function loadEngine(module: WebAssembly.Module): Promise<Engine> {
  const instantiateWasm: Instantiate = (imports, receive) => receive(new WebAssembly.Instance(module, imports));
  // The package's types describe it as CommonJS, so TypeScript sees its default export one level too deep.
  const load = loadHighs as unknown as (options: InitOptions & { instantiateWasm: Instantiate }) => Promise<Highs>;
  return { highs: await load({ instantiateWasm }), broken: false };
}

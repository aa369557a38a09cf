import loadHighs, { type Highs, type InitOptions } from "highs";

/** One instance of HiGHS. Its WebAssembly memory never shrinks. */
export interface Engine {
  readonly highs: Highs;
  /** Set once HiGHS has trapped or aborted. Its memory is then not to be trusted: load another. */
  broken: boolean;
  /** Told of each reading of HiGHS's clock. It returns the seconds that have passed. */
  onClock?: () => number;
}

type Instantiate = (imports: WebAssembly.Imports, receive: (instance: WebAssembly.Instance) => void) => void;

/**
 * Under `nodejs_compat` a Worker has a `process`, so Emscripten's loader takes its Node branch and fails in
 * `createRequire`. The loader spares Electron's renderer that branch, and decides before its first `await`.
 * The branch only serves to read files, which a compiled module makes needless in Node too.
 */
function withoutNodeBranch<T>(load: () => T): T {
  const { process } = globalThis as { process?: { type?: string } };
  if (!process || "type" in process) return load();
  process.type = "renderer";
  try {
    return load();
  } finally {
    delete process.type;
  }
}

const PAGE_BYTES = 65_536;

/** Whether the WebAssembly memory may grow to this many bytes in all. */
type MayGrow = (bytes: number) => boolean;

function memoryOf({ exports }: WebAssembly.Instance): WebAssembly.Memory {
  return Object.values(exports).find((value) => value instanceof WebAssembly.Memory) as WebAssembly.Memory;
}

/** Emscripten grows its memory through this method, and makes a failed allocation of a throw. */
function limitGrowth(memory: WebAssembly.Memory, mayGrow: MayGrow): void {
  const grow = memory.grow.bind(memory);
  memory.grow = (pages: number): number => {
    if (!mayGrow(memory.buffer.byteLength + pages * PAGE_BYTES)) throw new RangeError("There is no memory to spare.");
    return grow(pages);
  };
}

/** The seconds by which HiGHS's clock advances each time that it is read. */
export const TICK = 1e-3;

/** Where the pinned build of HiGHS imports WASI's `clock_time_get`. */
const CLOCK = { namespace: "a", name: "p" };

/** Gives HiGHS a clock that counts its own readings, so that `time_limit` works in a Worker too, and alike on every run. */
function countTime(imports: WebAssembly.Imports, memory: () => WebAssembly.Memory, passed: () => number): void {
  let nanoseconds = 0n;
  imports[CLOCK.namespace][CLOCK.name] = (_clock: number, _precision: bigint, address: number): number => {
    nanoseconds += BigInt(1e9 * passed());
    new DataView(memory().buffer).setBigUint64(address, nanoseconds, true);
    return 0;
  };
}

/**
 * A table takes only functions of WebAssembly, so Emscripten compiles a module that re-exports a callback. A Worker
 * cannot, and has `relay.wasm` for it: `(module (func (export "f") (import "e" "f") (param i32 i32 i32 i32 i32)))`.
 */
function relayCallbacks({ exports }: WebAssembly.Instance, relay: WebAssembly.Module): void {
  const table = Object.values(exports).find((value) => value instanceof WebAssembly.Table) as WebAssembly.Table;
  const set = table.set.bind(table);
  table.set = (slot, f): void => set(slot, f && new WebAssembly.Instance(relay, { e: { f } }).exports.f);
}

export interface EngineOptions {
  mayGrow?: MayGrow;
  /** The compiled `relay.wasm`, where WebAssembly cannot be compiled from bytes. */
  relay?: WebAssembly.Module;
}

/** A Worker cannot compile WebAssembly from bytes, so every caller hands over the compiled `highs.wasm`. */
export async function loadEngine(module: WebAssembly.Module, { mayGrow, relay }: EngineOptions = {}): Promise<Engine> {
  let engine: Engine | undefined;
  const instantiateWasm: Instantiate = (imports, receive) => {
    countTime(
      imports,
      () => memory,
      () => engine?.onClock?.() ?? TICK,
    );
    const instance = new WebAssembly.Instance(module, imports);
    const memory = memoryOf(instance);
    if (mayGrow) limitGrowth(memory, mayGrow);
    if (relay) relayCallbacks(instance, relay);
    receive(instance);
  };
  // The package's types describe it as CommonJS, so TypeScript sees its default export one level too deep.
  const load = loadHighs as unknown as (options: InitOptions & { instantiateWasm: Instantiate }) => Promise<Highs>;
  engine = { highs: await withoutNodeBranch(() => load({ instantiateWasm })), broken: false };
  return engine;
}

/** What to tell the user of an error that came out of HiGHS; undefined if it came from elsewhere. */
export function faultOf(engine: Engine, error: unknown): string | undefined {
  if (error instanceof engine.highs.errors.HighsError)
    return `The LP engine refused the model's numbers (${error.message}). Bring them nearer to 1 by a change of units.`;
  // A trap or an abort is a RuntimeError; a C++ exception or an exit reaches us as no Error at all.
  if (!(error instanceof WebAssembly.RuntimeError) && error instanceof Error) return undefined;
  engine.broken = true;
  return "The LP engine crashed, perhaps for want of memory. What was proved until then still holds.";
}

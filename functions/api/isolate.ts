import { type Engine, loadEngine } from "../solver/lp/engine.ts";
import { Ledger, MEBIBYTE } from "./ledger.ts";

const ISOLATE_BYTES = 128 * MEBIBYTE;

/** The Worker's code and schemas, and the requests that are too small to be counted. */
const RUNTIME_BYTES = 8 * MEBIBYTE;

/** HiGHS starts with 21 MB, and stays within this on all but problems with very many rows. */
const ENGINE_BYTES = 34 * MEBIBYTE;

/** What the requests in one isolate share: its memory, and one instance of HiGHS. */
export class Isolate {
  readonly ledger: Ledger;
  readonly #module: WebAssembly.Module;
  #engine: Engine | undefined;
  #loading: Promise<Engine> | undefined;

  constructor(module: WebAssembly.Module) {
    this.#module = module;
    this.ledger = new Ledger(ISOLATE_BYTES - RUNTIME_BYTES - ENGINE_BYTES, () =>
      Math.max(0, this.engineBytes - ENGINE_BYTES),
    );
  }

  /** The WebAssembly memory of the current engine; 0 while there is none. */
  get engineBytes(): number {
    return this.#engine?.highs.memoryBytes ?? 0;
  }

  /**
   * Lends the engine to `use`. One that has trapped is not lent again. Nor is one that has outgrown its share:
   * WebAssembly memory never shrinks, so dropping the instance is the only way to have it back.
   */
  async withEngine<T>(use: (engine: Engine) => Promise<T>): Promise<T> {
    this.#dropIfSpent();
    const engine = this.#engine ?? (await this.#load());
    try {
      return await use(engine);
    } catch (error) {
      if (error instanceof WebAssembly.RuntimeError) engine.broken = true;
      throw error;
    } finally {
      this.#dropIfSpent();
    }
  }

  #dropIfSpent(): void {
    if (this.#engine?.broken || this.engineBytes > ENGINE_BYTES) this.#engine = undefined;
  }

  #load(): Promise<Engine> {
    this.#loading ??= loadEngine(this.#module)
      .then((engine) => (this.#engine = engine))
      .finally(() => (this.#loading = undefined));
    return this.#loading;
  }
}

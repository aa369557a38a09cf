import { type Engine, loadEngine } from "../../solver/lp/engine.ts";
import relay from "../../solver/lp/relay.wasm";
import type { Recheck } from "../schemas.ts";
import { MEBIBYTE, MemoryLedger, type Reservation } from "./ledger.ts";

const ISOLATE_BYTES = 128 * MEBIBYTE;

/** The Worker's code and schemas, and the requests that are too small to be counted. */
const RUNTIME_BYTES = 8 * MEBIBYTE;

/** HiGHS starts with 21 MB, and stays within this unless its LPs are large. It may then borrow what requests leave. */
const ENGINE_BYTES = 34 * MEBIBYTE;

/** What the requests in one isolate share: its memory, and one instance of HiGHS. */
export class Isolate {
  readonly ledger: MemoryLedger;
  /** How often HiGHS has been refused more memory. */
  refusedGrowths = 0;
  /** The solves of other releases that have been read again and checked. */
  readonly rechecks = new Map<string, Recheck>();
  readonly #borrowers = new Set<{ memory?: Reservation }>();
  readonly #module: WebAssembly.Module;
  #engine: Engine | undefined;
  #loading: Promise<Engine> | undefined;

  constructor(module: WebAssembly.Module) {
    this.#module = module;
    this.ledger = new MemoryLedger(ISOLATE_BYTES - RUNTIME_BYTES - ENGINE_BYTES, () =>
      Math.max(0, this.engineBytes - ENGINE_BYTES),
    );
  }

  /** The WebAssembly memory of the current engine; 0 while there is none. */
  get engineBytes(): number {
    return this.#engine?.highs.memoryBytes ?? 0;
  }

  /**
   * Lends the engine to `use`. One that has trapped is not lent again. Nor, once idle, is one that outgrew its share:
   * WebAssembly memory never shrinks, so dropping the instance is the only way to have it back.
   * A Durable Object that is reset never returns the engine or disposes of its models: its `memory` lapses instead.
   */
  async withEngine<T>(use: (engine: Engine) => Promise<T>, memory?: Reservation): Promise<T> {
    this.#dropIfSpent();
    const engine = this.#engine ?? (await this.#load());
    const borrower = { memory };
    this.#borrowers.add(borrower);
    try {
      return await use(engine);
    } catch (error) {
      if (error instanceof WebAssembly.RuntimeError) engine.broken = true;
      throw error;
    } finally {
      this.#borrowers.delete(borrower);
      this.#dropIfSpent();
    }
  }

  #dropIfSpent(): void {
    for (const borrower of this.#borrowers) if (borrower.memory?.hasLapsed()) this.#borrowers.delete(borrower);
    if (this.#engine?.broken || (!this.#borrowers.size && this.engineBytes > ENGINE_BYTES)) this.#engine = undefined;
  }

  /** What HiGHS will need cannot be told from a problem's sizes. Refusing it ends a solve, and not the isolate. */
  #mayGrow(bytes: number): boolean {
    const fits = this.ledger.reserved + bytes - ENGINE_BYTES <= this.ledger.capacity;
    if (!fits) this.refusedGrowths++;
    return fits;
  }

  #load(): Promise<Engine> {
    this.#loading ??= loadEngine(this.#module, { mayGrow: (bytes) => this.#mayGrow(bytes), relay })
      .then((engine) => (this.#engine = engine))
      .finally(() => (this.#loading = undefined));
    return this.#loading;
  }
}

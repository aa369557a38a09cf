// KV has no transactions, so a write that overtook a deletion would bring the solve back. Whatever rewrites a solve
// therefore takes its turn here, in the solve's one Durable Object.
import { openRecord, type Versioned, versioned } from "../store/records.ts";

const DELETED_KEY = "deleted";

/** Far longer than KV may go on showing a deleted solve to someone who would rewrite it. */
const REMEMBERED_MS = 3_600_000;

export class WriteGate {
  readonly #storage: DurableObjectStorage;
  #last: Promise<unknown> = Promise.resolve();

  constructor(storage: DurableObjectStorage) {
    this.#storage = storage;
  }

  /** When the deletion may be forgotten; null if there has been none. */
  get closedUntil(): number | null {
    const stored = this.#storage.kv.get<Versioned<{ until: number }>>(DELETED_KEY);
    return stored ? openRecord(stored).until : null;
  }

  /** False, and nothing is written, once the solve is deleted. */
  pass(write: () => Promise<void>): Promise<boolean> {
    return this.#inTurn(async () => {
      if (this.closedUntil !== null) return false;
      await write();
      return true;
    });
  }

  /** Waits for the writes that are on their way, and empties the object of all but the mark. Gives `closedUntil`. */
  close(): Promise<number> {
    return this.#inTurn(async () => {
      const until = Date.now() + REMEMBERED_MS;
      await this.#storage.deleteAll();
      this.#storage.kv.put(DELETED_KEY, versioned({ until }));
      return until;
    });
  }

  #inTurn<T>(act: () => Promise<T>): Promise<T> {
    const turn = this.#last.then(act);
    this.#last = turn.catch(() => {});
    return turn;
  }
}

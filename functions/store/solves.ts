import { InputError } from "../model/errors.ts";
import { upgradeResult } from "../model/upgrade.ts";
import { dataKey, historyKey, historyPrefix, isId, problemKey, solveKey } from "./keys.ts";
import { parseInPieces } from "./pieces.ts";
import {
  type Extent,
  type HistoryEntry,
  historyEntry,
  openRecord,
  type SolveHeading,
  type SolveRecord,
  type Sources,
  type Versioned,
  versioned,
} from "./records.ts";
import { failRead, isRefusal, persistently } from "./retry.ts";
import { upgradeSubject } from "./upgrade.ts";

/** A value that has been found and not yet read. Read it or cancel it. */
export type StoredValue = ReadableStream<Uint8Array>;

export interface HistoryPage {
  entries: HistoryEntry[];
  cursor: string | null;
}

/** Hears a value's length before it is read, and may throw. */
type Admit = (length: number) => void;

/** KV refuses an expiry less than 60 s away. */
const SHORTEST_LIFE_SECONDS = 65;

/** After many deletions KV gives one empty page after another. Past this many, the caller gets the cursor. */
const MOST_LISTS_A_PAGE = 25;

/** Solves, their problems and each workspace's history. Every method throws `StorageError` if KV fails. */
export class SolveStore {
  readonly #kv: KVNamespace;

  constructor(kv: KVNamespace) {
    this.#kv = kv;
  }

  /** Stores a new solve. The problem goes first, so that nothing is ever written that points at what is not. */
  async create(record: SolveRecord, { text, data }: Sources): Promise<void> {
    await this.#put(record, problemKey(record.id), text, { length: text.length });
    if (data !== null) await this.#put(record, dataKey(record.id), data, { length: data.length });
    await this.update(record);
  }

  /** Writes a solve and its line of history, over what was there. */
  async update(record: SolveRecord): Promise<void> {
    // The result goes last, so that the heading can be read without it.
    const { result, ...heading } = record;
    const text = JSON.stringify(versioned({ ...heading, result }));
    await this.#put(record, solveKey(record.id), text, { length: text.length });
    if (record.owner) await this.#put(record, historyKey(record.owner, record), "", historyEntry(record));
  }

  async read(id: string, admit?: Admit): Promise<SolveRecord | null> {
    const record = await this.#open<SolveRecord>(id, admit);
    if (record) upgradeResult(record.result);
    return record;
  }

  /** Takes no memory to speak of, whatever the size of the result. */
  readHeading(id: string): Promise<SolveHeading | null> {
    return this.#open(id, undefined, "result");
  }

  /** The problem as it was submitted, in UTF-8. */
  findProblem(id: string, admit?: Admit): Promise<StoredValue | null> {
    return this.#find(problemKey(id), admit);
  }

  /** The data as it was submitted, as JSON in UTF-8. */
  findData(id: string, admit?: Admit): Promise<StoredValue | null> {
    return this.#find(dataKey(id), admit);
  }

  /** The solve itself goes last: while it is there, a deletion that failed halfway can be repeated. */
  async delete(record: SolveHeading): Promise<void> {
    const others = [problemKey(record.id)];
    if (record.hasData) others.push(dataKey(record.id));
    if (record.owner) others.push(historyKey(record.owner, record));
    await Promise.all(others.map((key) => persistently(() => this.#kv.delete(key))));
    await persistently(() => this.#kv.delete(solveKey(record.id)));
  }

  /** Newest first. */
  async history(owner: string, limit: number, start?: string): Promise<HistoryPage> {
    const entries: HistoryEntry[] = [];
    let cursor = start ?? null;
    for (let lists = 0; lists < MOST_LISTS_A_PAGE && entries.length < limit; lists++) {
      const page = await this.#kv
        .list<Versioned<HistoryEntry>>({ prefix: historyPrefix(owner), limit: limit - entries.length, cursor })
        .catch((error: unknown) => {
          if (!start || !isRefusal(error)) return failRead(error);
          throw new InputError({ path: "cursor", message: "Send the cursor of the previous page unchanged, or none." });
        });
      for (const { metadata } of page.keys) if (metadata) entries.push(openRecord(metadata));
      if (page.list_complete) return { entries, cursor: null };
      cursor = page.cursor;
    }
    return { entries, cursor };
  }

  async #open<Part extends SolveHeading>(id: string, admit?: Admit, until?: string): Promise<Part | null> {
    const found = isId(id) ? await this.#find(solveKey(id), admit) : null;
    return found && upgradeSubject(openRecord(await parseInPieces<Versioned<Part>>(found, until).catch(failRead)));
  }

  async #find(key: string, admit?: Admit): Promise<StoredValue | null> {
    const { value, metadata } = await this.#kv.getWithMetadata<Versioned<Extent>>(key, "stream").catch(failRead);
    if (!value || !metadata) return null;
    const { length } = openRecord(metadata);
    try {
      admit?.(length);
    } catch (error) {
      await value.cancel();
      throw error;
    }
    return value;
  }

  #put({ expiresAt }: SolveRecord, key: string, value: string, metadata: Extent | HistoryEntry): Promise<void> {
    return persistently(() => {
      const soonest = Date.now() / 1000 + SHORTEST_LIFE_SECONDS;
      const expiration = expiresAt ? Math.ceil(Math.max(Date.parse(expiresAt) / 1000, soonest)) : undefined;
      return this.#kv.put(key, value, { metadata: versioned(metadata), expiration });
    });
  }
}

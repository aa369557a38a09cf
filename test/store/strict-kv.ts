/**
 * The local KV behind the limits that only the real one has: one write a second for each key, writes that take
 * time to spread, empty pages, and failures.
 */
export class StrictKv {
  /** How many writes were turned away for coming too soon. */
  throttled = 0;
  /** How many empty pages come before each page that is not. */
  emptyPages = 0;
  /** Keys for which this is true have not reached the reader yet. */
  isLagging = (_key) => false;
  /** Operations for which this is true fail. */
  fails = (_operation, _key) => false;

  #kv;
  #writtenAt = new Map();
  #emptied = 0;

  constructor(kv) {
    this.#kv = kv;
  }

  #attempt(operation, key) {
    if (this.fails(operation, key)) throw new Error(`KV ${operation} failed: 500 Internal Server Error`);
    if (operation === "GET") return;
    if (Date.now() - (this.#writtenAt.get(key) ?? 0) < 1000) {
      this.throttled++;
      throw new Error(`KV ${operation} failed: 429 Too Many Requests`);
    }
    this.#writtenAt.set(key, Date.now());
  }

  async put(key, value, options) {
    this.#attempt("PUT", key);
    await this.#kv.put(key, value, options);
  }

  async delete(key) {
    this.#attempt("DELETE", key);
    await this.#kv.delete(key);
  }

  async getWithMetadata(key, type) {
    this.#attempt("GET", key);
    return this.isLagging(key) ? { value: null, metadata: null } : this.#kv.getWithMetadata(key, type);
  }

  async list({ cursor, ...options }) {
    this.#attempt("GET", options.prefix);
    const inner = cursor?.replace(/^empty:/, "") || undefined;
    if (this.#emptied++ < this.emptyPages) return { keys: [], list_complete: false, cursor: `empty:${inner ?? ""}` };
    this.#emptied = 0;
    const page = await this.#kv.list({ ...options, cursor: inner });
    return { ...page, keys: page.keys.filter(({ name }) => !this.isLagging(name)) };
  }
}

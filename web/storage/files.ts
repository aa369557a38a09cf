import { stored, unwrap, wrap } from "./stored.ts";

/** A text or a table too large for localStorage. It never changes: a correction makes a new one. */
interface KeptFile {
  text: string;
  keptAt?: number;
}

const STORE = "files";
/** A file that another tab wrote or opened may be in its draft, so it stays for this long. */
const STRANGER_MILLISECONDS = 7 * 24 * 3600 * 1000;

/** When a page last opened each file that it did not write. */
const claims = stored<{ openedAt: Record<string, number> }>(
  "claims",
  { openedAt: {} },
  ({ openedAt }) => typeof openedAt === "object" && openedAt !== null,
);

/** The files that are on their way to the disk, or that it refused. */
const unwritten = new Map<string, { text: string; writing?: Promise<void> }>();
/** The files in use, so that typing does not read them again. */
const inMemory = new Map<string, string>();
const writtenHere = new Set<string>();
let hasSweptStrangers = false;

const isLately = (time = 0): boolean => Date.now() - time < STRANGER_MILLISECONDS;

function settled<T>(request: IDBRequest<T>): Promise<T> {
  return new Promise((resolve, reject) => {
    request.onsuccess = () => resolve(request.result);
    request.onerror = () => reject(request.error);
  });
}

async function openStore(mode: IDBTransactionMode): Promise<IDBObjectStore> {
  const request = indexedDB.open("ratiopt", 1);
  request.onupgradeneeded = () => request.result.createObjectStore(STORE);
  const database = await settled(request);
  const store = database.transaction(STORE, mode).objectStore(STORE);
  // Closing waits for the transaction.
  database.close();
  return store;
}

async function fileIn(store: IDBObjectStore, id: string): Promise<KeptFile | undefined> {
  return unwrap<KeptFile>(await settled(store.get(id)), (file) => typeof file.text === "string");
}

async function write(id: string, text: string): Promise<void> {
  const store = await openStore("readwrite");
  store.put(wrap<KeptFile>({ text, keptAt: Date.now() }), id);
  // A request can succeed in a transaction that then finds the disk full.
  await new Promise((resolve, reject) => {
    store.transaction.oncomplete = resolve;
    store.transaction.onabort = reject;
  });
}

/** Keeps `text` under `id`, readable at once. Where the disk refuses it, it lasts as long as the page. */
export function keepFile(id: string, text: string): Promise<void> {
  inMemory.set(id, text);
  writtenHere.add(id);
  const writing = write(id, text).then(
    () => void unwritten.delete(id),
    () => void unwritten.set(id, { text }),
  );
  unwritten.set(id, { text, writing });
  return writing;
}

/** The writing of a file, while it is under way. */
export function writingOf(id: string): Promise<void> | undefined {
  return unwritten.get(id)?.writing;
}

export function isOnDisk(id: string): boolean {
  return !unwritten.has(id);
}

/** Tells the other tabs that this one needs these files. */
export function claimFiles(ids: string[]): void {
  const foreign = ids.filter((id) => !writtenHere.has(id));
  if (foreign.length === 0) return;
  const standing = Object.entries(claims.current.peek().openedAt).filter(([, time]) => isLately(time));
  claims.update({ openedAt: Object.fromEntries([...standing, ...foreign.map((id) => [id, Date.now()])]) });
}

/** Leaves the `open` files alone in memory, and on the disk also those that are `wanted` or may be another tab's. */
export async function dropFiles(open: string[], wanted: () => string[]): Promise<void> {
  for (const id of inMemory.keys()) if (!open.includes(id)) inMemory.delete(id);
  const sweepsStrangers = !hasSweptStrangers;
  hasSweptStrangers = true;
  try {
    const store = await openStore("readwrite");
    const ids = (await settled(store.getAllKeys())) as string[];
    const needed = new Set(wanted());
    for (const id of ids) {
      if (needed.has(id) || isLately(claims.current.peek().openedAt[id])) continue;
      if (writtenHere.has(id) || (sweepsStrangers && !isLately((await fileIn(store, id))?.keptAt))) store.delete(id);
    }
  } catch {
    // They go another time.
  }
}

export async function keptFile(id: string): Promise<string> {
  const text =
    inMemory.get(id) ??
    unwritten.get(id)?.text ??
    (await openStore("readonly")
      .then(async (store) => (await fileIn(store, id))?.text)
      .catch(() => undefined));
  if (text === undefined) throw new Error("This browser no longer has the file. Open it again.");
  inMemory.set(id, text);
  return text;
}

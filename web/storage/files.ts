import { unwrap, wrap } from "./stored.ts";

/** A file too large for localStorage. IndexedDB keeps the draft's, and that of the draft before it. */
interface KeptFile {
  text: string;
}

const STORE = "files";
const inMemory = new Map<string, string>();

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

/** Keeps `text` under `id`, and drops every other file but `spare`. */
export async function keepFile(id: string, text: string, spare?: string): Promise<void> {
  for (const key of inMemory.keys()) if (key !== spare) inMemory.delete(key);
  inMemory.set(id, text);
  try {
    const store = await openStore("readwrite");
    for (const key of await settled(store.getAllKeys())) if (key !== spare) store.delete(key);
    await settled(store.put(wrap<KeptFile>({ text }), id));
  } catch {
    // The copy in memory still serves this page.
  }
}

export async function keptFile(id: string): Promise<string> {
  const text =
    inMemory.get(id) ??
    (await openStore("readonly")
      .then((store) => settled(store.get(id)))
      .then((record) => unwrap<KeptFile>(record, (file) => typeof file.text === "string")?.text)
      .catch(() => undefined));
  if (text === undefined) throw new Error("This browser no longer has the file. Open it again.");
  return text;
}

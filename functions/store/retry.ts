/** KV or a Durable Object failed, and trying again did not help. */
export class StorageError extends Error {
  override readonly name: string = "StorageError";
}

/** KV takes one write a second for each key, and answers 429 to more. */
const WRITE_INTERVAL_MS = 1100;
const WRITE_ATTEMPTS = 3;

/** KV's errors carry their HTTP status only in the message: "KV PUT failed: 429 Too Many Requests". */
export function isRefusal(error: unknown): boolean {
  return /failed: 4(?!29)\d\d/.test(String(error));
}

export async function persistently(write: () => Promise<void>): Promise<void> {
  for (let attempt = 1; ; attempt++) {
    try {
      return await write();
    } catch (cause) {
      if (attempt === WRITE_ATTEMPTS || isRefusal(cause)) throw new StorageError("KV did not take a write.", { cause });
      await scheduler.wait(WRITE_INTERVAL_MS);
    }
  }
}

export function failJob(cause: unknown): never {
  throw new StorageError("A Durable Object did not answer.", { cause });
}

export function failRead(cause: unknown): never {
  throw new StorageError("KV did not answer a read.", { cause });
}

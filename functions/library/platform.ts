import type { SearchRuntime } from "../analysis/budget.ts";
import { InputError } from "../model/errors.ts";

/** What a solve is lent by the place where the library runs. Asking for it loads HiGHS. */
export type Platform = (threads: number) => Promise<Omit<SearchRuntime, "signal" | "onProgress">>;

/** In the words of any JavaScript engine. */
const MEMORY_REFUSAL = /out of memory|could not allocate memory/i;

/** Null where WebAssembly cannot get its memory. */
export function borrow(platform: Platform, threads: number): Promise<Awaited<ReturnType<Platform>> | null> {
  return platform(threads).catch((error: unknown) =>
    MEMORY_REFUSAL.test(String(error)) ? null : Promise.reject(error),
  );
}

export function refuseThreads(threads: number): void {
  if (threads > 1)
    throw new InputError({ path: "options.threads", message: "Only Node has threads. Leave this option out." });
}

import { type ReadonlySignal, signal } from "@preact/signals";

/** Raise this when a stored shape changes, convert the older ones in `unwrap`, and add a fixture. */
export const STORAGE_VERSION = 1;

export function wrap<T>(value: T): { version: number; value: T } {
  return { version: STORAGE_VERSION, value };
}

/** The value in a stored record, or undefined where the record is damaged or from a later version. */
export function unwrap<T>(record: unknown, isValid: (value: Partial<T>) => boolean): T | undefined {
  const { version, value } = Object(record);
  return version === STORAGE_VERSION && value && isValid(value) ? value : undefined;
}

export interface Stored<T> {
  current: ReadonlySignal<T>;
  update(changes: Partial<T>): void;
}

/** A value kept in localStorage and shared between tabs. Where storage is refused or full, it lasts as long as the page. */
export function stored<T extends object>(name: string, initial: T, isValid: (value: Partial<T>) => boolean): Stored<T> {
  const key = `ratiopt.${name}`;
  const load = (): T => {
    try {
      return unwrap(JSON.parse(localStorage.getItem(key) ?? "null"), isValid) ?? initial;
    } catch {
      return initial;
    }
  };
  const current = signal(load());
  globalThis.addEventListener?.("storage", (event) => {
    if (event.key === key) current.value = load();
  });
  return {
    current,
    update(changes) {
      current.value = { ...current.peek(), ...changes };
      try {
        localStorage.setItem(key, JSON.stringify(wrap(current.peek())));
      } catch {
        // The value in memory still serves this page.
      }
    },
  };
}

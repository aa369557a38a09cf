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

type Area = "sessionStorage" | "localStorage";

const AREAS: Record<"browser" | "tab", Area[]> = {
  browser: ["localStorage"],
  // A tab keeps to its own value, and a new tab starts from the one that was written last.
  tab: ["sessionStorage", "localStorage"],
};

/** A value in the browser's storage. Where that is refused or full, it lasts as long as the page. */
export function stored<T extends object>(
  name: string,
  initial: T,
  isValid: (value: Partial<T>) => boolean,
  scope: keyof typeof AREAS = "browser",
): Stored<T> {
  const key = `ratiopt.${name}`;
  function readFrom(area: Area): T | undefined {
    try {
      return unwrap(JSON.parse(globalThis[area].getItem(key) ?? "null"), isValid);
    } catch {
      return undefined;
    }
  }
  function writeTo(area: Area): void {
    try {
      globalThis[area].setItem(key, JSON.stringify(wrap(current.peek())));
    } catch {
      // The value in memory still serves this page.
    }
  }
  const load = (): T => AREAS[scope].map(readFrom).find(Boolean) ?? initial;
  const current = signal(load());
  globalThis.addEventListener?.("storage", (event) => {
    if (scope === "browser" && event.key === key) current.value = load();
  });
  return {
    current,
    update(changes) {
      current.value = { ...current.peek(), ...changes };
      AREAS[scope].forEach(writeTo);
    },
  };
}

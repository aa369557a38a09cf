import { type ReadonlySignal, signal } from "@preact/signals";

/** The steps from version 1 of a record to today's. When its shape changes, add a step and a fixture. */
export type Upgrades = ((older: object) => object)[];

export function wrap<T>(value: T, upgrades: Upgrades = []): { version: number; value: T } {
  return { version: upgrades.length + 1, value };
}

/** The value in a stored record, or undefined where the record is damaged or from a later version. */
export function unwrap<T>(
  record: unknown,
  isValid: (value: Partial<T>) => boolean,
  upgrades: Upgrades = [],
): T | undefined {
  const { version, value } = Object(record);
  const isKnown = Number.isInteger(version) && version >= 1 && version <= upgrades.length + 1;
  if (!isKnown || !value) return undefined;
  const current = upgrades.slice(version - 1).reduce((older, upgrade) => upgrade(older), value);
  return isValid(current) ? current : undefined;
}

export type Area = "sessionStorage" | "localStorage";

/** Undefined also where the browser refuses its storage. */
export function readRecord<T>(
  area: Area,
  key: string,
  isValid: (value: Partial<T>) => boolean,
  upgrades?: Upgrades,
): T | undefined {
  try {
    return unwrap(JSON.parse(globalThis[area].getItem(key) ?? "null"), isValid, upgrades);
  } catch {
    return undefined;
  }
}

/** False where the storage is refused or full. */
export function writeRecord(area: Area, key: string, value: unknown, upgrades?: Upgrades): boolean {
  try {
    globalThis[area].setItem(key, JSON.stringify(wrap(value, upgrades)));
    return true;
  } catch {
    return false;
  }
}

export interface Stored<T> {
  current: ReadonlySignal<T>;
  update(changes: Partial<T>): void;
}

/** A value that the browser's tabs share. Where its storage is refused or full, it lasts as long as the page. */
export function stored<T extends object>(
  name: string,
  initial: T,
  isValid: (value: Partial<T>) => boolean,
  upgrades: Upgrades = [],
): Stored<T> {
  const key = `ratiopt.${name}`;
  const load = (): T => readRecord("localStorage", key, isValid, upgrades) ?? initial;
  const current = signal(load());
  globalThis.addEventListener?.("storage", (event) => {
    if (event.key === key) current.value = load();
  });
  return {
    current,
    update(changes) {
      current.value = { ...current.peek(), ...changes };
      writeRecord("localStorage", key, current.peek(), upgrades);
    },
  };
}

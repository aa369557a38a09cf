import type { SolveRecord } from "./records.ts";

const RANDOM_DIGITS = 20;
const TIME_DIGITS = 7;
const ID_PATTERN = new RegExp(`^[0-9a-v]{${RANDOM_DIGITS + TIME_DIGITS}}$`);

/** 100 random bits, then the second of its making, in base 32. The time tells a fresh link from a dead one. */
export function newId(now: Date): string {
  const random = Array.from(crypto.getRandomValues(new Uint8Array(RANDOM_DIGITS)), (byte) => (byte % 32).toString(32));
  const second = Math.floor(now.getTime() / 1000);
  return random.join("") + second.toString(32).padStart(TIME_DIGITS, "0");
}

export function isId(text: string): boolean {
  return ID_PATTERN.test(text);
}

/** KV takes 60 s or more to spread a write, and remembers a miss for another 60. */
const SPREAD_SECONDS = 180;

/** Whether a solve that KV does not show may yet turn up. */
export function mayBeSpreading(id: string): boolean {
  return isId(id) && Math.abs(Date.now() / 1000 - Number.parseInt(id.slice(RANDOM_DIGITS), 32)) < SPREAD_SECONDS;
}

/** What stands for a workspace key in storage. */
export async function ownerOf(workspaceKey: string): Promise<string> {
  const digest = await crypto.subtle.digest("SHA-256", new TextEncoder().encode(workspaceKey));
  return Array.from(new Uint8Array(digest), (byte) => byte.toString(16).padStart(2, "0")).join("");
}

export function solveKey(id: string): string {
  return `solve:${id}`;
}

export function problemKey(id: string): string {
  return `problem:${id}`;
}

export function historyPrefix(owner: string): string {
  return `history:${owner}:`;
}

/** KV lists in ascending order only, so the key counts the milliseconds that are left until this one. */
const END_OF_TIME = 99_999_999_999_999;

export function historyKey(owner: string, { id, createdAt }: Pick<SolveRecord, "id" | "createdAt">): string {
  return `${historyPrefix(owner)}${END_OF_TIME - Date.parse(createdAt)}:${id}`;
}

export function E(name: string, value: number): number {
  return Number((globalThis as { process?: { env?: Record<string, string> } }).process?.env?.[name] ?? value);
}

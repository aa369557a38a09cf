import { counted, formatNumber } from "../../functions/model/numbers.ts";

export * from "../../functions/model/numbers.ts";

export function formatPercent(share: number | null): string {
  return share === null ? formatNumber(null) : `${formatNumber(share * 100, 3)}%`;
}

/** A fraction as its number of percent, without the noise of multiplying. */
export function inPercent(fraction: number): number {
  return Number((100 * fraction).toPrecision(15));
}

/** An amount in the unit that its model has it in. */
export function formatAmount(
  amount: number | null,
  isPercent = false,
  format: (value: number) => string = formatNumber,
): string {
  if (amount === null) return formatNumber(null);
  return isPercent ? `${format(inPercent(amount))}%` : format(amount);
}

/** A change, with its sign. */
export function formatChange(change: number, digits = 4): string {
  return `${change > 0 ? "+" : ""}${formatNumber(change, digits)}`;
}

export function formatBytes(bytes: number): string {
  if (bytes < 1e3) return counted(bytes, "byte");
  return bytes < 1e6 ? `${formatNumber(bytes / 1e3, 3)} kB` : `${formatNumber(bytes / 1e6, 3)} MB`;
}

export function formatDate(date: string): string {
  return new Date(date).toLocaleString(undefined, { dateStyle: "medium", timeStyle: "short" });
}

/** The mark that a spreadsheet on this computer expects in a pasted number. */
export function decimalMark(): "," | "." {
  return (1.5).toLocaleString(navigator.language).includes(",") ? "," : ".";
}

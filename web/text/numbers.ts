const UNKNOWN = "—";
const OBJECTIVE_DIGITS = 8;
/** Relative to a value, what the last few operations on it can have cost. */
const NOISE = 1e-14;

/** A number to `digits` significant digits, without trailing zeros. The minus sign is ASCII, so a copy pastes anywhere. */
export function formatNumber(value: number | null | undefined, digits = 7): string {
  if (value === null || value === undefined || Number.isNaN(value)) return UNKNOWN;
  if (!Number.isFinite(value)) return value > 0 ? "∞" : "-∞";
  if (value === 0) return "0";
  const size = Math.abs(value);
  if (size < 1e-4 || size >= 1e15) return Number(value.toPrecision(digits)).toExponential().replace("e+", "e");
  // Zeros in place of a large number's last digits would pass for exact.
  if (size >= 10 ** digits) return value.toFixed(0);
  return String(Number(value.toPrecision(digits)));
}

/** To eight significant digits. Zeros pad a rounded value, so that "2" always means exactly 2. */
export function formatObjective(value: number | null): string {
  const text = formatNumber(value, OBJECTIVE_DIGITS);
  const isRounded = value !== null && Math.abs(Number(text) - value) > NOISE * Math.abs(value);
  return isRounded && Math.abs(value) < 10 ** OBJECTIVE_DIGITS ? value.toPrecision(OBJECTIVE_DIGITS) : text;
}

/** Rounds up or down, by the sign of `direction`, so that the page never claims a closer proof than there is. */
function roundedTowards(direction: number, value: number, digits: number): number {
  const nearest = Number(value.toPrecision(digits));
  if (direction * (value - nearest) <= NOISE * Math.abs(value)) return nearest;
  return Number(
    (nearest + direction * 10 ** (Math.floor(Math.log10(Math.abs(value))) + 1 - digits)).toPrecision(digits),
  );
}

export function formatBound(bound: number | null, objective: number | null): string {
  if (bound === null || objective === null || bound === objective) return formatObjective(bound);
  const digits = Math.min(15, Math.max(OBJECTIVE_DIGITS, Math.floor(Math.log10(Math.abs(bound))) + 1));
  return formatObjective(roundedTowards(Math.sign(bound - objective), bound, digits));
}

export function formatGap(gap: number | null): string {
  if (!gap) return formatNumber(gap);
  return formatNumber(roundedTowards(1, gap, gap < 1e-3 ? 2 : 3));
}

export function formatPercent(share: number | null): string {
  return share === null ? UNKNOWN : `${formatNumber(share * 100, 3)}%`;
}

export function formatCount(count: number): string {
  return count.toLocaleString("en-US");
}

export function counted(count: number, noun: string): string {
  return `${formatCount(count)} ${noun}${count === 1 ? "" : "s"}`;
}

export function formatBytes(bytes: number): string {
  if (bytes < 1e3) return counted(bytes, "byte");
  return bytes < 1e6 ? `${formatNumber(bytes / 1e3, 3)} kB` : `${formatNumber(bytes / 1e6, 3)} MB`;
}

export function formatDate(date: string): string {
  return new Date(date).toLocaleString(undefined, { dateStyle: "medium", timeStyle: "short" });
}

const UNKNOWN = "—";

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

/** An objective or a bound, to eight significant digits. Zeros pad a rounded value, so that "2" always means exactly 2. */
export function formatObjective(value: number | null): string {
  const text = formatNumber(value, 8);
  const isRounded = value !== null && Math.abs(Number(text) - value) > 1e-14 * Math.abs(value);
  return isRounded && Math.abs(value) < 1e8 ? value.toPrecision(8) : text;
}

/** A gap to two digits, rounded up: the page never claims a closer proof than there is. */
export function formatGap(gap: number | null): string {
  if (!gap) return formatNumber(gap);
  const nearest = Number(gap.toPrecision(2));
  return formatNumber(nearest >= gap ? nearest : nearest + 10 ** (Math.floor(Math.log10(gap)) - 1), 2);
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

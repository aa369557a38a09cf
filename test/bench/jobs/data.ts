// Seeded data for the jobs, and the arithmetic that they share.

export const list = (n, make) => Array.from({ length: n }, (_, i) => make(i));
export const sum = (items, of = (x) => x) => items.reduce((total, item, i) => total + of(item, i), 0);
export const mean = (items, of) => sum(items, of) / items.length;
export const unique = (items) => [...new Set(items)];
export const spread = (values) => Math.max(...values) - Math.min(...values);
export const clamp = (x, lower, upper) => Math.min(upper, Math.max(lower, x));
export const round = (x, decimals = 0) => Number(x.toFixed(decimals)) + 0;
export const digits = (x, count) => Number(x.toPrecision(count));
export const label = (prefix, i, width = 2) => prefix + String(i + 1).padStart(width, "0");
export const columns = (names, cell) => Object.fromEntries(names.map((name, i) => [name, cell(name, i)]));

/** Seeded draws (mulberry32). */
export function draws(seed) {
  let state = Math.imul(seed, 0x9e3779b1);
  const next = () => {
    state = (state + 0x6d2b79f5) | 0;
    let t = Math.imul(state ^ (state >>> 15), state | 1);
    t ^= t + Math.imul(t ^ (t >>> 7), t | 61);
    return ((t ^ (t >>> 14)) >>> 0) / 2 ** 32;
  };
  const uniform = (lower, upper) => lower + (upper - lower) * next();
  const whole = (lower, upper) => Math.floor(uniform(lower, upper + 1));
  const normal = (centre = 0, deviation = 1) =>
    centre + deviation * Math.sqrt(-2 * Math.log(1 - next())) * Math.cos(2 * Math.PI * next());
  // Student's t with five degrees of freedom
  const fatTailed = () => normal() / Math.sqrt(mean(list(5, () => normal() ** 2)));
  const shuffled = (items) =>
    items
      .map((item) => [next(), item])
      .sort((a, b) => a[0] - b[0])
      .map(([, item]) => item);
  const shares = (n) => {
    const weights = list(n, () => uniform(1, 3));
    const parts = weights.slice(1).map((weight) => round(weight / sum(weights), 3));
    return [round(1 - sum(parts), 3), ...parts];
  };
  return { uniform, whole, normal, fatTailed, shuffled, shares };
}

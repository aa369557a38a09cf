import type { Result } from "../../functions/model/result.ts";

/** Each weighted ratio's part in the sum of their sizes. Sizes, because terms of both signs can sum to zero. */
export function sharesOf(ratios: Result["ratios"]): (number | null)[] {
  const sizes = ratios.map(({ weight, value }) => (value === null ? null : Math.abs(weight * value)));
  const total = sizes.reduce<number>((sum, size) => sum + (size ?? 0), 0);
  return sizes.map((size) => (size === null || total === 0 ? null : size / total));
}

export interface Difference {
  name: string;
  first?: number;
  second?: number;
  /** Null where only one of the two has the variable. */
  change: number | null;
}

/** Two values this close, relative to their size, differ by rounding alone. */
const SAME_VALUE = 1e-9;

export function differencesOf(...solutions: [Result["solution"], Result["solution"]]): Difference[] {
  const [before, after] = solutions.map((solution) => new Map(Object.entries(solution ?? {})));
  return [...new Set([...before.keys(), ...after.keys()])].map((name) => {
    const [first, second] = [before.get(name), after.get(name)];
    if (first === undefined || second === undefined) return { name, first, second, change: null };
    const isSame = Math.abs(second - first) <= SAME_VALUE * Math.abs(first);
    return { name, first, second, change: isSame ? 0 : second - first };
  });
}

import { exactSum } from "../expression/exact.ts";
import type { QuadraticPart } from "../expression/tree/tree.ts";

/** More than a problem has variables, so that two positions make one exact number. */
const STRIDE = 2 ** 26;

/** A matrix while it is read: a sum of products of two variables, in which `x y` and `y x` are kept apart. */
export class Products {
  private readonly entries = new Map<number, number>();

  /** Says whether the pair's coefficient is still small enough to compute with. */
  add(first: number, second: number, value: number): boolean {
    const key = first * STRIDE + second;
    const sum = exactSum(this.entries.get(key) ?? 0, value);
    this.entries.set(key, sum);
    return Number.isFinite(2 * sum);
  }

  *[Symbol.iterator](): Generator<[first: number, second: number, value: number]> {
    for (const [key, value] of this.entries) yield [Math.floor(key / STRIDE), key % STRIDE, value];
  }

  /** Whether each entry off the diagonal has its mirror image; undefined where there is none off the diagonal. */
  isSymmetric(): boolean | undefined {
    let verdict: boolean | undefined;
    for (const [first, second, value] of this) {
      if (first === second || !value) continue;
      if (this.entries.get(second * STRIDE + first) !== value) return false;
      verdict = true;
    }
    return verdict;
  }

  /** One part for each pair of variables, with the squares and the other products each times a factor. */
  parts(ofSquares = 1, ofOthers = 1): QuadraticPart[] {
    const parts: QuadraticPart[] = [];
    for (const [first, second, value] of this) {
      const mirror = first === second ? undefined : this.entries.get(second * STRIDE + first);
      if (first > second && mirror !== undefined) continue;
      const weight = exactSum(value, mirror ?? 0) * (first === second ? ofSquares : ofOthers);
      if (weight)
        parts.push({ function: "quadratic", weight, first: Math.min(first, second), second: Math.max(first, second) });
    }
    return parts;
  }
}

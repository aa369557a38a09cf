import type { Node } from "../search.ts";

/** The branching on an integer variable that made a node. */
export interface BranchOrigin {
  column: number;
  side: 0 | 1;
  distance: number;
  bound: number;
}

/** A variable that moved less than this says nothing about the gain for each unit. */
const LEAST_DISTANCE = 1e-3;

interface Average {
  sum: number;
  count: number;
}

/** How much branching on each integer variable has raised the bound, for each unit by which it moved the variable. */
export class Pseudocosts {
  /** By twice the column, plus the side. */
  readonly #averages = new Map<number, Average>();
  readonly #overall: Average = { sum: 1e-12, count: 1 };

  /** Notes the effect of the branching that made the node. An emptied node counts as having reached the cutoff. */
  learn(node: Node<{ origin: BranchOrigin | null }>, cutoff: number): void {
    const { origin } = node.region;
    node.region.origin = null;
    if (!origin || origin.distance < LEAST_DISTANCE) return;
    const gain = (Math.min(node.bound, cutoff) - origin.bound) / origin.distance;
    if (!Number.isFinite(gain)) return;
    const key = 2 * origin.column + origin.side;
    const own = this.#averages.get(key) ?? { sum: 0, count: 0 };
    this.#averages.set(key, own);
    for (const average of [own, this.#overall]) {
      average.sum += Math.max(0, gain);
      average.count++;
    }
  }

  /** The candidate with the largest product of expected gains, down and up. */
  choose(candidates: number[], point: Float64Array): number {
    const usual = this.#overall.sum / this.#overall.count;
    const scores = candidates.map((column) => {
      const fraction = point[column] - Math.floor(point[column]);
      const [down, up] = [0, 1].map((side) => {
        const average = this.#averages.get(2 * column + side);
        return average ? average.sum / average.count + 1e-3 * usual : usual;
      });
      return down * fraction * up * (1 - fraction);
    });
    return candidates[scores.reduce((best, score, k) => (score > scores[best] ? k : best), 0)];
  }
}

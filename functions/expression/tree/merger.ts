import { plus, type Scalar } from "./scalar.ts";
import { Tree, type TreePart, withParts } from "./tree.ts";

/** Adds up like terms, in the order in which they first come, and drops those that come to zero. */
export class Merger {
  /** Where each variable stands in the tree at hand, or -1. */
  private readonly slots: number[] = [];

  /** To be called for each variable, before a tree holds it. */
  addVariable(): void {
    this.slots.push(-1);
  }

  private isMerged({ positions, values }: Tree): boolean {
    const { slots } = this;
    let count = 0;
    for (; count < positions.length && slots[positions[count]] < 0 && values[count] !== 0; count++)
      slots[positions[count]] = count;
    for (let at = 0; at < count; at++) slots[positions[at]] = -1;
    return count === positions.length;
  }

  /** The terms of each variable. */
  linear(tree: Tree, sum: (a: Scalar, b: Scalar) => Scalar = plus): Tree {
    if (this.isMerged(tree)) return tree;
    const { slots } = this;
    const [positions, values]: [number[], Scalar[]] = [[], []];
    tree.positions.forEach((position, at) => {
      const slot = slots[position];
      if (slot >= 0) values[slot] = sum(values[slot], tree.values[at]);
      else {
        slots[position] = positions.push(position) - 1;
        values.push(tree.values[at]);
      }
    });
    for (const position of positions) slots[position] = -1;
    const isKept = (_: unknown, at: number): boolean => values[at] !== 0;
    return new Tree(tree.constant, positions.filter(isKept), values.filter(isKept), tree.parts);
  }

  /** Those, and the terms of each pair of variables. */
  all(tree: Tree): Tree {
    const linear = this.linear(tree);
    if (!tree.parts.some((part) => part.function === "quadratic")) return linear;
    const byPair = new Map<number, TreePart>();
    for (const [at, part] of tree.parts.entries()) {
      const isPair = part.function === "quadratic";
      const key = isPair
        ? Math.min(part.first, part.second) * this.slots.length + Math.max(part.first, part.second)
        : ~at;
      const known = byPair.get(key);
      byPair.set(key, known ? { ...known, weight: plus(known.weight, part.weight) } : part);
    }
    const kept = [...byPair.values()].filter((part) => part.function !== "quadratic" || part.weight !== 0);
    return withParts(linear, kept);
  }
}

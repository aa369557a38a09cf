/** Union-find over the integers from 0 up, each known by its least member. */
export class DisjointSets {
  readonly #parents: number[] = [];

  rootOf(member: number): number {
    const parents = this.#parents;
    let root = member;
    while (parents[root] !== undefined) root = parents[root];
    for (let at = member; at !== root; ) [parents[at], at] = [root, parents[at]];
    return root;
  }

  join(first: number, second: number): void {
    const [a, b] = [this.rootOf(first), this.rootOf(second)];
    if (a !== b) this.#parents[Math.max(a, b)] = Math.min(a, b);
  }
}

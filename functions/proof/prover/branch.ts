import type { CitedPolygon } from "./ledger.ts";

const MOST_CUTS = 24;
const MOST_PLANES = 24;

/** What the prover keeps at hand of the facts of one branch, by their numbers. Bounds stay in the ledger. */
export class Branch {
  depth = 0;
  /** What a point must meet: the premises, and the alternatives chosen on the way here. */
  goals: number[] = [];
  /** The clauses among which a choice was made. */
  decided = new Set<number>();
  /** Rows that follow from bounds, by their role, each with a key of the bounds that it was made from. */
  links = new Map<string, { key: string; fact: number }>();
  /** For each column that is a function, and each square of a quadratic, its latest cuts. */
  cuts = new Map<number | string, number[]>();
  /** For each ratio, facts about its numerator and denominator alone. */
  planes = new Map<number, number[]>();
  /** For each ratio, its polygon, with a key of the facts that it was made from. */
  polygons = new Map<number, { key: string; polygon: CitedPolygon }>();

  child(): Branch {
    const child = new Branch();
    child.depth = this.depth + 1;
    child.goals = [...this.goals];
    child.decided = new Set(this.decided);
    child.links = new Map(this.links);
    child.cuts = new Map(this.cuts);
    child.planes = new Map(this.planes);
    child.polygons = new Map(this.polygons);
    return child;
  }

  /** Makes a row again if the bounds that it is made from have changed. */
  link(role: string, from: unknown[], make: () => number | undefined): void {
    const key = from.join();
    if (this.links.get(role)?.key === key) return;
    const fact = make();
    if (fact !== undefined) this.links.set(role, { key, fact });
  }

  addCut(owner: number | string, fact: number): void {
    this.cuts.set(owner, [...(this.cuts.get(owner) ?? []).slice(1 - MOST_CUTS), fact]);
  }

  addPlane(column: number, fact: number): void {
    this.planes.set(column, [...(this.planes.get(column) ?? []).slice(1 - MOST_PLANES), fact]);
  }

  rows(): number[] {
    const links = [...this.links.values()].map(({ fact }) => fact);
    return [...this.goals, ...links, ...[...this.cuts.values(), ...this.planes.values()].flat()];
  }
}

import type { ProgressPoint } from "../../model/result.ts";
import type { Search } from "./search.ts";
import { reportedBound } from "./upgrade.ts";

export interface SearchProgress extends ProgressPoint {
  nodes: number;
}

/** Points are this far apart in work, at least, so that a curve of any length stays short. */
const SPACING = 1.05;

/** A minimization's value in the problem's own sense; null if it is not finite. */
export function inSense(sense: number, value: number | undefined): number | null {
  return value !== undefined && Number.isFinite(value) ? sense * value + 0 : null;
}

/** Keeps a search's curve of best value and bound. */
export class ProgressLog {
  readonly #search: Search;
  readonly #sense: number;
  #nextWork = 0;

  constructor(search: Search, sense: number) {
    this.#search = search;
    this.#sense = sense;
    this.#nextWork = (search.progress.at(-2)?.work ?? 0) * SPACING;
  }

  latest(): SearchProgress {
    const { tally, incumbent } = this.#search;
    const [objective, bound] = [incumbent?.value, reportedBound(this.#search)].map((value) =>
      inSense(this.#sense, value),
    );
    return { work: tally.work, objective, bound, nodes: tally.nodes };
  }

  note(): void {
    if (this.#search.tally.work < this.#nextWork) return;
    this.#nextWork = this.#search.tally.work * SPACING;
    this.#record(false);
  }

  /** Ends the curve at the present. A last point that lies too near its neighbour gives way to it. */
  close(): void {
    const { progress } = this.#search;
    const [before, last] = progress.slice(-2);
    if (last && last.work < before.work * SPACING) progress.pop();
    this.#record(true);
  }

  #record(evenIfUnchanged: boolean): void {
    const { work, objective, bound } = this.latest();
    const last = this.#search.progress.at(-1);
    const isNew = last?.objective !== objective || last.bound !== bound || (evenIfUnchanged && last.work < work);
    if (isNew && (objective !== null || bound !== null)) this.#search.progress.push({ work, objective, bound });
  }
}

// The prices of counted work.
import type { Tally } from "./tally.ts";

/** The size of the LP that HiGHS holds. */
export interface LpSize {
  rows: number;
  columns: number;
  nonzeros: number;
}

// A deployed Worker's clock stands still, so time is estimated from these prices, in work units.
// `npm run bench:clock` sets them against the clock.
const ENTRY = 5.6e-9;
const RUN = { fixed: 2.7e-4, line: 6.8e-7, nonzero: 3.8e-8 };
const MILP_RUN = { fixed: 2e-3, nonzero: 8e-7 };
const ITERATION = { fixed: 1.9e-5, column: 2.3e-9, nonzero: 1.5e-9, touched: 3.4e-9, fill: 1.2e-7, fillSquared: 3e-10 };

/** Counts a pass of our own over `entries` numbers in typed arrays. */
export function charge(tally: Tally, entries: number): void {
  tally.work += entries * ENTRY;
}

/** Handing an LP to HiGHS, factorizing its basis and reading the answer back. */
export function runPrice({ rows, columns, nonzeros }: LpSize): number {
  return RUN.fixed + RUN.line * (rows + columns) + RUN.nonzero * nonzeros;
}

/** `density` is the share of nonzeros in the basis's inverse, which decides how much of the LP an iteration touches. */
export function iterationPrice({ rows, columns, nonzeros }: LpSize, density: number): number {
  const fill = density * rows;
  const pricing = ITERATION.column * columns + (ITERATION.nonzero + ITERATION.touched * density) * nonzeros;
  return ITERATION.fixed + pricing + ITERATION.fill * fill + ITERATION.fillSquared * fill ** 2;
}

/** Building a MILP, and the set-up in which HiGHS does not read its clock. */
export function milpRunPrice(nonzeros: number): number {
  return MILP_RUN.fixed + MILP_RUN.nonzero * nonzeros;
}

/** The MILP solver is priced by the readings of its clock. One in an iteration pays for cuts and propagation too. */
export const MILP_READING = 8e-6;
const MILP_ITERATION = { fixed: 2e-5, row: 3e-8, nonzero: 1e-8, link: 1.5e-7, mostForLinks: 2.8e-4 };

/** A link is a row of two or three integer variables. The search for cliques and odd cycles among them is costly. */
export interface MilpSize extends LpSize {
  links: number;
}

export function milpIterationPrice({ rows, nonzeros, links }: MilpSize): number {
  const { fixed, row, nonzero, link, mostForLinks } = MILP_ITERATION;
  return fixed + row * rows + nonzero * nonzeros + Math.min(link * links, mostForLinks);
}

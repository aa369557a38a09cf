/** What a search has done so far. One unit of work is about a second. */
export interface Tally {
  nodes: number;
  lpSolves: number;
  work: number;
}

/** The size of the LP that HiGHS holds. */
export interface LpSize {
  rows: number;
  columns: number;
  nonzeros: number;
}

// A deployed Worker's clock stands still, so time is estimated from these prices, in work units.
// `npm run bench -- --clock` sets them against the clock.
const ENTRY = 2.5e-9;
const RUN = { fixed: 1.2e-4, line: 6e-7, nonzero: 3e-8 };
const ITERATION = { fixed: 4e-6, row: 1.2e-7, column: 2e-8, nonzero: 2.5e-9 };

/** Counts a pass of our own over `entries` numbers in typed arrays. */
export function charge(tally: Tally, entries: number): void {
  tally.work += entries * ENTRY;
}

/** Handing an LP to HiGHS, factorizing its basis and reading the answer back. */
export function runPrice({ rows, columns, nonzeros }: LpSize): number {
  return RUN.fixed + RUN.line * (rows + columns) + RUN.nonzero * nonzeros;
}

export function iterationPrice({ rows, columns, nonzeros }: LpSize): number {
  return ITERATION.fixed + ITERATION.row * rows + ITERATION.column * columns + ITERATION.nonzero * nonzeros;
}

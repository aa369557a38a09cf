// What HiGHS's MILP solver has made of a search, as plain data. A run that is given the most work and still does not
// finish has its subproblem split in two, so that no run need ever be longer.

/** A subproblem: the part of the region within these limits on integer variables. */
export interface MilpSubproblem {
  limits: [column: number, lower: number, upper: number][];
  /** HiGHS's dual bound. It closes the gap only once two runs have said so. */
  bound: number;
  /** Set once a run has found no point in it below the cutoff. The runs after that are to confirm it. */
  isClaimed?: boolean;
}

export interface MilpState {
  /** The subproblems, which cover the region. */
  pieces: MilpSubproblem[];
  /** The work to give the next run. */
  work: number;
  /** Cleared once a run's bound could not be relied on. The subproblems' bounds then only say which is next. */
  isTrusted: boolean;
}

export function leastSubproblem({ pieces }: MilpState): MilpSubproblem {
  return pieces.reduce((least, each) => (each.bound < least.bound ? each : least));
}

/** The bound that a search may rest on. One that a feasible point has beaten is refuted. */
export function milpBoundOf(state: MilpState | undefined, best = Infinity): number {
  const bound = state?.isTrusted ? leastSubproblem(state).bound : -Infinity;
  return bound <= best ? bound : -Infinity;
}

/** Of two states that came from one, that which has got further. */
export function further(first: MilpState | undefined, second: MilpState | undefined): MilpState | undefined {
  if (!first || !second) return first ?? second;
  const [one, other] = [first, second].map((state) => leastSubproblem(state).bound);
  return one > other || (one === other && first.pieces.length + first.work > second.pieces.length + second.work)
    ? first
    : second;
}

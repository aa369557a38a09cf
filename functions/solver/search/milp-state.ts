// What HiGHS's MILP solver has made of a search, as plain data. A run that is given the most work and still does not
// finish has its piece of the region cut in two, so that no run need ever be longer.

/** The part of the region within these limits on whole variables. */
export interface MilpPiece {
  limits: [column: number, lower: number, upper: number][];
  /** By HiGHS's word, no point of it has a smaller value. It closes the gap only once two runs have said so. */
  bound: number;
  /** Set once a run has found nothing in it worth finding. The runs after that are to confirm it. */
  isClaimed?: boolean;
}

export interface MilpState {
  /** They cover the region. */
  pieces: MilpPiece[];
  /** The work to give the next run. */
  work: number;
  /** Cleared once a run's bound could not be relied on. The pieces' bounds then only say which is next. */
  isTrusted: boolean;
}

export function leastPiece({ pieces }: MilpState): MilpPiece {
  return pieces.reduce((least, piece) => (piece.bound < least.bound ? piece : least));
}

/** The bound that a search may rest on. One that a feasible point has beaten is refuted. */
export function milpBoundOf(state: MilpState | undefined, best = Infinity): number {
  const bound = state?.isTrusted ? leastPiece(state).bound : -Infinity;
  return bound <= best ? bound : -Infinity;
}

/** Of two states that came from one, that which has got further. */
export function further(first: MilpState | undefined, second: MilpState | undefined): MilpState | undefined {
  if (!first || !second) return first ?? second;
  const [one, other] = [first, second].map((state) => leastPiece(state).bound);
  return one > other || (one === other && first.pieces.length + first.work > second.pieces.length + second.work)
    ? first
    : second;
}

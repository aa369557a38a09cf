import { CANCELLATION } from "../../expression/rounding.ts";
/** The default absolute and relative gap. */
export const DEFAULT_GAP = 1e-6;

/** The share of the gap that pruning spends. The rest absorbs the rounding in `|objective − bound|`. */
export const GAP_SPENT = 0.999;

/** HiGHS's primal and dual feasibility tolerance, on a model scaled to order 1. */
export const LP_TOLERANCE = 1e-9;

/** Dividing all scales by this tightens that tolerance by as much, and still leaves it above rounding. */
export const ZOOM = 2 ** 14;

/**
 * How far a row may be missed, relative to its terms. A point of a relaxation with the row "objective ≤ cutoff" tends
 * to trade feasibility for objective, so it is allowed cancellation only. A vertex of the region itself has no such
 * motive, and is allowed the LP's tolerance.
 */
export const ROW_ALLOWANCE = { strict: CANCELLATION, vertex: LP_TOLERANCE } as const;

/**
 * What the final feasibility check (`judge`) allows. It is a tenth of what the result promises: each row holds to 1e-7
 * of its largest term.
 */
export const ROW_PROMISE = 1e-8;

/** An LP value this near an integer is not worth branching on. It is rounded, and the rows are checked again. */
export const INTEGRALITY = 1e-9;

/** The search follows a quantity out to this many times its natural size, and toward a pole by the same factor. */
export const FARTHEST = 1e10;

/** A value this many times above or below its column's scale is beyond what the LP's tolerance was meant for. */
export const MISFIT = 2 ** 10;

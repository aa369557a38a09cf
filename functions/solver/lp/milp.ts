// One run of HiGHS's MILP solver. It cannot yield or be saved, so `meter.ts` holds it to its limits.
import type { ModelData } from "highs";
import type { Box } from "../../expression/interval.ts";
import { powerOfTwo } from "../../expression/rounding.ts";
import { dot, entriesOf, forEachEntry, largestTerm, type Vector, vectorFrom } from "../base/vector.ts";
import { charge, milpRunPrice } from "../base/work.ts";
import { attachMeter, blindStepsOf, TIME_LIMIT } from "./meter.ts";
import type { Host, Room, Row } from "./types.ts";

/** Minimize `cost · x` over the points whose `integers` columns are integral. */
export interface Milp extends Box {
  readonly scale: Float64Array;
  readonly integers: readonly number[];
  readonly rows: readonly Row[];
  /** Rows that only strengthen it, and may be left out. */
  readonly cuts: readonly Row[];
  readonly cost: Vector;
  /** The gap that matters, and the cost of a known point, if there is one. Only cheaper points are sought. */
  readonly gap: number;
  readonly ceiling: number;
  /** Whether a first point matters more than the bound. */
  readonly wantsAnyPoint?: boolean;
  /** HiGHS's presolve has faults of logic (its issue 3274), so a run that confirms a bound does without it. */
  readonly isConfirming?: boolean;
}

type MilpRows = Pick<Milp, "rows" | "integers" | "lower" | "upper">;

export interface MilpAnswer {
  /** It rests on HiGHS's logic and tolerances, and may be relied on only if the model `isWellScaled`. */
  bound: number;
  isWellScaled: boolean;
  isFinished: boolean;
  isPresolved: boolean;
  /** The best point that it found, which is still to be checked. */
  point?: Float64Array;
}

/**
 * HiGHS's tolerances are 1e-6 and absolute. They stay far below anything that matters where the entries of each row lie
 * within `spread` of each other, its limit within `reach` of the least, and no integer column has a larger `scale`.
 */
const WELL_SCALED = { spread: 1e5, reach: 1e7, scale: 2 ** 10 };

/** A bound past this many times a column's scale is left out. */
const FARTHEST_BOUND = 1e7;

/**
 * The gap is this large in HiGHS's units, unless a cost would then pass `largest`. `margin` is taken off its bound, and
 * so is all that a column could gain whose cost is `faint`, which HiGHS may take for none.
 */
const COSTS = { gap: 1e-3, largest: 1e7, margin: 1e-4, faint: 1e-6 };

/** The share of the gap that HiGHS may leave. */
const GAP_LEFT = 0.5;

/** This many fixed columns are taken out beforehand. Without presolve, HiGHS would carry them through every node. */
const MANY_FIXED = 1000;

/** What HiGHS needs for its copies of the model, its cliques and its cuts. */
const BYTES_PER_NONZERO = 500;

/** The costly heuristics take time that the proof needs. */
const LEAN = {
  mip_heuristic_run_feasibility_jump: false,
  mip_heuristic_run_rins: false,
  mip_heuristic_run_rens: false,
  mip_heuristic_run_root_reduced_cost: false,
};

const STATUS = { optimal: 7, infeasible: 8, objectiveBound: 11, timeLimit: 13 };
const FEASIBLE_SOLUTION = 2;

/** Nothing where the model would not fit into the memory, or where the run could not be stopped in time. */
export function solveMilp(host: Host, milp: Milp, room: Room): MilpAnswer | undefined {
  const { lower, upper, scale, integers, cost, ceiling } = milp;
  const open = [...lower.keys()].filter((j) => lower[j] < upper[j]);
  if (!open.length || open.length > lower.length - MANY_FIXED) return runMilp(host, milp, room);
  const places = new Map(open.map((j, place) => [j, place]));
  const fixed = lower.map((value, j) => (places.has(j) ? 0 : value));
  const picked = (values: Float64Array): Float64Array => Float64Array.from(open, (j) => values[j]);
  const termsOf = (terms: Vector): Vector =>
    vectorFrom(entriesOf(terms).flatMap(([j, value]) => (places.has(j) ? [[places.get(j) as number, value]] : [])));
  const rowOf = (row: Row): Row => {
    const taken = dot(row.terms, fixed);
    return { terms: termsOf(row.terms), lower: row.lower - taken, upper: row.upper - taken };
  };
  const core: Milp = {
    ...milp,
    lower: picked(lower),
    upper: picked(upper),
    scale: picked(scale),
    integers: integers.flatMap((j) => places.get(j) ?? []),
    rows: milp.rows.map(rowOf),
    cuts: milp.cuts.map(rowOf),
    cost: termsOf(cost),
    ceiling: ceiling - dot(cost, fixed),
  };
  charge(host.tally, 30 * milp.rows.reduce((sum, row) => sum + row.terms.index.length, lower.length));
  const answer = runMilp(host, core, room);
  const point = answer?.point;
  const restored = point && fixed.map((value, j) => (places.has(j) ? point[places.get(j) as number] : value));
  return answer && { ...answer, bound: answer.bound + dot(cost, fixed), point: restored };
}

function runMilp(host: Host, milp: Milp, room: Room): MilpAnswer | undefined {
  const { engine, tally } = host;
  const scale = milp.scale.slice();
  for (const j of milp.integers) scale[j] = 1;
  const costUnit = powerOfTwo(Math.max(milp.gap / COSTS.gap, largestTerm(milp.cost, scale) / COSTS.largest));
  const { data, isWellScaled } = scaledModel(milp, scale, costUnit);
  const nonzeros = data.matrix.values.length;
  tally.work += milpRunPrice(nonzeros);
  const blind = blindStepsOf({ pairs: pairsIn(milp), rows: data.numRows }, !milp.isConfirming, room);
  if (!blind || nonzeros * BYTES_PER_NONZERO > room.bytes) return undefined;
  tally.work += blind.work;

  const ceiling = (milp.ceiling - GAP_LEFT * milp.gap) / costUnit;

  let overlooked = 0;
  forEachEntry(milp.cost, (j, value) => {
    if (Math.abs(value) * scale[j] < COSTS.faint * costUnit)
      overlooked += Math.abs(value) * (milp.upper[j] - milp.lower[j]);
  });

  const model = engine.highs.createModel();
  try {
    model.options.set({
      log_to_console: false,
      mip_rel_gap: 0,
      mip_abs_gap: (GAP_LEFT * milp.gap) / costUnit,
      time_limit: TIME_LIMIT,
      ...(ceiling < Infinity && { objective_bound: ceiling }),
      ...(!milp.wantsAnyPoint && LEAN),
      ...(!blind.presolves && { presolve: "off", mip_root_presolve_only: true }),
    });
    if (model.raw.passModel(data).status < 0) return undefined;
    attachMeter(host, model, { rows: data.numRows, columns: data.numCols, nonzeros, links: linksIn(milp) }, room);
    const failed = model.raw.run().status < 0;
    const info = (name: string): number => Number(model.raw.getInfoValue(name).value);
    tally.lpSolves += Math.max(1, info("mip_node_count"));

    const status = failed ? 0 : model.getModelStatus();
    const isEmpty = status === STATUS.infeasible || status === STATUS.objectiveBound;
    const isFinished = isEmpty || status === STATUS.optimal;
    const dual = isFinished || status === STATUS.timeLimit ? info("mip_dual_bound") : Number.NaN;
    const reached = isEmpty ? Infinity : dual < Infinity ? dual : -Infinity;
    // What it pruned within its gap of a point or of the ceiling is not counted in its own bound.
    const hasPoint = !failed && info("primal_solution_status") === FEASIBLE_SOLUTION;
    const pruned = hasPoint ? model.getObjectiveValue() - (GAP_LEFT * milp.gap) / costUnit : Infinity;
    const least = Math.min(reached, ceiling, pruned);
    return {
      bound: least < Infinity ? (least - COSTS.margin) * costUnit - overlooked : Infinity,
      isWellScaled,
      isFinished,
      isPresolved: blind.presolves,
      point: hasPoint ? model.getSolution().colValue.map((value, j) => value * scale[j]) : undefined,
    };
  } finally {
    engine.onClock = undefined;
    if (!engine.broken) model.dispose();
  }
}

/** For each integer column that is not fixed, how many such there are in its shortest row; all added up. */
function pairsIn({ rows, integers, lower, upper }: MilpRows): number {
  const shortest = new Float64Array(lower.length);
  for (const j of integers) if (lower[j] < upper[j]) shortest[j] = Infinity;
  for (const row of rows) {
    if (row.lower === -Infinity && row.upper === Infinity) continue;
    let length = 0;
    forEachEntry(row.terms, (j) => (length += Number(shortest[j] > 0)));
    forEachEntry(row.terms, (j) => (shortest[j] = Math.min(shortest[j], length)));
  }
  return shortest.reduce((sum, length) => sum + (length < Infinity ? length : 0), 0);
}

/** Whether a run on it would have to do without presolve, for its long rows. */
export function isTooLongToPresolve(milp: MilpRows, room: Room): boolean {
  return !blindStepsOf({ pairs: pairsIn(milp), rows: 0 }, true, room)?.presolves;
}

function linksIn({ rows, integers, lower, upper }: Milp): number {
  const open = new Set(integers.filter((j) => lower[j] < upper[j]));
  return rows.filter(({ terms: { index } }) => index.length <= 3 && Array.from(index).every((j) => open.has(j))).length;
}

function scaledModel(milp: Milp, scale: Float64Array, costUnit: number): { data: ModelData; isWellScaled: boolean } {
  const [starts, indices, values, rowLower, rowUpper]: number[][] = [[0], [], [], [], []];
  const add = ({ terms, lower, upper }: Row, isNeeded: boolean): boolean => {
    if (lower === -Infinity && upper === Infinity) return true;
    let [least, most] = [Infinity, 0];
    forEachEntry(terms, (j, value) => {
      least = Math.min(least, Math.abs(value) * scale[j]);
      most = Math.max(most, Math.abs(value) * scale[j]);
    });
    const limit = Math.max(...[lower, upper].filter(Number.isFinite).map(Math.abs));
    const isTame = !most || (most <= WELL_SCALED.spread * least && limit <= WELL_SCALED.reach * least);
    if (!isTame && !isNeeded) return true;
    const unit = powerOfTwo(Math.sqrt(Math.max(least, most / WELL_SCALED.reach) * most));
    forEachEntry(terms, (j, value) => {
      indices.push(j);
      values.push((value * scale[j]) / unit);
    });
    starts.push(indices.length);
    rowLower.push(lower / unit);
    rowUpper.push(upper / unit);
    return isTame;
  };
  const wild = milp.rows.filter((row) => !add(row, true));
  for (const cut of milp.cuts) add(cut, false);

  const colCost = new Float64Array(scale.length);
  forEachEntry(milp.cost, (j, value) => (colCost[j] += (value * scale[j]) / costUnit));
  const integrality = new Int32Array(scale.length);
  for (const j of milp.integers) integrality[j] = 1;
  const size = { numRows: rowLower.length, numCols: scale.length };
  return {
    data: {
      ...size,
      colCost,
      colLower: milp.lower.map((bound, j) => (bound < -FARTHEST_BOUND * scale[j] ? -Infinity : bound / scale[j])),
      colUpper: milp.upper.map((bound, j) => (bound > FARTHEST_BOUND * scale[j] ? Infinity : bound / scale[j])),
      rowLower,
      rowUpper,
      matrix: { format: "csr", ...size, starts, indices, values },
      integrality,
    },
    isWellScaled: !wild.length && milp.integers.every((j) => milp.scale[j] <= WELL_SCALED.scale),
  };
}

// Which limits a solution is on or near, and the scales in which to say so.
import type { Form } from "../../expression/form.ts";
import { powerOfTwo } from "../../expression/rounding.ts";
import { boundsOf, isDiscrete, type Variable } from "../../model/problem.ts";
import { addTo, largestTerm, type Vector } from "../../solver/base/vector.ts";
import type { Cone } from "../../solver/lp/sensitivity.ts";
import type { Optimum } from "./optimum.ts";
import type { Tangent, TangentRow } from "./tangent.ts";

export interface Neighbourhood {
  cone: Cone;
  /** The position among the problem's rows of each of the cone's first rows. */
  positions: number[];
  /** From each of the cone's rows to its nearer limit. */
  distances: number[];
  /** The objective's change for a change of 1 in the cone's cost. It has the sign of the sense. */
  costUnit: number;
  /** The lines that have no finite slope, as under a square root at zero. */
  steep: Set<number>;
  /** The slopes of the objective as it is minimized, and what each of the cone's rows is a tangent of. */
  objective: Vector;
  forms: (Form | undefined)[];
}

interface OwnRow extends TangentRow {
  position: number;
}

/** A slack this small beside the row's terms is rounding, and so is this share of its limit, which may hold a big M. */
const TIGHT = { terms: 1e-9, limit: 16 * Number.EPSILON };

/** Where every term of a row is this small beside its slopes, they are all zero in effect, and tell nothing of size. */
const NO_SIZE = 1e-7;

/** The costs of columns that rest on a bound set the cost's unit only if they are this many times the others. */
const STEEPEST_COST = 1e6;

/** The problem's rows, but for those that are plainly far from their limits. */
function ownRows({ problem: { constraints = [] }, rowValues, radius }: Optimum, tangent: Tangent): OwnRow[] {
  const found: OwnRow[] = [];
  for (let position = 0; position < constraints.length; position++) {
    const value = rowValues[position];
    if (value === null) continue;
    const { lower, upper } = constraints[position];
    const down = lower === upper ? 0 : Math.min(0, (lower ?? -Infinity) - value);
    const up = lower === upper ? 0 : Math.max(0, (upper ?? Infinity) - value);
    const lock = Math.sign(-down - up);
    const size = Math.abs((lock > 0 ? upper : lower) as number);
    if (size > 0 && Math.min(-down, up) > 10 * radius * size + NO_SIZE) continue;
    const form = tangent.graph.rows[position];
    const terms = form ? tangent.gradient(form, lock) : tangent.affineGradient(constraints[position]);
    found.push({ terms, form, down, up, size, position });
  }
  return found;
}

/** Each column's own value, or if that is smaller, the value at which it would matter as much as a row's largest term. */
function scalesOf(variables: Variable[], values: Float64Array, rows: TangentRow[], isMoving: Uint8Array): Float64Array {
  const scale = new Float64Array(values.length).fill(Infinity);
  for (const { terms, size } of rows) {
    const { index, value } = terms;
    let largest = size;
    let steepest = 0;
    for (let k = 0; k < index.length; k++) {
      const slope = isMoving[index[k]] * Math.abs(value[k]);
      steepest = Math.max(steepest, slope);
      largest = Math.max(largest, slope * Math.abs(values[index[k]]));
    }
    if (largest <= NO_SIZE * steepest) continue;
    for (let k = 0; k < index.length; k++)
      if (largest < scale[index[k]] * Math.abs(value[k])) scale[index[k]] = largest / Math.abs(value[k]);
  }
  for (let j = 0; j < scale.length; j++) {
    const width = (variables[j]?.upper ?? Infinity) - (variables[j]?.lower ?? -Infinity) || Infinity;
    const natural = Math.min(width, scale[j] < Infinity ? scale[j] : 1);
    scale[j] = isMoving[j] * Math.max(natural, Math.abs(values[j]));
  }
  return scale;
}

/** Zeroes the slopes that are not finite. Gives their columns, and whether the objective keeps each on its bound. */
function takeSteepColumns({ problem, point }: Optimum, cost: Float64Array, rows: TangentRow[]): Map<number, boolean> {
  const steep = new Map<number, boolean>();
  for (let j = 0; j < cost.length; j++) {
    if (Number.isFinite(cost[j])) continue;
    const bound = problem.variables[j]?.[cost[j] > 0 ? "lower" : "upper"];
    steep.set(j, !Number.isNaN(cost[j]) && bound !== undefined && point.values[j] === bound);
    cost[j] = 0;
  }
  for (const { terms } of rows) {
    const slopes = terms.dense ? [] : (terms.value as number[]);
    for (let k = 0; k < slopes.length; k++) {
      if (Number.isFinite(slopes[k])) continue;
      steep.set(terms.index[k], false);
      slopes[k] = 0;
    }
  }
  return steep;
}

function touches({ index, value, dense }: Vector, columns: Set<number>): boolean {
  return columns.size > 0 && Array.from(index).some((j, k) => columns.has(j) && (!dense || value[k] !== 0));
}

/**
 * A solution is optimal only to within the gap, and so may stop short of a limit that binds. So a limit within the
 * optimum's radius enters the cone with its distance, and the duals decide whether it binds.
 */
export function neighbourhoodOf(optimum: Optimum, tangent: Tangent): Neighbourhood {
  const { problem, radius } = optimum;
  const { variables } = problem;
  const sense = problem.sense === "min" ? 1 : -1;
  const objective = tangent.gradient(tangent.graph.objective, 1);
  const own = ownRows(optimum, tangent);
  const candidates = [...own, ...tangent.rows];
  const values = new Float64Array(tangent.values);
  const width = values.length;
  const cost = new Float64Array(width);
  addTo(cost, 1, objective);

  const isMoving = new Uint8Array(width).fill(1);
  for (let j = 0; j < variables.length; j++) if (isDiscrete(variables[j])) isMoving[j] = 0;
  const steepColumns = [...takeSteepColumns(optimum, cost, candidates)].filter(([j]) => isMoving[j]);
  const unsettled = new Set(steepColumns.flatMap(([j, isKept]) => (isKept ? [] : [j])));
  const steep = new Set(steepColumns.map(([j]) => j));
  for (const j of steep) isMoving[j] = 0;
  const scale = scalesOf(variables, values, candidates, isMoving);

  const room = (slack: number, unit: number, limit: number): number => {
    if (slack <= TIGHT.terms * unit + TIGHT.limit * limit) return 0;
    return slack < radius * unit ? slack / (radius * unit) : Infinity;
  };
  const lower: number[] = [];
  const upper: number[] = [];
  let costUnit = 0;
  for (let j = 0; j < width; j++) {
    const bounds = j < variables.length ? boundsOf(variables[j]) : [-Infinity, Infinity];
    lower.push(0 - room(values[j] - bounds[0], scale[j], 0));
    upper.push(room(bounds[1] - values[j], scale[j], 0));
    costUnit = Math.max(costUnit, (Math.abs(cost[j]) * scale[j]) / (lower[j] && upper[j] ? 1 : STEEPEST_COST));
  }
  costUnit = powerOfTwo(costUnit);
  for (let j = 0; j < width; j++) cost[j] /= costUnit;

  const rows: Cone["rows"] = [];
  const kept: number[] = [];
  candidates.forEach(({ terms, down, up, size }, at) => {
    const unit = largestTerm(terms, scale);
    if (room(Math.min(-down, up), unit, size) === Infinity) return;
    if (touches(terms, unsettled)) steep.add(width + rows.length);
    kept.push(at);
    rows.push({ terms, unit: unit || 1 });
    lower.push(0 - room(-down, unit, size));
    upper.push(room(up, unit, size));
  });
  return {
    cone: { cost, scale, rows, lower: new Float64Array(lower), upper: new Float64Array(upper) },
    positions: kept.filter((at) => at < own.length).map((at) => own[at].position),
    distances: kept.map((at) => (candidates[at].up < -candidates[at].down ? candidates[at].up : candidates[at].down)),
    costUnit: sense * costUnit,
    steep,
    objective,
    forms: kept.map((at) => candidates[at].form),
  };
}

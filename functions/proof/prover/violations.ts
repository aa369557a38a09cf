// Violation scores. An LP's point meets the goals only because some columns differ from their functions' values. A
// function's score is its error times the slope by which that error helps a goal that the true values miss.
import { PRODUCT } from "../../expression/functions/product.ts";
import { RATIO } from "../../expression/functions/ratio.ts";
import { forEachEntry, largestTerm } from "../../solver/base/vector.ts";
import type { Column } from "../checker/columns.ts";
import type { Form } from "../checker/forms.ts";
import { inDoubles, roughValue } from "./decimals.ts";
import type { TermProvers } from "./terms/index.ts";
import type { TermProver } from "./terms/term.ts";

const OPERATORS = { product: PRODUCT, ratio: RATIO };

/** The relative rounding of a row or a function in doubles. */
const NOISE = 1e-13;

export interface ScoredTerm {
  term: TermProver;
  /** 1 if the column is below the function's value, and −1 if it is above. */
  side: number;
  score: number;
}

/** By how much `form ≥ 0` is missed; 0 within rounding. */
export function missOf(form: Form, point: Float64Array): number {
  const value = roughValue(form, point);
  return value < -NOISE * largestTerm(inDoubles(form), point) ? -value : 0;
}

const largestAt = (forms: Form[], point: Float64Array): Form =>
  forms.reduce((a, b) => (roughValue(b, point) > roughValue(a, point) ? b : a));

/** A variable keeps its own value, and so does a ratio at its pole. */
function functionValue(column: Column, point: Float64Array, own: number): number {
  if (column.kind === "variable" || (column.kind === "ratio" && point[column.second] === 0)) return own;
  if (column.kind === "sum") return roughValue(column.form, point);
  if (column.kind === "max") return roughValue(largestAt(column.forms, point), point);
  return OPERATORS[column.kind].value(point, [column.first, column.second]);
}

/** The point with every function at its value. */
export function completed(columns: Column[], point: Float64Array): Float64Array {
  const values = point.slice();
  for (const [position, column] of columns.entries()) values[position] = functionValue(column, values, point[position]);
  return values;
}

/** The highest score first. Each goal that the completed point misses is traced back through the functions' slopes. */
export function violatedAt(terms: TermProvers, goals: Form[], point: Float64Array): ScoredTerm[] {
  const { columns } = terms.system;
  const violated: ScoredTerm[] = [];
  const values = completed(columns, point);
  // By column: how much the missed goals gain as it rises, and as it falls.
  const rising = new Float64Array(columns.length);
  const falling = new Float64Array(columns.length);
  const addSlope = (column: number, up: number, down: number, slope: number): void => {
    rising[column] += Math.abs(slope) * (slope > 0 ? up : down);
    falling[column] += Math.abs(slope) * (slope > 0 ? down : up);
  };
  const addSlopes = (form: Form, up: number, down: number): void => {
    const convex = terms.convexIn(form);
    // On the side where its tangents hold it, a quadratic takes the scores of all its products.
    const [ownUp, ownDown] = convex?.way === 1 ? [up, 0] : [0, down];
    let sag = 0;
    forEachEntry(inDoubles(form), (column, slope) => {
      if (!convex?.products.has(column)) return addSlope(column, up, down, slope);
      addSlope(column, ownUp, ownDown, slope);
      sag += convex.way * slope * (values[column] - point[column]);
    });
    const score = sag * (up + down - ownUp - ownDown);
    if (convex && score > 0) violated.push({ term: convex, side: 1, score });
  };
  for (const goal of goals) {
    const miss = missOf(goal, values);
    if (miss > 0) addSlopes(goal, 1 / Math.max(miss, miss + roughValue(goal, point)), 0);
  }

  for (let position = columns.length - 1; position >= 0; position--) {
    const [column, up, down] = [columns[position], rising[position], falling[position]];
    if (column.kind === "variable" || up + down === 0) continue;
    if (column.kind === "sum") addSlopes(column.form, up, down);
    else if (column.kind === "max") {
      addSlopes(largestAt(column.forms, point), up, 0);
      addSlopes(largestAt(column.forms, values), 0, down);
    } else {
      const slopes = OPERATORS[column.kind].slopes(point, [column.first, column.second]);
      if (!slopes.every(Number.isFinite)) continue;
      addSlope(column.first, up, down, slopes[0]);
      addSlope(column.second, up, down, slopes[1]);
    }
    const error = point[position] - functionValue(column, point, point[position]);
    const score = Math.abs(error) * (error > 0 ? up : down);
    const [term, isOff] = [terms.byColumn.get(position), Math.abs(error) > NOISE * Math.abs(point[position])];
    if (term && isOff && score > 0) violated.push({ term, side: -Math.sign(error), score });
  }
  return violated.sort((a, b) => b.score - a.score);
}

// A problem's expressions at a point, each with the rounding of working it out.

import {
  type Estimate,
  estimateOf,
  mayBeZero,
  numberOf,
  ONE_ROUNDING,
  scaledEstimate,
  sumEstimate,
} from "../../expression/estimate.ts";
import { isExact, nearest } from "../../expression/exact.ts";
import { FUNCTIONS } from "../../expression/functions/index.ts";
import {
  type Affine,
  absoluteAsTerm,
  type Expression,
  type Objective,
  type Point,
  ratioAsTerm,
  type Term,
} from "../problem.ts";
import { exactValue, precisionOfNumbers, variablesOf } from "./fractions.ts";

/** A sum, and the size of the largest of its terms. */
export interface Total {
  readonly estimate: Estimate;
  readonly largest: number;
}

function affineTotal({ coefficients = [], constant = 0 }: Affine, { index, values, support }: Point): Total {
  let [value, magnitude, largest, count] = [0, Math.abs(constant), Math.abs(constant), 0];
  const add = (term: number): void => {
    if (term === 0) return;
    value += term;
    magnitude += Math.abs(term);
    largest = Math.max(largest, Math.abs(term));
    count++;
  };
  if (!Array.isArray(coefficients))
    for (const name of Object.keys(coefficients))
      add(coefficients[name] && coefficients[name] * values[index.get(name) as number]);
  else if (support) for (const j of support) add((coefficients[j] ?? 0) * values[j]);
  else for (let j = 0; j < coefficients.length; j++) add(coefficients[j] && coefficients[j] * values[j]);
  return { estimate: estimateOf(value + constant, ONE_ROUNDING * (1 + count / 4) * magnitude), largest };
}

/**
 * At a pole or at the edge of a domain, the sign of zero decides. Where the variables have exact values, fractions settle
 * it; and where a number is rounded or functions leave the fractions, as in log 2 + log 3 − log 6, it is zero.
 */
function argumentEstimate(argument: Expression, point: Point, hasEdge: boolean): Estimate {
  const { estimate } = totalOf(argument, point);
  const isInDoubt = hasEdge && estimate.doubt > 0 && mayBeZero(estimate);
  if (!isInDoubt || !variablesOf(argument, point.index).every((j) => isExact(point.values[j]))) return estimate;
  const exact = precisionOfNumbers(argument) === "exact" && exactValue(argument, point);
  if (!exact) return { ...estimate, value: 0 };
  const value = nearest(exact);
  return Number.isFinite(value) && (value || !exact.n) ? estimateOf(value, ONE_ROUNDING * Math.abs(value)) : estimate;
}

function termEstimate({ function: name, arguments: args, weight = 1, exponent = 1 }: Term, point: Point): Estimate {
  const edge = FUNCTIONS[name].edge?.(exponent);
  const estimates = args.map((argument, k) => argumentEstimate(argument, point, k === edge));
  return scaledEstimate(FUNCTIONS[name].estimate(estimates, exponent), weight);
}

/** Its value is NaN where anything in it is undefined. */
export function totalOf(expression: Objective, point: Point): Total {
  const { abs = [], quadratic = [], terms = [], ratios = [], combine = "sum" } = expression;
  let { estimate, largest } = affineTotal(expression, point);
  const add = (term: Estimate): void => {
    estimate = sumEstimate(estimate, term);
    largest = Math.max(largest, Math.abs(numberOf(term)));
  };
  const at = (name: string): number => point.values[point.index.get(name) as number];
  for (const term of abs) add(termEstimate(absoluteAsTerm(term), point));
  for (const [first, second, factor] of quadratic) {
    const value = factor * at(first) * at(second);
    add(estimateOf(value, 2 * ONE_ROUNDING * Math.abs(value)));
  }
  for (const term of terms) add(termEstimate(term, point));
  const quotients = ratios.map((ratio) => termEstimate(ratioAsTerm(ratio), point));
  if (combine === "sum") quotients.forEach(add);
  else if (quotients.length) add(FUNCTIONS[combine].estimate(quotients, 1));
  return { estimate, largest };
}

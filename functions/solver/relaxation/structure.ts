import { LARGEST } from "../../expression/functions/extreme.ts";
import { type GraphNode, inputsOf } from "../../expression/graph.ts";
import { entriesFrom, entriesOf, type Vector, vectorFrom } from "../base/vector.ts";
import type { Row } from "../lp/types.ts";
import type { ConstraintHandler, TermHandler } from "./handler.ts";
import { Extreme } from "./terms/extreme.ts";
import { RatioTerm } from "./terms/ratio/ratio.ts";

/** The objective as `linear · x` plus the sum, the largest or the smallest of ratios that nothing else uses. */
export interface FractionalObjective {
  readonly linear: Vector;
  readonly ratios: readonly RatioTerm[];
  readonly combine: "sum" | "max" | "min";
  /** The term that takes their largest or smallest. */
  readonly extreme?: Extreme;
}

export interface Structure {
  readonly fractional: FractionalObjective;
  /** Every curved term but those ratios. Only these can make the region, or a ratio's sides, other than polyhedral. */
  readonly innerCurves: readonly TermHandler[];
}

interface Ingredients {
  readonly variableCount: number;
  readonly objective: Vector;
  readonly rows: readonly Row[];
  readonly derived: readonly GraphNode[];
  readonly terms: readonly TermHandler[];
  readonly handlers: readonly ConstraintHandler[];
}

export function structureOf({ variableCount, objective, rows, derived, terms, handlers }: Ingredients): Structure {
  const uses = new Map<number, number>();
  const inRows = rows.map((row) => Array.from(entriesFrom(row.terms, variableCount).index));
  for (const inputs of [...derived.map(inputsOf), ...handlers.map(({ args }) => args), ...inRows])
    for (const j of inputs) if (j >= variableCount) uses.set(j, (uses.get(j) ?? 0) + 1);
  const weights = new Map(entriesOf(entriesFrom(objective, variableCount)));
  const ratioAt = new Map(terms.filter((term) => term instanceof RatioTerm).map((term) => [term.result, term]));
  const outer = terms.filter(({ result }) => weights.get(result) === 1 && !uses.has(result));
  const summed = outer.filter((term) => term instanceof RatioTerm);
  const isOwn = (j: number): boolean => ratioAt.has(j) && uses.get(j) === 1 && !weights.has(j);
  const extreme = summed.length
    ? undefined
    : outer.filter((term) => term instanceof Extreme).find(({ args }) => args.every(isOwn));
  const ratios = extreme?.args.map((j) => ratioAt.get(j) as RatioTerm) ?? summed;
  const taken = new Set([...ratios, ...(extreme ? [extreme] : [])].map(({ result }) => result));
  const linear = taken.size ? vectorFrom(entriesOf(objective).filter(([j]) => !taken.has(j))) : objective;
  const combine = !extreme ? "sum" : extreme.operator === LARGEST ? "max" : "min";
  const innerCurves = terms.filter((term) => !term.isPiecewiseLinear && !taken.has(term.result));
  return { fractional: { linear, ratios, combine, extreme }, innerCurves };
}

/** The objective, if it is made of piecewise linear ratios and the rows are piecewise linear. */
export function linearFractional({ fractional, innerCurves }: Structure): FractionalObjective | undefined {
  return innerCurves.length ? undefined : fractional;
}

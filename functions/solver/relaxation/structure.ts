import { LARGEST } from "../../expression/functions/extreme.ts";
import { inputsOf } from "../../expression/graph.ts";
import { entriesFrom, entriesOf, vectorFrom } from "../base/vector.ts";
import type { FractionalObjective, Program } from "./program.ts";
import { Extreme } from "./terms/extreme.ts";
import { RatioHandler } from "./terms/ratio/ratio.ts";

type Ingredients = Pick<Program, "variableCount" | "objective" | "rows" | "derived" | "terms" | "handlers">;

type Structure = Pick<Program, "fractional" | "innerCurves">;

export function structureOf({ variableCount, objective, rows, derived, terms, handlers }: Ingredients): Structure {
  const uses = new Map<number, number>();
  const inRows = rows.map((row) => Array.from(entriesFrom(row.terms, variableCount).index));
  for (const inputs of [...derived.map(inputsOf), ...handlers.map(({ args }) => args), ...inRows])
    for (const j of inputs) if (j >= variableCount) uses.set(j, (uses.get(j) ?? 0) + 1);
  const weights = new Map(entriesOf(entriesFrom(objective, variableCount)));
  const ratioAt = new Map(terms.filter((term) => term instanceof RatioHandler).map((term) => [term.result, term]));
  const outer = terms.filter(({ result }) => weights.get(result) === 1 && !uses.has(result));
  const summed = outer.filter((term) => term instanceof RatioHandler);
  const isOwn = (j: number): boolean => ratioAt.has(j) && uses.get(j) === 1 && !weights.has(j);
  const extreme = summed.length
    ? undefined
    : outer.filter((term) => term instanceof Extreme).find(({ args }) => args.every(isOwn));
  const ratios = extreme?.args.map((j) => ratioAt.get(j) as RatioHandler) ?? summed;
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

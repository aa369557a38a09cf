import { InputError } from "../../model/errors.ts";
import type { Affine, Constraint, Expression, Objective, Problem, Ratio } from "../../model/problem.ts";
import { forEachTerm, indexVariables, isWhole, rowName } from "../../model/problem.ts";
import { firstGeneralPart, forEachAffine, isRatioRow, summarize } from "../../model/summary.ts";
import { quote } from "../../model/wording.ts";
import { type CellValue, writeCells } from "../tables/cells.ts";
import { swells } from "../tables/size.ts";
import { cellOfName, findDelimiter, isReserved } from "./layout.ts";

function refuse(reason: string): never {
  throw new InputError({ message: `A table cannot hold this problem: ${reason}. Convert it to ratio or json.` });
}

function fitsAsQuantity(quantity: Objective): boolean {
  const [ratio] = quantity.ratios ?? [];
  if (ratio && (!isRatioRow(quantity) || quantity.constant || ratio.name !== undefined)) return false;
  const parts = ratio ? [ratio.numerator, ratio.denominator] : [quantity];
  return parts.every(({ quadratic, terms }) => !quadratic?.length && !terms?.length);
}

function checkFits(problem: Problem): void {
  if (problem.start)
    throw new InputError({ message: "A table cannot hold a start. Leave it out, or convert to json." });
  let rows = 0;
  forEachAffine(problem, () => rows++);
  const cells = rows * problem.variables.length;
  if (swells(cells, summarize(problem).nonzeros))
    refuse(`it would take ${cells.toLocaleString("en-US")} cells, most of them empty`);
  const general = firstGeneralPart(problem);
  if (general) refuse(`${general} has a product, a function, a condition, listed values or more than one ratio`);
  problem.constraints?.forEach((row, position) => {
    if (row.strict) refuse(`${quote(rowName(row, position))} has a strict limit`);
    if (row.ratios?.length && (row.constant || row.ratios[0].name !== undefined))
      refuse(`the ratio in ${quote(rowName(row, position))} has a constant beside it or a name of its own`);
  });
  for (const [name, quantity] of Object.entries(problem.quantities ?? {}))
    if (!fitsAsQuantity(quantity)) refuse(`the quantity ${quote(name)} is more than a linear sum, or one over another`);
}

/** A title must not pass for a comment, for JSON, or for the header. */
function titleCell(title: string): string {
  if (findDelimiter(`${title},`)) return JSON.stringify(title).replace(/k/g, "\\u006b").replace(/K/g, "\\u004b");
  return cellOfName(title, /^(?:[#{[]|sep=)/i.test(title));
}

export function writeCsv(problem: Problem): string {
  checkFits(problem);
  const { name: title, sense, variables, objective, constraints = [] } = problem;
  const index = indexVariables(problem);
  const names = variables.map(({ name }) => cellOfName(name, isReserved(name)));
  const header = ["kind", "name", ...names, "constant", "multiplier", "lower", "upper"];
  const rows: CellValue[][] = [header];
  const padded = (cells: CellValue[]): CellValue[] => Array.from(header, (_, column) => cells[column]);
  if (title) rows.unshift(padded([titleCell(title)]));

  const addAffine = (kind: string, name: string | undefined, affine: Affine, rest: CellValue[]): void => {
    const cells: CellValue[] = variables.map(() => undefined);
    forEachTerm(affine, index, (position, value) => {
      cells[position] = value;
    });
    rows.push(padded([kind, name && cellOfName(name, false), ...cells, affine.constant || undefined, ...rest]));
  };
  const addExpression = (
    kind: string,
    name: string | undefined,
    expression: Expression,
    rest: CellValue[] = [],
  ): void => {
    addAffine(kind, name, expression, rest);
    for (const term of expression.abs ?? []) addAffine("abs", undefined, term, [term.weight]);
  };
  const addRatio = (ratio: Ratio, name: string | undefined, limits: CellValue[] = [], kind = "numerator"): void => {
    addExpression(kind, name, ratio.numerator, [ratio.weight, ...limits]);
    addExpression("denominator", name, ratio.denominator);
  };
  const limitsOf = ({ lower, upper }: Constraint): CellValue[] => [lower, lower == null ? (upper ?? "inf") : upper];

  const choice = { sum: "", max: " largest", min: " smallest" }[objective.combine ?? "sum"];
  addExpression(`${sense}imize${choice}`, undefined, objective);
  for (const ratio of objective.ratios ?? []) addRatio(ratio, ratio.name);
  for (const row of constraints) {
    if (row.ratios?.length) addRatio(row.ratios[0], row.name, limitsOf(row));
    else addExpression("constraint", row.name, row, [undefined, ...limitsOf(row)]);
  }
  for (const [name, quantity] of Object.entries(problem.quantities ?? {})) {
    if (quantity.ratios?.length) addRatio(quantity.ratios[0], name, [], "quantity");
    else addExpression("quantity", name, quantity);
  }
  rows.push(
    padded([
      "lower bound",
      undefined,
      ...variables.map(({ lower, type }) => lower ?? (type === "binary" ? undefined : "-inf")),
    ]),
  );
  rows.push(padded(["upper bound", undefined, ...variables.map(({ upper }) => upper)]));
  if (variables.some(isWhole))
    rows.push(padded(["type", undefined, ...variables.map((each) => (isWhole(each) ? each.type : undefined))]));
  return writeCells(rows);
}

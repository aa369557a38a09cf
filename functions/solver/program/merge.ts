import {
  type Affine,
  type Expression,
  forEachTerm,
  type Objective,
  type Ratio,
  ratioName,
  type VariableIndex,
} from "../../model/problem.ts";

/**
 * A sum's ratios, with those over one denominator added up. Apart, each would be relaxed by itself, and the search
 * would have to find out piece by piece that their errors cancel. Undefined if no two share a denominator.
 */
export function mergeRatios({ ratios = [], combine = "sum" }: Objective, index: VariableIndex): Ratio[] | undefined {
  if (combine !== "sum") return undefined;
  const named = ratios.map((ratio, position) => ({ ...ratio, name: ratioName(ratio, position) }));
  const groups = groupsOf(named, ({ denominator }) => fingerprintOf(denominator, index)).flatMap((alike) =>
    alike.length > 1 ? groupsOf(alike, ({ denominator }) => spellingOf(denominator, index)) : [alike],
  );
  if (groups.length === ratios.length) return undefined;
  return groups.map((group) => ({ ...group[0], weight: 1, numerator: weightedSum(group, index) }));
}

function groupsOf(ratios: Ratio[], keyOf: (ratio: Ratio) => string): Ratio[][] {
  const groups = new Map<string, Ratio[]>();
  for (const ratio of ratios) {
    const key = keyOf(ratio);
    if (!groups.get(key)?.push(ratio)) groups.set(key, [ratio]);
  }
  return [...groups.values()];
}

/** Equal for equal expressions, whatever the order of their terms, and far cheaper than their spelling. */
function fingerprintOf(expression: Expression, index: VariableIndex): string {
  let columns = 0;
  let largest = 0;
  forEachTerm(expression, index, (column, value) => {
    columns += column;
    largest = Math.max(largest, Math.abs(value));
  });
  return `${columns} ${largest} ${expression.constant ?? 0}`;
}

function spellingOf(expression: Expression, index: VariableIndex): string {
  const affine = (part: Affine): string => {
    const terms: string[] = [];
    forEachTerm(part, index, (column, value) => terms.push(`${column}:${value}`));
    return `${terms.sort()} ${part.constant ?? 0}`;
  };
  const absolutes = (expression.abs ?? []).map((term) => `${term.weight ?? 1}|${affine(term)}|`);
  return `${affine(expression)} ${absolutes.sort()}`;
}

function weightedSum(ratios: Ratio[], index: VariableIndex): Expression {
  const sum = { coefficients: new Array<number>(index.size).fill(0), constant: 0 };
  for (const { weight = 1, numerator } of ratios) {
    forEachTerm(numerator, index, (column, value) => (sum.coefficients[column] += weight * value));
    sum.constant += weight * (numerator.constant ?? 0);
  }
  const abs = ratios.flatMap(({ weight = 1, numerator }) =>
    (numerator.abs ?? []).map((term) => ({ ...term, weight: weight * (term.weight ?? 1) })),
  );
  return { ...sum, abs };
}

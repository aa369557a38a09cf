// Products that add up to a convex or concave quadratic. It is a sum of squares, and their tangents do far more than
// McCormick's rows.
import { factorsOf } from "../../../expression/squares.ts";
import type { Tally } from "../../../solver/base/tally.ts";
import { charge } from "../../../solver/base/work.ts";
import type { System } from "../../checker/columns.ts";
import type { Form } from "../../checker/forms.ts";
import { toDouble } from "../../checker/numbers.ts";
import { formOf } from "../decimals.ts";
import { splitColumn, type TermProver } from "./term.ts";

type CholeskyRow = [column: number, value: number][];

/** `way · Σ coefficient · product = Σ (root · x)²`, up to rounding. The products are of variables. */
interface Quadratic {
  way: number;
  products: Set<number>;
  roots: CholeskyRow[];
}

export type ConvexProver = TermProver & Quadratic;

/** The factorization is dense. */
const MOST_VARIABLES = 300;

/** A square is cut if its error is this share of the worst one's. */
const WORTHWHILE = 0.02;

/** The form's products of variables, if they are not squares alone, and the problem has a column for all that it takes. */
function quadraticIn(system: System, form: Form, tally: Tally): Quadratic | undefined {
  const isVariable = (column: number): boolean => system.columns[column].kind === "variable";
  const parts = [...form.terms].flatMap(([position, value]) => {
    const column = system.columns[position];
    const isPart = column.kind === "product" && isVariable(column.first) && isVariable(column.second);
    return isPart ? [{ position, first: column.first, second: column.second, value: toDouble(value) }] : [];
  });
  const variables = [...new Set(parts.flatMap(({ first, second }) => [first, second]))];
  const square = parts.find(({ first, second }) => first === second);
  if (!square || parts.every(({ first, second }) => first === second) || variables.length > MOST_VARIABLES)
    return undefined;
  const way = Math.sign(square.value);
  const matrix = variables.map(() => new Float64Array(variables.length));
  for (const { first, second, value } of parts) {
    const [i, j] = [variables.indexOf(first), variables.indexOf(second)];
    matrix[i][j] += (way * value) / 2;
    matrix[j][i] += (way * value) / 2;
  }
  const roots = factorsOf(matrix, { charge: (entries) => charge(tally, entries) })?.map((row) =>
    variables.flatMap((column, k): CholeskyRow => (row[k] ? [[column, row[k]]] : [])),
  );
  const hasColumns = (root: CholeskyRow): boolean =>
    root.every(([a]) => root.every(([b]) => system.productOf(a, b) !== undefined));
  if (!roots?.every(hasColumns)) return undefined;
  return { way, products: new Set(parts.map(({ position }) => position)), roots };
}

/** A root's value at the point, and how far the point's products put its square too low. */
function sagOf(system: System, root: CholeskyRow, point: Float64Array): [value: number, sag: number] {
  let [value, square] = [0, 0];
  for (const [a, left] of root) {
    value += left * point[a];
    for (const [b, right] of root) square += left * right * point[system.productOf(a, b) as number];
  }
  return [value, value * value - square];
}

export function convexProver(system: System, form: Form, name: string, tally: Tally): ConvexProver | undefined {
  const quadratic = quadraticIn(system, form, tally);
  if (!quadratic) return undefined;
  const { roots } = quadratic;
  return {
    ...quadratic,
    refresh() {},
    cut({ ledger, branch }, point) {
      const sags = roots.map((root) => sagOf(system, root, point));
      const worst = Math.max(...sags.map(([, sag]) => sag));
      for (const [k, [value, sag]] of sags.entries())
        if (sag > WORTHWHILE * worst) branch.addCut(`${name} ${k}`, ledger.square(formOf(roots[k], -value)));
      return worst > 0;
    },
    *tighten() {},
    disjunction({ ledger }, point) {
      const swingOf = ([column, value]: CholeskyRow[number]): number =>
        Math.abs(value) * ledger.range(column).reduce((lower, upper) => upper - lower);
      const [column] = roots.flat().reduce((a, b) => (swingOf(b) > swingOf(a) ? b : a));
      return splitColumn(ledger, column, point[column]);
    },
  };
}

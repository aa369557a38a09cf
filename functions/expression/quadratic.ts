// A quadratic as squares of linear forms, where it is convex or concave. Each square is then cut on its own; as
// products, a covariance matrix would need branching on every pair of its variables.

import type { GraphBuilder } from "./builder.ts";
import { DisjointSets } from "./disjoint-sets.ts";
import { exactSum } from "./exact.ts";
import { columnForm, type Form, scaled, sumOf } from "./form.ts";
import { powerOf } from "./functions/power.ts";
import { productOf } from "./functions/product.ts";
import { SIDES } from "./interval.ts";
import { factorsOf } from "./squares.ts";

/** `coefficient · first · second`, by columns. */
export type Entry = [first: number, second: number, coefficient: number];

/** Stands for the number 1 in an entry. */
export const ONE = -1;

/** Factoring takes the cube of this many columns in steps, and cannot yield. */
const MOST_COLUMNS = 1200;

/** Rounded data leaves a covariance matrix slightly indefinite. These shares of its diagonal are added to try again. */
const SHIFTS = [0, 1e-8, 1e-6, 1e-4, 1e-2];

/** The work of sorting one entry into its block and its matrix. */
const ENTRY = 150;

/** With one entry for each pair of columns. */
export function collected(entries: Entry[]): Entry[] {
  const byPair = new Map<number, Entry>();
  for (const [i, j, value] of entries) {
    const pair = Math.min(i, j) * 2 ** 26 + Math.max(i, j);
    byPair.set(pair, [i, j, exactSum(byPair.get(pair)?.[2] ?? 0, value)]);
  }
  return [...byPair.values()].filter(([, , value]) => value !== 0);
}

export function quadraticOf(graph: GraphBuilder, entries: Entry[]): Form {
  const square = (form: Form, weight: number): Form => scaled(powerOf(graph, form, 2), weight);
  const asSquares = (block: Entry[]): Form[] | undefined => {
    const diagonal = block.filter(([first, second]) => first === second);
    if (!diagonal.length || block.length === diagonal.length) return undefined;
    const sign = Math.sign(diagonal[0][2]);
    for (const shift of SHIFTS) {
      const forms = factorize(graph, signed(block, sign, shift));
      const taken = shift ? diagonal : [];
      if (forms)
        return [
          ...forms.map((form) => square(form, sign)),
          ...taken.map(([j, , value]) => square(columnForm(j), -shift * value)),
        ];
    }
    return undefined;
  };
  const asProducts = (block: Entry[]): Form[] =>
    block.map(([first, second, value]) => scaled(productOf(graph, columnForm(first), columnForm(second)), value));
  return sumOf(blocksOf(entries).flatMap((block) => asSquares(block) ?? asProducts(block)));
}

/** Forms whose squares add up to the entries, if there are any. */
export function squaresOf(graph: GraphBuilder, entries: Entry[]): Form[] | undefined {
  const blocks = blocksOf(entries).map((block) => factorize(graph, block));
  return blocks.includes(undefined) ? undefined : (blocks as Form[][]).flat();
}

/** Whether each block of the entries is convex or concave. */
export function isSemidefinite(graph: GraphBuilder, entries: Entry[]): boolean {
  return blocksOf(entries).every((block) => SIDES.some((sign) => factorize(graph, signed(block, sign))));
}

/** The entries times `sign`, with the diagonal enlarged by the share `shift`. */
function signed(entries: Entry[], sign: number, shift = 0): Entry[] {
  return entries.map(([i, j, value]) => [i, j, sign * value * (i === j ? 1 + shift : 1)]);
}

/** Groups of entries that share no column. */
function blocksOf(entries: Entry[]): Entry[][] {
  const sets = new DisjointSets();
  for (const [first, second] of entries) sets.join(first - ONE, second - ONE);
  const rootOf = (column: number): number => sets.rootOf(column - ONE);
  const blocks = new Map<number, Entry[]>();
  for (const entry of entries) if (!blocks.get(rootOf(entry[0]))?.push(entry)) blocks.set(rootOf(entry[0]), [entry]);
  return [...blocks.values()];
}

function factorize(graph: GraphBuilder, entries: Entry[]): Form[] | undefined {
  const members = [...new Set(entries.flatMap((entry) => entry.slice(0, 2)))];
  const n = members.length;
  graph.setting.charge(ENTRY * entries.length);
  if (n > MOST_COLUMNS || entries.filter(([first, second]) => first === second).length < n) return undefined;
  const positions = new Map(members.map((column, position) => [column, position]));
  const matrix = members.map(() => new Float64Array(n));
  for (const [first, second, value] of entries) {
    const [i, j] = [positions.get(first) as number, positions.get(second) as number];
    const earlier = i === j ? matrix[i][j] : 2 * matrix[i][j];
    matrix[i][j] = matrix[j][i] = exactSum(earlier, value) / (i === j ? 1 : 2);
  }
  return factorsOf(matrix, graph.setting)?.map((row) => {
    const own = [...members.keys()].filter((j) => row[j] !== 0 && members[j] !== ONE);
    return {
      index: own.map((j) => members[j]),
      value: own.map((j) => row[j]),
      constant: row[members.indexOf(ONE)] ?? 0,
    };
  });
}

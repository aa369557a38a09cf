// A block of variables that shares no row with those of the objective needs only some feasible point. Once it is fixed
// there, its curved terms no longer make the whole program a general one.

import { DisjointSets } from "../../expression/disjoint-sets.ts";
import { columnOf, inputsOf } from "../../expression/graph.ts";
import { clamp } from "../../expression/interval.ts";
import { variablesOf } from "../../model/evaluation/fractions.ts";
import { holdsAt } from "../../model/evaluation/judge.ts";
import type { Tally } from "../base/tally.ts";
import { copyBox, forEachEntry, type Vector } from "../base/vector.ts";
import { charge } from "../base/work.ts";
import { complete } from "../relaxation/point.ts";
import type { Program } from "../relaxation/program.ts";
import type { Mapping, Reformulation, Root } from "./reformulation.ts";

/** The columns of the blocks that are fixed, with their values. */
type Fixing = [column: number, value: number][];

/** The points that are tried, from each variable's range. */
const GUESSES: ((lower: number, upper: number) => number)[] = [
  (lower, upper) => clamp(0, lower, upper),
  (lower, upper) => (lower + upper) / 2,
  (lower, upper) => clamp(1, lower, upper),
  (lower) => lower,
  (_, upper) => upper,
];

function blocksOf({ rows, derived, terms, handlers }: Program, tally: Tally): DisjointSets {
  const blocks = new DisjointSets();
  const join = (columns: readonly number[]): void => {
    for (const j of columns) blocks.join(columns[0], j);
  };
  for (const { terms: entries } of rows) {
    const first = firstColumnOf(entries);
    forEachEntry(entries, (j) => blocks.join(first, j));
    charge(tally, entries.index.length);
  }
  for (const part of derived) join([columnOf(part), ...inputsOf(part)]);
  for (const { columns, indicator } of [...terms, ...handlers])
    join(indicator ? [indicator.column, ...columns] : columns);
  return blocks;
}

function detect(program: Program, _: Root, tally: Tally): Fixing | undefined {
  const { problem, index, innerCurves, variableCount, lower, upper } = program;
  if (!innerCurves.length) return undefined;
  const blocks = blocksOf(program, tally);
  const attached = new Set(variablesOf(problem.objective, index).map((j) => blocks.rootOf(j)));
  const open = new Set(innerCurves.map(({ result }) => blocks.rootOf(result)).filter((block) => !attached.has(block)));
  const fixing: Fixing = [];
  for (const guess of GUESSES) {
    if (!open.size) break;
    const point = complete(
      program,
      lower.slice(0, variableCount).map((least, j) => guess(least, upper[j])),
    );
    const columns = [...point.keys()].filter((j) => open.has(blocks.rootOf(j)));
    const failed = new Set(columns.filter((j) => !Number.isFinite(point[j])).map((j) => blocks.rootOf(j)));
    const check = (source: number | undefined, column: number): void => {
      const [row, block] = [problem.constraints?.[source ?? -1], blocks.rootOf(column)];
      if (row && open.has(block) && !holdsAt(problem, row, { index, values: point }, 0)) failed.add(block);
    };
    for (const { source, terms } of program.rows) check(source, firstColumnOf(terms));
    for (const { source, columns: own } of program.handlers) check(source, own[0]);
    for (const j of columns) if (!failed.has(blocks.rootOf(j))) fixing.push([j, point[j]]);
    for (const block of open) if (!failed.has(block)) open.delete(block);
  }
  return fixing.length ? fixing : undefined;
}

/** −1 for a row that has none. */
function firstColumnOf({ index, value }: Vector): number {
  for (let k = 0; k < index.length; k++) if (value[k]) return index[k];
  return -1;
}

function apply(original: Program, fixing: Fixing): { program: Program; mapping: Mapping } {
  const values = new Map(fixing);
  const [box, declared] = [copyBox(original), copyBox(original.declared)];
  for (const [j, value] of fixing)
    for (const { lower, upper } of [box, declared]) lower[j] = upper[j] = j < original.variableCount ? value : 0;
  const kept = <Item>(items: readonly Item[], columnIn: (item: Item) => number): Item[] =>
    items.filter((item) => !values.has(columnIn(item)));
  const variables = original.problem.variables.map((variable, j) =>
    values.has(j) ? { name: variable.name, type: variable.type, lower: values.get(j), upper: values.get(j) } : variable,
  );
  const program: Program = {
    ...original,
    ...box,
    declared,
    problem: { ...original.problem, variables },
    integers: kept(original.integers, (j) => j),
    listed: kept(original.listed, ({ column }) => column),
    rows: kept(original.rows, ({ terms }) => firstColumnOf(terms)),
    definitions: kept(original.definitions, columnOf),
    terms: kept(original.terms, columnOf),
    innerCurves: kept(original.innerCurves, columnOf),
    derived: kept(original.derived, columnOf),
    handlers: kept(original.handlers, ({ columns }) => columns[0]),
    poles: kept(original.poles, ({ column }) => column),
  };
  const fromOriginal = (given: readonly number[]): number[] => given.map((value, j) => values.get(j) ?? value);
  return { program, mapping: { toOriginal: (point) => point, fromOriginal } };
}

export const detachment: Reformulation<Fixing> = { name: "detachment", stage: "start", detect, apply };

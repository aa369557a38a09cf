import { constantForm, sumOf } from "../../expression/form.ts";
import type { Box } from "../../expression/interval.ts";
import { powerOfTwo } from "../../expression/rounding.ts";
import { graphOf } from "../../model/graph/index.ts";
import { boundsOf, indexVariables, isWhole, type Problem } from "../../model/problem.ts";
import type { Tally } from "../base/tally.ts";
import type { Vector } from "../base/vector.ts";
import { copyBox, largestTerm, vectorOf } from "../base/vector.ts";
import { charge } from "../base/work.ts";
import { Columns } from "./columns.ts";
import { Listed } from "./constraints/listed.ts";
import { RatioLimit } from "./constraints/ratio-limit.ts";
import type { TermHandler } from "./handler.ts";
import { shrinkBigMs } from "./integers/big-m.ts";
import { integerPartOf } from "./integers/exact-rows.ts";
import { roundRow, stepOf, stepsOf } from "./integers/lattice.ts";
import { markLocks } from "./locks.ts";
import { polesOf } from "./poles.ts";
import type { LinearRow, Program, ProgramPole } from "./program.ts";
import { boundDefinitions, findFloors } from "./ranges/definitions.ts";
import { propagateRoot } from "./ranges/propagation.ts";
import { claimRatioRows, draftRows } from "./rows.ts";
import { naturalScales } from "./scale.ts";
import { structureOf } from "./structure.ts";
import { withCaptures } from "./terms/capture.ts";

interface Hints {
  /** A point of interest, whose variables may be far larger than the rows and bounds suggest. */
  sample?: readonly number[];
  /** Keep each ratio and absolute value as it was typed, with columns of its own. */
  isLiteral?: boolean;
}

/** An entry of a sparse vector costs as much as this many of a dense one. */
const SPARSE_ENTRY = 8;

export function compile(problem: Problem, tally: Tally, { sample = [], isLiteral = false }: Hints = {}): Program {
  const program = stated(problem, tally, isLiteral);
  const { rows, scale, integers } = program;
  if (integers.length) for (const row of rows) roundRow(row, program.steps);
  propagateRoot(program, tally);
  shrinkBigMs(program);
  scale.set(naturalScales(program, sample));
  for (const row of rows) row.unit = powerOfTwo(largestTerm(row.terms, scale));
  for (const handler of program.handlers) if (handler instanceof RatioLimit) fitRatioLimit(program, handler);
  program.poles.push(...polesOf(program));
  boundDefinitions(program, tally);
  findFloors(program, tally);
  propagateRoot(program, tally, { forwardOnly: true });
  markLocks(program);
  charge(tally, 300 * scale.length);
  return program;
}

/** The program's columns, rows and terms, before anything is known of their ranges and sizes. */
function stated(problem: Problem, tally: Tally, isLiteral: boolean): Program & { poles: ProgramPole[] } {
  const { variables, constraints = [] } = problem;
  const index = indexVariables(problem);
  const graph = graphOf(problem, index, { charge: (entries) => charge(tally, entries), isLiteral });
  const columns = new Columns(problem, graph, index, tally);
  const [rest, captured] = isLiteral
    ? [graph.objective, constantForm(0)]
    : withCaptures(columns, graph.objective, tally);
  claimRatioRows(columns, problem);
  columns.addCalls();
  const form = sumOf([columns.formOf(rest), captured]);
  const drafted = draftRows(columns, problem);
  const spare = columns.newColumn();
  const width = columns.close();

  const { derived, definitionOf } = columns;
  const definitions = derived.filter((part) => "terms" in part);
  const terms = derived.filter((part): part is TermHandler => !("terms" in part));
  const integers = variables.flatMap((variable, column) => (isWhole(variable) ? [column] : []));
  const listed = variables.flatMap((variable, column) => (variable.values ? [new Listed(column, variable)] : []));
  const conditions = drafted.conditions.map((make) => make());
  const rows = drafted.linear.map(({ source, affine, form: own, limits: [lower, upper] }): LinearRow => {
    const vector = columns.vectorOf(affine, own);
    const integerPart = integers.length ? integerPartOf(problem, constraints[source], vector, own.constant) : undefined;
    return { source, terms: vector, lower, upper, integerPart };
  });
  const declared = declaredBox(problem, width);
  declared.lower[spare] = declared.upper[spare] = 0;
  const handlers = [...drafted.ratioLimits, ...conditions, ...listed];
  const objective = columns.vectorOf({}, form);
  const entriesIn = (sums: readonly { terms: Vector }[]): number =>
    sums.reduce((count, { terms: { index: own } }) => count + Math.min(width, SPARSE_ENTRY * own.length), 0);
  return {
    ...copyBox(declared),
    problem,
    graph,
    index,
    sense: problem.sense === "min" ? 1 : -1,
    variableCount: variables.length,
    declared,
    scale: new Float64Array(width).fill(1),
    steps: stepsOf(width, integers, derived),
    locks: new Uint8Array(width),
    integers,
    listed,
    constant: form.constant,
    objective,
    rows,
    definitions,
    definitionOf,
    terms,
    derived,
    entries: { rows: entriesIn(rows), definitions: entriesIn(definitions) },
    handlers,
    poles: [],
    ...structureOf({ variableCount: variables.length, objective, rows, derived, terms, handlers }),
    spare,
  };
}

function declaredBox({ variables }: Problem, width: number): Box {
  const box = { lower: new Float64Array(width).fill(-Infinity), upper: new Float64Array(width).fill(Infinity) };
  variables.forEach((variable, column) => {
    const [lower, upper] = boundsOf(variable);
    box.lower[column] = isWhole(variable) ? Math.ceil(lower) + 0 : lower;
    box.upper[column] = isWhole(variable) ? Math.floor(upper) + 0 : upper;
  });
  return box;
}

function fitRatioLimit({ problem, scale, steps }: Program, handler: RatioLimit): void {
  const { numerator, denominator, limits, source } = handler;
  handler.unit = scale[numerator] / scale[denominator];
  const strict = problem.constraints?.[source].strict;
  for (const [end, side] of (["lower", "upper"] as const).entries())
    if ((strict === side || strict === "both") && Number.isFinite(limits[end]))
      handler.margins[end] = stepOf(vectorOf([numerator, 1], [denominator, limits[end]]), 0, steps);
}

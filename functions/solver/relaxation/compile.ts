import { constantForm, type Form, scaled, sumOf } from "../../expression/form.ts";
import { boundsOf, indexVariables, isWhole, type Problem } from "../../model/problem.ts";
import { type Box, copyBox, largestTerm, powerOfTwo, vectorOf } from "../base/vector.ts";
import { charge, type Tally } from "../base/work.ts";
import { Builder } from "./builder.ts";
import { Listed } from "./constraints/listed.ts";
import type { RatioLimit } from "./constraints/ratio-limit.ts";
import { apart } from "./expressions.ts";
import type { Term } from "./handler.ts";
import { shrinkBigMs } from "./integers/big-m.ts";
import { integerPartOf } from "./integers/exact-rows.ts";
import { roundRow, stepOf, stepsOf } from "./integers/lattice.ts";
import { markLocks } from "./locks.ts";
import { polesOf } from "./poles.ts";
import type { LinearRow, Program, ProgramPole, RatioSum } from "./program.ts";
import { boundDefinitions, findFloors } from "./ranges/definitions.ts";
import { propagateRoot } from "./ranges/propagation.ts";
import { draftRows } from "./rows.ts";
import { naturalScales } from "./scale.ts";
import { withCaptures } from "./terms/capture.ts";
import type { Extreme } from "./terms/extreme.ts";
import { TERM_MAKERS } from "./terms/index.ts";
import { type Ratio, ratioOf } from "./terms/ratio/ratio.ts";

interface Hints {
  /** A point of interest, whose variables may be far larger than the rows and bounds suggest. */
  sample?: readonly number[];
  /** Keep each ratio and absolute value as it was typed, with columns of its own. */
  isLiteral?: boolean;
}

export function compile(problem: Problem, tally: Tally, { sample = [], isLiteral = false }: Hints = {}): Program {
  const program = stated(problem, tally, isLiteral);
  const { rows, scale, integers, declared } = program;
  if (integers.length) for (const row of rows) roundRow(row, program.steps);
  propagateRoot(program, tally);
  shrinkBigMs(
    rows,
    program,
    integers.filter((j) => declared.lower[j] === 0 && declared.upper[j] === 1),
  );
  scale.set(naturalScales(program, program, sample));
  for (const row of rows) row.unit = powerOfTwo(largestTerm(row.terms, scale));
  for (const handler of program.ratioLimits) fitRatioLimit(program, handler);
  program.poles.push(...polesOf(program));
  boundDefinitions(program, tally);
  findFloors(program, tally);
  propagateRoot(program, tally, { forwardOnly: true });
  markLocks(program);
  charge(tally, 300 * scale.length);
  return program;
}

type Stated = Program & Parameters<typeof naturalScales>[1] & { ratioLimits: RatioLimit[]; poles: ProgramPole[] };

/** The program's columns, rows and terms, before anything is known of their ranges and sizes. */
function stated(problem: Problem, tally: Tally, isLiteral: boolean): Stated {
  const { variables, constraints = [] } = problem;
  const index = indexVariables(problem);
  const builder = new Builder(problem, index, tally, isLiteral);
  const { form, linear, results, combine } = draftObjective(builder, problem);
  const drafted = draftRows(builder, problem);
  const spare = builder.newColumn();
  const width = builder.close();

  const { derived } = builder;
  const definitions = derived.filter((part) => "terms" in part);
  const terms = derived.filter((part): part is Term => !("terms" in part));
  const integers = variables.flatMap((variable, column) => (isWhole(variable) ? [column] : []));
  const listed = variables.flatMap(({ values }, column) =>
    values
      ? [
          new Listed(
            column,
            values.filter((value) => Number.isInteger(value) || !isWhole(variables[column])),
          ),
        ]
      : [],
  );
  const conditions = drafted.conditions.map((make) => make());
  const rows = drafted.linear.map(({ source, affine, form: own, limits: [lower, upper] }): LinearRow => {
    const vector = builder.vectorOf(affine, own);
    const integerPart = integers.length ? integerPartOf(problem, constraints[source], vector, own.constant) : undefined;
    return { source, terms: vector, lower, upper, integerPart };
  });
  const declared = declaredBox(problem, width);
  declared.lower[spare] = declared.upper[spare] = 0;
  const ratios = terms.filter(({ result }) => results.has(result)) as Ratio[];
  const extreme = terms.find((term) => term.isPiecewiseLinear && results.has(term.args[0])) as Extreme | undefined;
  // The published methods see for themselves whether the other terms are in their class.
  const isRatioSum =
    isLiteral ||
    terms.every((term) => term.isPiecewiseLinear || (results.has(term.result) && !builder.reused.has(term.result)));
  return {
    ...copyBox(declared),
    problem,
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
    objective: builder.vectorOf({}, form),
    rows,
    definitions,
    definitionOf: new Map(definitions.map((definition) => [definition.column, definition])),
    terms,
    derived,
    handlers: [...drafted.ratioLimits, ...conditions, ...listed],
    ratioLimits: drafted.ratioLimits,
    conditionalRows: conditions.map(({ row }) => row),
    poles: [],
    ratioSum: isRatioSum ? { linear: builder.vectorOf({}, linear), ratios, combine, extreme } : undefined,
    spare,
  };
}

interface DraftedObjective {
  form: Form;
  linear: Form;
  /** The columns of its own ratios. */
  results: Set<number>;
  combine: RatioSum["combine"];
}

/** Maximizing the largest ratio is minimizing the smallest of their negatives. */
function draftObjective(builder: Builder, { objective, sense }: Problem): DraftedObjective {
  const sign = sense === "min" ? 1 : -1;
  const [quotients, rest] = apart(builder, objective, (position) => `ratio ${position + 1}`);
  const signed = quotients.map((quotient) => ({ ...quotient, numerator: scaled(quotient.numerator, sign) }));
  const mayGroup = (objective.combine ?? "sum") === "sum" && !builder.isLiteral;
  const [single, grouped] = mayGroup ? withCaptures(builder, signed) : [signed, constantForm(0)];
  const linear = sumOf([scaled(rest, sign), grouped]);
  const forms = single.map(({ numerator, denominator, name }) => ratioOf(builder, numerator, denominator, name));
  const results = new Set(forms.map(({ index }) => index[0]));
  const isSum = (objective.combine ?? "sum") === "sum" || results.size < 2;
  const combine = isSum ? "sum" : (objective.combine === "max") === (sense === "min") ? "max" : "min";
  const joined = combine === "sum" ? forms.slice(0, results.size) : [TERM_MAKERS[combine](builder, forms, 1)];
  return { form: sumOf([linear, ...joined]), linear, results, combine };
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

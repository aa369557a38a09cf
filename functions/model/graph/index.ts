import type { GraphSetting } from "../../expression/builder.ts";
import { GraphBuilder } from "../../expression/builder.ts";
import type { Form } from "../../expression/form.ts";
import { constantForm, sumOf } from "../../expression/form.ts";
import { FUNCTIONS } from "../../expression/functions/index.ts";
import { ratioOf } from "../../expression/functions/ratio.ts";
import type { Graph, Indicator } from "../../expression/graph.ts";
import { isPiecewiseLinear } from "../../expression/graph.ts";
import { clamp } from "../../expression/interval.ts";
import type { Constraint, Objective, Problem, VariableIndex } from "../problem.ts";
import { boundsOf, isBinary, ratioName, rowName } from "../problem.ts";
import { isConstant } from "../summary.ts";
import type { OpenRatio } from "./reader.ts";
import { ExpressionReader, loneRatio, timesApart } from "./reader.ts";
/** A problem's objective and rows, as forms over one graph. */
export interface ProblemGraph extends Graph {
  /** To be minimized. Each ratio at its top has the weight 1, and so has the largest or smallest of several. */
  readonly objective: Form;
  /** A row that is affine and has no condition has no form: its coefficients stay where they are. */
  readonly rows: readonly (Form | undefined)[];
}

export function indicatorOf({ when }: Constraint, index: VariableIndex): Indicator | undefined {
  return when && { column: index.get(when.variable) as number, value: when.value };
}

export function graphOf(
  problem: Problem,
  index: VariableIndex,
  { charge, isLiteral = false }: Pick<GraphSetting, "charge"> & Partial<GraphSetting>,
): ProblemGraph {
  const { variables, constraints = [] } = problem;
  const graph = new GraphBuilder({
    variableCount: variables.length,
    isBinary: (j) => isBinary(variables[j]),
    usualValue: (j) => clamp(0, ...boundsOf(variables[j])),
    charge,
    isLiteral,
  });
  const reader = new ExpressionReader(graph, index);
  const objective = objectiveOf(graph, reader, problem);
  const rows = new Array<Form | undefined>(constraints.length).fill(undefined);
  // Rows with a condition come last, so that they share the nodes that are defined everywhere.
  for (const isConditional of [false, true])
    constraints.forEach((row, position) => {
      if (Boolean(row.when) !== isConditional || (!row.when && isConstant({ ...row, coefficients: undefined }))) return;
      graph.place = rowName(row, position);
      graph.indicator = indicatorOf(row, index);
      const parts = reader.apart(row);
      const [{ numerator, denominator } = {}] = loneRatio(parts) ? parts.ratios : [];
      rows[position] =
        numerator && denominator ? sumOf([parts.rest, ratioOf(graph, numerator, denominator)]) : reader.together(parts);
    });
  return { variableCount: variables.length, nodes: graph.nodes, objective, rows };
}

/** The largest or smallest of some parts, where that is all that is curved in an objective; and the rest of it. */
function extremeIn(
  objective: Objective,
): { name: "max" | "min"; weight: number; parts: Objective[]; rest: Objective } | undefined {
  const { combine = "sum", ratios = [], terms: [term, ...others] = [] } = objective;
  if (combine !== "sum" && ratios.length)
    return {
      name: combine,
      weight: 1,
      parts: ratios.map((ratio) => ({ ratios: [ratio] })),
      rest: { ...objective, ratios: [] },
    };
  if (ratios.length || others.length || !(term?.function === "max" || term?.function === "min")) return undefined;
  return { name: term.function, weight: term.weight ?? 1, parts: term.arguments, rest: { ...objective, terms: [] } };
}

/** Maximizing the largest of some ratios is minimizing the smallest of their negatives. */
function objectiveOf(graph: GraphBuilder, reader: ExpressionReader, problem: Problem): Form {
  const sign = problem.sense === "min" ? 1 : -1;
  const ratios = problem.objective.ratios?.map((ratio, position) => ({ ...ratio, name: ratioName(ratio, position) }));
  const objective = { ...problem.objective, ratios };
  const nodeOf = ({ numerator, denominator, name }: OpenRatio): Form => ratioOf(graph, numerator, denominator, name);
  const extreme = extremeIn(objective);
  const own = timesApart(reader.apart(extreme?.rest ?? objective), sign);
  if (!extreme) return sumOf([own.rest, ...own.ratios.map(nodeOf)]);

  const factor = sign * extreme.weight;
  const parts = extreme.parts.map((part) => timesApart(reader.apart(part), factor));
  const lone = parts.map((part) =>
    part.ratios.length ? loneRatio(part) : { numerator: part.rest, denominator: constantForm(1) },
  );
  const isLinear = (ratio: OpenRatio | undefined): ratio is OpenRatio =>
    ratio !== undefined && [ratio.numerator, ratio.denominator].every(({ index }) => isPiecewiseLinear(graph, index));
  const isFractional = parts.some((part) => part.ratios.length) && lone.every(isLinear);
  const forms = isFractional ? lone.map(nodeOf) : parts.map((part) => reader.together(part));
  const name = (extreme.name === "max") === factor > 0 ? "max" : "min";
  return sumOf([reader.together(own), FUNCTIONS[name].build(graph, forms, 1)]);
}

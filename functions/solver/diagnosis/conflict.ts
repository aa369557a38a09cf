import { boundsOf, isWhole, type Problem } from "../../model/problem.ts";
import type { Steps } from "../base/steps.ts";
import { LP_TOLERANCE } from "../base/tolerances.ts";
import { ZERO } from "../base/vector.ts";
import { Auto } from "../methods/auto/auto.ts";
import { compile } from "../relaxation/compile.ts";
import type { Program } from "../relaxation/program.ts";
import { RegionLp } from "../relaxation/region-lp.ts";
import { explore } from "../search/explore.ts";
import type { Context } from "../search/method.ts";
import { provedBoundOf, type Search, startSearch } from "../search/search.ts";
import { DIAGNOSIS } from "./index.ts";

type Cause = NonNullable<Search["conflict"]>["cause"];

/** A row, by its position, or one side of a variable's bounds. */
type Suspect = number | { variable: string; side: "lower" | "upper" };

/** The work that reducing a conflict may take, and the nodes that one trial may. */
const MOST_WORK = 5;
const TRIAL_NODES = 2000;

/** Finds an irreducible infeasible subsystem of the rows and bounds. */
export function* explainInfeasibility(context: Context): Steps {
  const { program, search, tally } = context;
  const deadline = tally.work + MOST_WORK;
  const all = everyMember(program.problem);
  const bounds = all.filter((member) => typeof member !== "number");
  let members = all;
  let cause: Cause;
  const record = (irreducible: boolean): void => {
    const rows = members.filter((member) => typeof member === "number");
    search.conflict = { rows, bounds: members.filter((member) => typeof member !== "number"), cause, irreducible };
  };

  /** A deletion filter, in blocks that halve so that a few culprits among many are found in few trials. */
  function* filter(): Steps {
    record(false);
    for (let block = Math.ceil(members.length / 2); block >= 1; block = block > 1 ? Math.ceil(block / 2) : 0)
      for (let start = 0; start < members.length && tally.work <= deadline; ) {
        const rest = members.toSpliced(start, block);
        if ((yield* trial(context, rest, cause)) === "infeasible") members = rest;
        else start += block;
        record(false);
      }
  }

  const suspects = yield* farkasSupport(context, members);
  if (suspects && (yield* trial(context, suspects, "rows")) === "infeasible") [members, cause] = [suspects, "rows"];
  else cause = yield* causeOf(context, members);
  yield* filter();

  // That the others can hold without any one is said of the real model, with its integer values and all its bounds.
  for (let k = 0; k < members.length; k++) {
    const member = members[k];
    const rest = [...members.filter((each) => typeof each === "number"), ...bounds].filter((each) => each !== member);
    const outcome = tally.work > deadline ? "unknown" : yield* trial(context, rest, "whole");
    if (outcome === "feasible") continue;
    if (outcome === "unknown" || typeof member !== "number") return;
    [members, cause, k] = [rest, yield* causeOf(context, rest), -1];
    yield* filter();
  }
  record(true);
}

/** The least that it takes for the members to conflict. "unclear" is integrality or poles, or neither. */
function* causeOf(context: Context, members: Suspect[]): Steps<Cause> {
  const { program } = context;
  const hasSteps = program.integers.length + program.listed.length > 0;
  if (!hasSteps && !hasDomain(program)) return "rows";
  const byRows = yield* trial(context, members, "rows");
  if (byRows === "infeasible") return "rows";
  if (!hasDomain(program)) return "whole";
  const byIntegers = hasSteps ? yield* trial(context, members, "whole") : byRows;
  return byIntegers === "infeasible" ? "whole" : byIntegers === "feasible" ? "poles" : "unclear";
}

/** Whether the objective may be undefined anywhere. */
function hasDomain({ problem: { objective }, terms }: Program): boolean {
  return Boolean(
    objective.ratios?.length || (objective.terms?.length && terms.some(({ operator }) => operator.isPartial)),
  );
}

/** That a binary variable lies within 0 and 1 goes without saying, and holds in every trial. */
function everyMember({ constraints = [], variables }: Problem): Suspect[] {
  const bounds = variables.flatMap((variable) =>
    (["lower", "upper"] as const)
      .filter((_, side) => boundsOf(variable)[side] !== boundsOf({ name: "", type: variable.type })[side])
      .map((side) => ({ variable: variable.name, side })),
  );
  return [...constraints.keys(), ...bounds];
}

/** The members that the proof of the LP's infeasibility makes use of. */
function* farkasSupport(context: Context, members: Suspect[]): Steps<Suspect[] | undefined> {
  const { program } = context;
  const lp = new RegionLp(context, program, program.declared);
  const sources = new Map(program.rows.map(({ source }, position) => [lp.rows[position], source]));
  const answer = yield* lp.minimize(ZERO);
  lp.dispose();
  if (answer.status !== "infeasible" || !answer.duals) return undefined;
  const { rows, reducedCosts } = answer.duals;
  const used = new Set(rows.map((row) => sources.get(row)));
  return members.filter((member) => {
    if (typeof member === "number") return used.has(member);
    const column = program.index.get(member.variable) as number;
    return (member.side === "lower" ? 1 : -1) * reducedCosts[column] * program.scale[column] > LP_TOLERANCE;
  });
}

/** Searches for any point that meets the members. */
function* trial(context: Context, members: Suspect[], cause: Cause): Steps<"feasible" | "infeasible" | "unknown"> {
  const proof = provedBoundOf(context.search) < Infinity ? "any" : "duals";
  const search = startSearch({ proof });
  const program = compile(subproblem(context.program, members, cause), context.tally);
  const others = new Set(context.models);
  const own = { ...context, program, search };
  for (const _ of explore(own, new Auto(own, DIAGNOSIS))) {
    if (search.incumbent || search.tally.nodes > TRIAL_NODES) break;
    yield "lp";
  }
  for (const model of context.models) if (!others.has(model)) model.dispose();
  if (search.incumbent) return "feasible";
  return search.stuck || search.current || search.open.length ? "unknown" : "infeasible";
}

/** The problem with these members alone. "whole" drops the objective's domain, and "rows" integrality too. */
function subproblem({ problem, index }: Program, members: Suspect[], cause: Cause): Problem {
  const indicators = new Set(problem.constraints?.map(({ when }) => when?.variable));
  const variables = problem.variables.map((variable) => ({
    name: variable.name,
    lower: variable.type === "binary" ? 0 : null,
    upper: variable.type === "binary" ? 1 : null,
    type: indicators.has(variable.name)
      ? ("binary" as const)
      : cause !== "rows" && isWhole(variable)
        ? ("integer" as const)
        : undefined,
    values: cause === "rows" ? undefined : variable.values,
  }));
  const constraints = [];
  for (const member of members) {
    if (typeof member === "number") constraints.push(problem.constraints?.[member] ?? {});
    else {
      const column = index.get(member.variable) as number;
      variables[column][member.side] = boundsOf(problem.variables[column])[member.side === "lower" ? 0 : 1];
    }
  }
  // As a row without limits, an expression rules out the points at which it is undefined, and asks nothing else.
  const { ratios = [], terms } = cause === "rows" || cause === "whole" ? {} : problem.objective;
  for (const ratio of ratios) constraints.push({ ratios: [{ ...ratio, numerator: { terms: ratio.numerator.terms } }] });
  if (terms) constraints.push({ terms });
  return { sense: "min", variables, objective: {}, constraints };
}

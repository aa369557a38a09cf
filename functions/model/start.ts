// A plan to set out from: its checks, and what it comes to.
import { expressionValue } from "./evaluate.ts";
import { holdsAt, isAllowed, judge } from "./evaluation/judge.ts";
import { indexVariables, type Objective, type Problem, rowName, type Start, type VariableIndex } from "./problem.ts";
import type { Result } from "./result.ts";
import { describeValue, Faults, isRecord, pathTo } from "./shape.ts";
import { didYouMean, quote } from "./wording.ts";

export function unknownInStart(name: string, index: VariableIndex): string {
  const member = [...index.keys()].find((each) => each.startsWith(`${name}[`));
  const hint = member ? ` Give each member its own value, as ${quote(member)}.` : didYouMean(name, index.keys());
  const [example] = index.keys();
  return `No variable is named ${quote(name)}.${hint || ` Leave it out, or write a name such as ${quote(example)}.`}`;
}

/** Throws an `InputError` for an unknown name, and for a value that is no number. */
export function checkStart(problem: Problem, start: unknown, path = "options.start"): void {
  if (start === undefined) return;
  const [faults, index] = [new Faults(), indexVariables(problem)];
  if (!isRecord(start))
    faults.add(path, `Write numbers by variable name, such as a result's solution, not ${describeValue(start)}.`);
  for (const [name, value] of isRecord(start) ? Object.entries(start) : []) {
    if (!index.has(name)) faults.add(pathTo(path, name), unknownInStart(name, index));
    else if (!Number.isFinite(value))
      faults.add(pathTo(path, name), `Write a finite number, not ${describeValue(value)}, or leave the name out.`);
  }
  faults.throwAny();
}

/** A value or null for each variable. The plan may be another problem's, so its other names are dropped. */
export function valuesOf({ variables }: Problem, plan: Start): (number | null)[] {
  return variables.map(({ name }) => (Object.hasOwn(plan, name) ? plan[name] + 0 : null));
}

/** Null unless the plan gives every variable a value. A row holds if it does to `share`, as for `judge`. */
export function judgeStart(problem: Problem, plan: Start, share: number): Result["start"] {
  const { variables, objective, constraints = [], quantities = {} } = problem;
  const values = valuesOf(problem, plan);
  if (!values.every((value) => value !== null)) return null;
  const point = { index: indexVariables(problem), values };
  const valueOfPart = (part: Objective): number | null => {
    const value = expressionValue(part, point);
    return Number.isFinite(value) ? value + 0 : null;
  };
  const broken = [
    ...constraints.flatMap((row, position) => (holdsAt(problem, row, point, share) ? [] : rowName(row, position))),
    ...variables.flatMap((variable, position) => (isAllowed(variable, values[position]) ? [] : variable.name)),
  ];
  return {
    objective: valueOfPart(objective),
    isFeasible: !broken.length && !Number.isNaN(judge(problem, point, share)),
    broken,
    quantities: Object.fromEntries(Object.entries(quantities).map(([name, each]) => [name, valueOfPart(each)])),
  };
}

// The nearest double to a number may mean another one: see `faithfulDouble`. That is harmless wherever rounding is
// allowed for. Where the last digit decides, the number is spelled by a neighbouring double.

import { FUNCTIONS } from "../expression/functions/index.ts";
import { CANCELLATION } from "../expression/rounding.ts";
import { faithful, rounded, type Scalar } from "../expression/tree/scalar.ts";
import { variablesOf } from "../model/evaluation/fractions.ts";
import type { Expression, Problem, VariableIndex } from "../model/problem.ts";
import { boundsOf, forEachTerm, isDiscrete, ratioAsTerm } from "../model/problem.ts";
import { forEachExpression } from "../model/summary.ts";

/** `position` is that of the variable whose coefficient this is. */
type Spelling = [double: number, position?: number];

/** False only for one term alone, and for an affine function that its variables' bounds keep from zero. */
function mayCancel(expression: Expression, { variables }: Problem, index: VariableIndex): boolean {
  const { constant = 0, abs = [], quadratic = [], terms = [] } = expression;
  const functions = abs.length + quadratic.length + terms.length;
  let [least, most, count] = [constant, constant, functions + Number(constant !== 0)];
  forEachTerm(expression, index, (position, value) => {
    const ends = boundsOf(variables[position]).map((end) => end * value);
    [least, most, count] = [least + Math.min(...ends), most + Math.max(...ends), count + 1];
  });
  const margin = CANCELLATION * Math.abs(constant);
  return functions > 0 || (count > 1 && least <= margin && most >= -margin);
}

/** Notes misleading doubles as a problem is written, since what they decide is known only once it is whole. */
export class Spellings {
  private readonly noted = new Map<object, Map<string | number, Spelling>>();

  /** To be called where `holder[key]` is `value`, rounded. Only a coefficient is never written again. */
  note(holder: object, key: string | number, value: Scalar, position?: number): void {
    if (position === undefined) this.noted.get(holder)?.delete(key);
    if (typeof value === "number") return;
    const double = faithful(value);
    if (double === rounded(value)) return;
    this.noted.set(holder, (this.noted.get(holder) ?? new Map()).set(key, [double, position]));
  }

  private respell(part: object, decides: (position: number) => boolean): void {
    for (const [key, [double, position]] of this.noted.get(part) ?? [])
      if (position === undefined || decides(position)) Reflect.set(part, key, double);
    for (const inner of Object.values(part)) if (inner && typeof inner === "object") this.respell(inner, decides);
  }

  /** The last digit decides in a row with whole or listed variables, at a pole, and at the edge of a domain. */
  settle(problem: Problem, index: VariableIndex): void {
    if (!this.noted.size) return;
    const steps = (position: number): boolean => isDiscrete(problem.variables[position]);
    for (const row of problem.constraints ?? [])
      if (variablesOf({ ...row, when: undefined }, index).some(steps)) this.respell(row, steps);
    forEachExpression(problem, ({ terms = [], ratios = [] }) => {
      for (const { function: name, arguments: inner, exponent = 1 } of [...terms, ...ratios.map(ratioAsTerm)]) {
        const argument = inner[FUNCTIONS[name].edge?.(exponent) ?? -1];
        if (argument && mayCancel(argument, problem, index)) this.respell(argument, () => true);
      }
    });
  }
}

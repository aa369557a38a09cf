// What a Problem says, as columns, premises and clauses. Each of its fields is read here, and any other is refused.
import type { Affine, Constraint, Expression, Objective, Problem, Ratio, Term, Variable } from "../../model/problem.ts";
import { System } from "./columns.ts";
import type { Form, Inequality, Multiple } from "./forms.ts";
import { atLeast, columnForm, constantForm, MINUS_ONE, scaled, sumOf } from "./forms.ts";
import { fromDouble } from "./numbers.ts";
import { compare, demand, ONE, type Rational, ZERO } from "./rational.ts";

const HIGHEST_POWER = 16;

const NOTHING = constantForm(ZERO);
const fixed = (value: number): Form => constantForm(fromDouble(value));
const negative = (form: Form): Form => scaled(MINUS_ONE, form);
const differs = (a: Form, b: Form): Inequality[] => [atLeast(b, a, true), atLeast(a, b, true)];

/** The type stops a build, and the check a run, that would pass over a field. */
function refuseOthers(rest: Record<string, never>): void {
  for (const [field, value] of Object.entries(rest))
    demand(value === undefined, `No rule covers the field "${field}".`);
}

function oneOf<Word extends string>(word: Word, known: NoInfer<Word>[]): Word {
  demand(known.includes(word), `No rule covers "${word}".`);
  return word;
}

export class Premises extends System {
  readonly objective: Form;
  readonly #index = new Map<string, number>();
  /** What is being read, and the alternatives under which it need not hold, nor even have a value. */
  #source = "";
  #excuses: Inequality[] = [];

  /** With a `bound`, the last premise is that the objective beats it. Names, quantities and a start constrain nothing. */
  constructor(problem: Problem, bound: Rational | null) {
    super();
    const {
      name: _name,
      quantities: _quantities,
      start: _start,
      sense,
      variables,
      objective,
      constraints = [],
      ...rest
    } = problem;
    refuseOthers(rest);
    oneOf(sense, ["min", "max"]);
    for (const variable of variables) this.#variable(variable);
    for (const [position, row] of constraints.entries()) this.#row(row, position);
    [this.#source, this.#excuses] = ["the objective", []];
    const { ratios, combine, ...expression } = objective;
    this.objective = this.#withRatios(expression, ratios, combine);
    if (!bound) return;
    const [lower, higher] = differs(this.objective, constantForm(bound));
    this.state([sense === "min" ? lower : higher], "the claim");
  }

  #require(alternatives: Inequality[], about?: number): void {
    this.state([...this.#excuses, ...alternatives], this.#source, about);
  }

  #limit(form: Form, lower: number | null = null, upper: number | null = null, strict?: Constraint["strict"]): void {
    if (strict !== undefined) oneOf(strict, ["lower", "upper", "both"]);
    if (lower !== null) this.#require([atLeast(form, fixed(lower), strict === "lower" || strict === "both")]);
    if (upper !== null) this.#require([atLeast(fixed(upper), form, strict === "upper" || strict === "both")]);
  }

  #variable({ name, lower, upper, type = "continuous", values, ...rest }: Variable): void {
    refuseOthers(rest);
    this.#index.set(name, this.variable(oneOf(type, ["continuous", "integer", "binary"]) !== "continuous"));
    this.#source = `the limits of ${name}`;
    const x = columnForm(this.#column(name));
    this.#limit(x, lower, upper);
    if (type === "binary") this.#limit(x, 0, 1);
    if (!values) return;
    const sorted = values.map(fromDouble).sort(compare).map(constantForm);
    this.#require([atLeast(x, sorted[0])]);
    this.#require([atLeast(sorted[sorted.length - 1], x)]);
    for (let k = 1; k < sorted.length; k++) this.#require([atLeast(sorted[k - 1], x), atLeast(x, sorted[k])]);
  }

  #row({ name, lower, upper, strict, when, ratios, ...expression }: Constraint, position: number): void {
    this.#source = name === undefined ? `row ${position + 1}` : `the row ${name}`;
    this.#excuses = when ? this.#switchedOff(when) : [];
    this.#limit(this.#withRatios(expression, ratios), lower, upper, strict);
  }

  #switchedOff({ variable, value, ...rest }: NonNullable<Constraint["when"]>): Inequality[] {
    refuseOthers(rest);
    return differs(columnForm(this.#column(variable)), fixed(value));
  }

  #withRatios(expression: Expression, ratios: Ratio[] = [], combine: Objective["combine"] = "sum"): Form {
    oneOf(combine, ["sum", "max", "min"]);
    const base = this.#expression(expression);
    const weighted = ratios.map(({ name: _name, weight = 1, numerator, denominator, ...rest }) => {
      refuseOthers(rest);
      return scaled(fromDouble(weight), this.#quotient(this.#expression(numerator), this.#expression(denominator)));
    });
    const parts = combine === "sum" || !weighted.length ? weighted : [this.#extreme(combine, weighted)];
    return sumOf([base, ...parts].map((part) => [ONE, part]));
  }

  #expression({ abs = [], quadratic = [], terms = [], ...affine }: Expression): Form {
    const parts: Multiple[] = [[ONE, this.#affine(affine)]];
    for (const { weight = 1, ...inner } of abs) parts.push([fromDouble(weight), this.#absolute(this.#affine(inner))]);
    for (const [first, second, factor] of quadratic)
      parts.push([fromDouble(factor), columnForm(this.product(this.#column(first), this.#column(second)))]);
    for (const { weight = 1, ...term } of terms) parts.push([fromDouble(weight), this.#term(term)]);
    return sumOf(parts);
  }

  #affine({ coefficients = [], constant = 0, ...rest }: Affine): Form {
    refuseOthers(rest);
    const entries = Array.isArray(coefficients)
      ? [...coefficients.entries()]
      : Object.entries(coefficients).map(([name, value]) => [this.#column(name), value]);
    const terms = entries
      .filter(([, value]) => value !== 0)
      .map(([column, value]) => [column, fromDouble(value)] as const);
    return { terms: new Map(terms), constant: fromDouble(constant) };
  }

  #term({ function: name, arguments: given, exponent = 1, ...rest }: Omit<Term, "weight">): Form {
    refuseOthers(rest);
    const forms = given.map((argument) => this.#expression(argument));
    if (name === "abs") return this.#absolute(forms[0]);
    if (name === "max" || name === "min") return this.#extreme(name, forms);
    if (name === "ratio") return this.#quotient(forms[0], forms[1]);
    if (name === "product") return this.#multiplied(forms);
    demand(name === "power", `No rule covers the function ${name}, in ${this.#source}.`);
    const isCovered = Number.isInteger(exponent) && exponent !== 0 && Math.abs(exponent) <= HIGHEST_POWER;
    demand(
      isCovered,
      `No rule covers the power ${exponent}, in ${this.#source}: only whole ones up to ${HIGHEST_POWER}.`,
    );
    const power = this.#multiplied(Array(Math.abs(exponent)).fill(forms[0]));
    return exponent > 0 ? power : this.#quotient(constantForm(ONE), power);
  }

  #absolute(form: Form): Form {
    const inner = columnForm(this.sum(form));
    return this.max([inner, negative(inner)]);
  }

  #extreme(which: "max" | "min", forms: Form[]): Form {
    return which === "max" ? this.max(forms) : negative(this.max(forms.map(negative)));
  }

  #multiplied(forms: Form[]): Form {
    return columnForm(forms.map((form) => this.sum(form)).reduce((a, b) => this.product(a, b)));
  }

  /** A point at which the objective, or a row that is switched on, divides by zero is not feasible. */
  #quotient(numerator: Form, denominator: Form): Form {
    const [top, bottom] = [this.sum(numerator), this.sum(denominator)];
    this.#require(differs(columnForm(bottom), NOTHING), bottom);
    return this.ratio(top, bottom);
  }

  #column(name: string): number {
    const column = this.#index.get(name);
    demand(column !== undefined, `No variable is named ${name}.`);
    return column;
  }
}

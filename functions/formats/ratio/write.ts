import { InputError } from "../../model/errors.ts";
import type { Affine, Constraint, Expression, Objective, Problem, Ratio, Term, Variable } from "../../model/problem.ts";
import { absoluteAsTerm, forEachTerm, indexVariables, type VariableIndex } from "../../model/problem.ts";
import { isConstant } from "../../model/summary.ts";
import { quote } from "../../model/wording.ts";
import { escapeUnsafe } from "../characters.ts";
import { isBareName } from "./tokens.ts";

function quotedText(text: string): string {
  return escapeUnsafe(JSON.stringify(text));
}

function spellName(name: string): string {
  return isBareName(name) ? name : quotedText(name);
}

function withoutExponent(value: number): string {
  const [mantissa, exponent] = String(Math.abs(value)).split("e");
  if (exponent === undefined) return String(value);
  const digits = mantissa.replace(".", "");
  const power = Number(exponent);
  const size = power < 0 ? `0.${"0".repeat(-power - 1)}${digits}` : digits.padEnd(power + 1, "0");
  return value < 0 ? `-${size}` : size;
}

/** A term of a sum: its sign, and its text without the sign. */
type Summand = [negative: boolean, text: string];

const LINE_WIDTH = 100;

/** Breaks lines after an operator or a comma, which carries a row or a list on. */
function wrap(text: string[]): string {
  let width = 0;
  return text
    .map((piece, at) => {
      const breaks = at > 0 && width + piece.length > LINE_WIDTH;
      width = (breaks ? 4 : width + 1) + piece.length;
      return at === 0 ? piece : (breaks ? "\n    " : " ") + piece;
    })
    .join("");
}

function sumOf(terms: Summand[]): string {
  if (!terms.length) return "0";
  return wrap(
    terms.map(([negative, text], at) => {
      const next = at + 1 < terms.length ? (terms[at + 1][0] ? " -" : " +") : "";
      return (at === 0 && negative ? "-" : "") + text + next;
    }),
  );
}

function commaList(items: string[]): string {
  return wrap(items.map((item, at) => (at + 1 < items.length ? `${item},` : item)));
}

class Writer {
  /** Positions in the order of their first mention, which is the order in which they will be read. */
  readonly mentioned = new Set<number>();
  private readonly index: VariableIndex;
  private readonly names: string[];
  private readonly spellings: Set<string>;
  /** Beside a variable `e`, `1e-7` would be refused as ambiguous. */
  private readonly number: (value: number) => string;

  constructor(problem: Problem) {
    this.index = indexVariables(problem);
    this.names = problem.variables.map(({ name }) => spellName(name));
    this.spellings = new Set(this.names);
    this.number = this.index.has("e") || Object.hasOwn(problem.quantities ?? {}, "e") ? withoutExponent : String;
  }

  name(position: number): string {
    this.mentioned.add(position);
    return this.names[position];
  }

  private named(name: string): string {
    return this.name(this.index.get(name) as number);
  }

  private times(factor: number, text: string): Summand {
    return [factor < 0, Math.abs(factor) === 1 ? text : `${this.number(Math.abs(factor))} ${text}`];
  }

  private affineTerms(affine: Affine): Summand[] {
    const terms: Summand[] = [];
    forEachTerm(affine, this.index, (position, value) => terms.push(this.times(value, this.name(position))));
    if (affine.constant) terms.push([affine.constant < 0, this.number(Math.abs(affine.constant))]);
    return terms;
  }

  private expressionTerms(expression: Expression): Summand[] {
    const weighted = (term: Term): Summand => this.times(term.weight ?? 1, this.applied(term));
    const absolute = (expression.abs ?? []).map(absoluteAsTerm).map(weighted);
    const quadratic = (expression.quadratic ?? []).map(([first, second, factor]) => {
      const [left, right] = [first, second].map((name) => this.named(name));
      return this.times(factor, first === second ? `${left}^2` : `${left}*${right}`);
    });
    return absolute.concat(quadratic, (expression.terms ?? []).map(weighted), this.affineTerms(expression));
  }

  private applied({ function: name, arguments: expressions, exponent = 1 }: Term): string {
    const parts = expressions.map((expression) => sumOf(this.expressionTerms(expression)));
    const operands = parts.map((part) => (this.spellings.has(part) ? part : `(${part})`));
    if (name === "ratio") return `(${parts[0]})/(${parts[1]})`;
    if (name === "product") return operands.join(" * ");
    return name === "power" ? `${operands[0]}^${this.number(exponent)}` : `${name}(${commaList(parts)})`;
  }

  private ratioTerm({ name, weight = 1, numerator, denominator }: Ratio): Summand {
    const [above, below] = [numerator, denominator].map((part) => sumOf(this.expressionTerms(part)));
    return this.times(weight, `(${above})/(${below})${name === undefined ? "" : ` as ${spellName(name)}`}`);
  }

  sum(objective: Objective): string {
    let terms = (objective.ratios ?? []).map((ratio) => this.ratioTerm(ratio));
    if ((objective.combine ?? "sum") !== "sum")
      terms = [[false, `${objective.combine}(${commaList(terms.map((term) => sumOf([term])))})`]];
    return sumOf(terms.concat(this.expressionTerms(objective)));
  }

  private limited(subject: string, { lower, upper, strict }: Pick<Constraint, "lower" | "upper" | "strict">): string {
    const [below, above] = ["lower", "upper"].map((side) => (strict === side || strict === "both" ? "" : "="));
    if (lower == null) return upper == null ? `${subject} <= ∞` : `${subject} <${above} ${this.number(upper)}`;
    if (upper == null) return `${subject} >${below} ${this.number(lower)}`;
    if (lower === upper && !strict) return `${subject} = ${this.number(lower)}`;
    return `${this.number(lower)} <${below} ${subject} <${above} ${this.number(upper)}`;
  }

  row(row: Constraint): string {
    const label = row.name === undefined ? "" : `${spellName(row.name)}: `;
    const { variable, value } = row.when ?? {};
    const condition = variable === undefined ? "" : `if ${value ? "" : "not "}${this.named(variable)} then `;
    const sum = this.sum(row);
    // A name alone would be read as a bound.
    return label + condition + this.limited(!label && !condition && this.spellings.has(sum) ? `1 ${sum}` : sum, row);
  }

  quantity(name: string, quantity: Objective): string {
    if (this.index.has(name)) {
      const message = `The text format cannot hold this problem: ${quote(name)} names a variable and a quantity. Rename one.`;
      throw new InputError({ message });
    }
    const sum = this.sum(quantity);
    // Only what has a variable in it is a quantity, and a quoted name alone would be a text.
    const spelling = isConstant(quantity) ? `${sum} + 0 ${this.names[0]}` : this.spellings.has(sum) ? `1 ${sum}` : sum;
    return `${spellName(name)} = ${spelling}`;
  }

  listedValues(variables: Variable[]): string[] {
    return variables.flatMap(({ values }, position) =>
      values ? [`${this.name(position)} in {${commaList(values.map((value) => this.number(value)))}}`] : [],
    );
  }

  /** Neighbours with the same bounds share a line. */
  bounds(variables: Variable[]): string[] {
    const lines: string[] = [];
    for (let at = 0; at < variables.length; ) {
      const { lower = null, upper = null } = variables[at];
      const first = at++;
      if (lower === null && upper === null) continue;
      const names = [this.name(first)];
      const same = (other?: Variable): boolean => (other?.lower ?? null) === lower && (other?.upper ?? null) === upper;
      while (same(variables[at]) && names.join(", ").length + this.names[at].length < LINE_WIDTH)
        names.push(this.name(at++));
      lines.push(this.limited(names.join(", "), variables[first]));
    }
    return lines;
  }
}

function titleLine(name: string): string {
  return name === name.trim() && escapeUnsafe(name) === name ? `# ${name}` : `problem ${quotedText(name)}`;
}

/** The objective alone, on one line. */
export function writeObjective(problem: Problem): string {
  return `${problem.sense}imize ${new Writer(problem).sum(problem.objective).replace(/\n +/g, " ")}`;
}

export function writeRatio(problem: Problem): string {
  if (problem.start)
    throw new InputError({ message: "The text format cannot hold a start. Leave it out, or convert to json." });
  const { name, sense, variables, objective, constraints = [] } = problem;
  const writer = new Writer(problem);
  const quantities = Object.entries(problem.quantities ?? {}).map(([each, quantity]) =>
    writer.quantity(each, quantity),
  );
  const goal = `${sense}imize ${writer.sum(objective)}`;
  const rows = constraints
    .map((row) => writer.row(row))
    .concat(writer.bounds(variables), writer.listedValues(variables));
  const declarations = ["integer", "binary"].flatMap((type) => {
    const names = variables.flatMap((variable, position) => (variable.type === type ? [writer.name(position)] : []));
    return names.length ? [`${type} ${commaList(names)}`] : [];
  });
  const order = [...writer.mentioned];
  // Beside definitions, a variable that is not declared could be taken for a misspelling of one.
  const inOrder =
    !quantities.length && order.length === variables.length && order.every((position, at) => position === at);
  return [
    ...(name ? [titleLine(name)] : []),
    ...(inOrder ? [] : [`variables ${commaList(variables.map((_, position) => writer.name(position)))}`]),
    ...quantities,
    goal,
    ...(rows.length ? ["subject to"] : []),
    ...rows.map((row) => `  ${row}`),
    ...declarations,
    "",
  ].join("\n");
}

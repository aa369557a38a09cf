import { checkEnvelope, type Polygon, polygonOf } from "../checker/envelope.ts";
import { type Bound, Facts, type Limit, type Side } from "../checker/facts.ts";
import type { Pairs, Step } from "../checker/format.ts";
import { type Form, type Inequality, opposite } from "../checker/forms.ts";
import { toDouble } from "../checker/numbers.ts";
import { compare, minus, negated, ONE, type Rational, Refusal } from "../checker/rational.ts";
import { checkEither, combined, productOf, squareOf } from "../checker/rules.ts";
import { roundedDown, termsOf, textOf, written } from "./decimals.ts";

export type Multipliers = [multiplier: Rational, fact: number][];

/** Thrown once the branch at hand has been shown to hold no point. The ledger is then in the next one, if any. */
export class Refuted {
  readonly isLast: boolean;

  constructor(isLast: boolean) {
    this.isLast = isLast;
  }
}

/** A lower limit on a form, with all that it takes to make a fact of it. */
export interface Derivation extends Limit {
  form: Form;
  multipliers: Multipliers;
  uses: number[];
}

/** A ratio's polygon, with the facts that give its planes, and all the facts that it rests on. */
export interface CitedPolygon extends Polygon {
  cited: number[];
  uses: number[];
}

type Renumber = (fact: number) => number;

/** A step as it was taken. Each makes one fact. One that opens or closes a branch `isNeeded` from the start. */
interface RecordedStep {
  uses: number[];
  isNeeded: boolean;
  write(renumber: Renumber): Step;
}

const pairsOf = (multipliers: Multipliers, renumber: Renumber): Pairs =>
  multipliers.map(([multiplier, fact]) => [renumber(fact), textOf(multiplier)]);

function holds(check: () => void): boolean {
  try {
    check();
    return true;
  } catch (error) {
    if (error instanceof Refusal) return false;
    throw error;
  }
}

/** The checker's own facts, with a record of the step that made each, and of the facts and bounds that it read. */
export class Ledger extends Facts {
  readonly #entries: RecordedStep[] = [];
  #read: number[] = [];

  override get(number: number): Inequality {
    this.#read.push(number);
    return super.get(number);
  }

  override bound(column: number, side: Side): Bound | undefined {
    const bound = super.bound(column, side);
    if (bound) this.#read.push(bound.fact);
    return bound;
  }

  get length(): number {
    return this.#entries.length;
  }

  range(column: number): [lower: number, upper: number] {
    const [lower, upper] = [super.bound(column, "lower"), super.bound(column, "upper")];
    return [lower ? toDouble(lower.value) : -Infinity, upper ? toDouble(upper.value) : Infinity];
  }

  /** The lower limit on a form that the multipliers and the bounds prove, if any. */
  derive(form: Form, multipliers: Multipliers): Derivation | undefined {
    this.#read = [];
    const rest = combined([[ONE, opposite({ ...form, strict: true })], ...this.#cited(multipliers)]);
    const most = this.most(rest);
    const strict = rest.strict || most?.strict === true;
    return most && { form, multipliers, uses: this.#read.slice(), value: negated(most.value), strict };
  }

  conclude({ form, multipliers, uses, value, strict }: Derivation): number {
    const limit = roundedDown(value);
    const fact = { ...form, constant: minus(form.constant, limit), strict: strict && compare(limit, value) === 0 };
    return this.#enter(fact, uses, (renumber) => ["sum", written(fact), pairsOf(multipliers, renumber)]);
  }

  product(first: number, second: number): number {
    this.#read = [];
    const fact = productOf(this, this.get(first), this.get(second));
    return this.#enter(fact, this.#read, (renumber) => ["product", renumber(first), renumber(second)]);
  }

  square(form: Form): number {
    this.#read = [];
    return this.#enter(squareOf(this, form), this.#read, () => ["square", termsOf(form), textOf(form.constant)]);
  }

  /** Undefined where the checker would refuse. */
  either(fact: Inequality, clause: number): number | undefined {
    this.#read = [];
    if (!holds(() => checkEither(this, fact, this.system.clauses[clause].alternatives))) return undefined;
    return this.#enter(fact, this.#read, () => ["either", written(fact), clause]);
  }

  polygon(column: number, cited: number[]): CitedPolygon {
    this.#read = [];
    return { ...polygonOf(this, column, cited), cited, uses: this.#read.slice() };
  }

  /** Undefined where the checker would refuse. Bounds that have tightened since the polygon was made do no harm. */
  envelope(cut: Inequality, polygon: CitedPolygon): number | undefined {
    if (!holds(() => checkEnvelope(polygon, cut))) return undefined;
    const { columns, cited, uses } = polygon;
    return this.#enter(cut, uses, (renumber) => ["envelope", written(cut), columns[0], cited.map(renumber)]);
  }

  split(fact: Inequality): void {
    this.#entries.push({ uses: [], isNeeded: true, write: () => ["split", written(fact)] });
    this.divide([fact, opposite(fact)]);
  }

  cases(clause: number): void {
    this.#entries.push({ uses: [], isNeeded: true, write: () => ["cases", clause] });
    this.divide(this.system.clauses[clause].alternatives);
  }

  /** Throws `Refuted` if the multipliers and the bounds show that the branch holds no point. */
  tryToRefute(multipliers: Multipliers): void {
    this.#read = [];
    if (!this.excludes(combined(this.#cited(multipliers)))) return;
    const write = (renumber: Renumber): Step => ["absurd", pairsOf(multipliers, renumber)];
    this.#entries.push({ uses: this.#read.slice(), isNeeded: true, write });
    throw new Refuted(!this.close());
  }

  /** The steps of a complete proof, without those that nothing came to rest on. */
  steps(): Step[] {
    const first = this.system.premises.length;
    for (const { isNeeded, uses } of this.#entries.toReversed())
      for (const fact of isNeeded ? uses : []) if (fact >= first) this.#entries[fact - first].isNeeded = true;
    let next = first;
    const numbers = this.#entries.map(({ isNeeded }) => (isNeeded ? next++ : -1));
    const renumber = (fact: number): number => (fact < first ? fact : numbers[fact - first]);
    return this.#entries.filter(({ isNeeded }) => isNeeded).map(({ write }) => write(renumber));
  }

  #cited(multipliers: Multipliers): [Rational, Inequality][] {
    return multipliers.map(([multiplier, fact]) => [multiplier, this.get(fact)]);
  }

  /** Throws `Refuted` if the fact is a bound that crosses another. */
  #enter(fact: Inequality, uses: number[], write: RecordedStep["write"]): number {
    this.#entries.push({ uses: uses.slice(), isNeeded: false, write });
    this.add(fact);
    if (fact.terms.size === 1) this.tryToRefute([[ONE, this.count - 1]]);
    return this.count - 1;
  }
}

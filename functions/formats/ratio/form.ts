// The value of an expression with variables in it. A form never changes, so whatever holds it may share any piece of it.
import type { FunctionName } from "../../expression/functions/index.ts";
import type { Builder, ReadonlyLinear } from "../builder.ts";
import { isFiniteScalar, over, plus, type Scalar, times } from "../scalar.ts";

/** `weight · function(arguments)`. */
export interface Applied {
  readonly function: FunctionName;
  readonly weight: Scalar;
  readonly arguments: readonly Form[];
  readonly exponent?: number;
  /** Of a ratio. */
  readonly name?: string;
  /** How many functions deep it is, and the memory that it will take in a Problem. */
  readonly depth: number;
  readonly bytes: number;
}

/** `weight · first · second`, of the variables at these positions. */
interface Quadratic {
  readonly function: "quadratic";
  readonly weight: Scalar;
  readonly first: number;
  readonly second: number;
}

export type Part = Applied | Quadratic;

const NONE: readonly never[] = [];

/** An affine function, plus its parts. */
export class Form implements ReadonlyLinear {
  readonly constant: Scalar;
  readonly positions: readonly number[];
  readonly values: readonly Scalar[];
  readonly parts: readonly Part[];

  constructor(
    constant: Scalar = 0,
    positions: readonly number[] = NONE,
    values: readonly Scalar[] = NONE,
    parts: readonly Part[] = NONE,
  ) {
    this.constant = constant;
    this.positions = positions;
    this.values = values;
    this.parts = parts;
  }
}

/** Adds to a list of the caller's own. Pushing is cheap for a few items, and one block copy for many. */
function joined<Item>(own: Item[], more: readonly Item[]): Item[] {
  if (more.length > own.length) return own.concat(more);
  for (let at = 0; at < more.length; at++) own.push(more[at]);
  return own;
}

/** A sum while it grows. It copies what it is given, and is no value itself until it is sealed. */
export class Sum {
  constant: Scalar = 0;
  private positions: number[] = [];
  private values: Scalar[] = [];
  private parts: Part[] = [];

  addTerm(position: number, value: Scalar): void {
    this.positions.push(position);
    this.values.push(value);
  }

  add(form: Form): this {
    if (form.positions.length === 1) this.addTerm(form.positions[0], form.values[0]);
    else {
      this.positions = joined(this.positions, form.positions);
      this.values = joined(this.values, form.values);
    }
    if (form.parts.length) this.parts = joined(this.parts, form.parts);
    this.constant = plus(this.constant, form.constant);
    return this;
  }

  /** Hands its lists over to a form, and is empty again. */
  seal(): Form {
    const form = new Form(this.constant, this.positions, this.values, this.parts.length ? this.parts : NONE);
    this.constant = 0;
    this.positions = [];
    this.values = [];
    this.parts = [];
    return form;
  }
}

/** Estimates of memory: a coefficient while it is read and then by name, a quadratic term, and an expression. */
const TERM_BYTES = 66;
const QUADRATIC_BYTES = 120;
const EXPRESSION_BYTES = 200;

export function bytesOf({ positions, parts }: Form): number {
  let bytes = EXPRESSION_BYTES + TERM_BYTES * positions.length;
  for (const part of parts) bytes += part.function === "quadratic" ? QUADRATIC_BYTES : part.bytes;
  return bytes;
}

export function partForm(part: Part): Form {
  return new Form(0, NONE, NONE, [part]);
}

export function withParts({ constant, positions, values }: Form, parts: readonly Part[]): Form {
  return new Form(constant, positions, values, parts);
}

export function applied(name: FunctionName, forms: readonly Form[], weight: Scalar = 1): Applied {
  let [depth, bytes] = [1, 0];
  for (const form of forms) {
    for (const part of form.parts) if (part.function !== "quadratic") depth = Math.max(depth, part.depth + 1);
    bytes += bytesOf(form);
  }
  return { function: name, weight, arguments: forms, depth, bytes };
}

export function isAffine(form: Form): boolean {
  return !form.parts.length;
}

export function isConstant(form: Form): boolean {
  return !form.positions.length && !form.parts.length;
}

export function isLinearAbs(part: Part): part is Applied {
  return part.function === "abs" && isAffine(part.arguments[0]);
}

/** Whether a form is affine but for absolute values of affine functions. */
export function isPiecewise(form: Form): boolean {
  return form.parts.every(isLinearAbs);
}

/** The one part of a form that has nothing but a constant beside it. */
export function lonePart({ positions, parts }: Form): Part | undefined {
  return !positions.length && parts.length === 1 ? parts[0] : undefined;
}

export function scale(form: Form, factor: Scalar, divisor: Scalar = 1): Form {
  if (factor === divisor) return form;
  const scaled = (value: Scalar): Scalar => over(times(value, factor), divisor);
  const parts = form.parts.length ? form.parts.map((part) => ({ ...part, weight: scaled(part.weight) })) : NONE;
  return new Form(scaled(form.constant), form.positions, form.values.map(scaled), parts);
}

/** The numerator of `w·N/D + c` over its one denominator: `wN + cD`. */
export function commonNumerator({ weight, arguments: [above, below] }: Applied, constant: Scalar): Form {
  const numerator = scale(above, weight);
  return constant === 0 ? numerator : new Sum().add(numerator).add(scale(below, constant)).seal();
}

/** With the terms of each variable added up, and without those that come to zero. */
export function withMergedTerms(form: Form, builder: Builder): Form {
  if (builder.isMerged(form)) return form;
  const linear = { constant: form.constant, positions: form.positions.slice(), values: form.values.slice() };
  builder.mergeExactly(linear);
  return new Form(form.constant, linear.positions, linear.values, form.parts);
}

/** As `withMergedTerms`, and the same for each pair of variables. */
export function merged(form: Form, builder: Builder): Form {
  const linear = withMergedTerms(form, builder);
  if (!form.parts.some((part) => part.function === "quadratic")) return linear;
  const places = new Map<number, number>();
  const parts: Part[] = [];
  for (const part of form.parts) {
    if (part.function === "quadratic") {
      const pair = Math.min(part.first, part.second) * builder.variables.length + Math.max(part.first, part.second);
      const place = places.get(pair);
      if (place !== undefined) {
        parts[place] = { ...parts[place], weight: plus(parts[place].weight, part.weight) };
        continue;
      }
      places.set(pair, parts.length);
    }
    parts.push(part);
  }
  const kept = parts.filter((part) => part.function !== "quadratic" || part.weight !== 0);
  return withParts(linear, kept);
}

/** False where arithmetic on the user's numbers has overflowed. The arguments of a part were checked as it was made. */
export function isFiniteForm({ constant, values, parts }: Form): boolean {
  return isFiniteScalar(constant) && values.every(isFiniteScalar) && parts.every((part) => isFiniteScalar(part.weight));
}

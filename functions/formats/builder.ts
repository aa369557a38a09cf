import { exactSum } from "../expression/exact.ts";
import { checkNonzeros } from "../model/limits.ts";
import { spend } from "../model/meter.ts";
import type { Affine, Coefficients, Constraint, Objective, Problem, Variable } from "../model/problem.ts";
import { plus, rounded, type Scalar } from "./scalar.ts";
import type { BoundLines, Parsed } from "./source.ts";

/** An affine function while it is read. A variable may occur in it more than once. */
export interface Linear<Value extends Scalar = number> {
  positions: number[];
  values: Value[];
  constant: Value;
}

/** One that is only looked at. */
export interface ReadonlyLinear {
  readonly positions: readonly number[];
  readonly values: readonly Scalar[];
  readonly constant: Scalar;
}

export function emptyLinear(constant = 0): Linear {
  return { positions: [], values: [], constant };
}

export function addTerm<Value extends Scalar>(linear: Linear<Value>, position: number, value: Value): void {
  linear.positions.push(position);
  linear.values.push(value);
}

/** LP and MPS files spell "no limit" as a huge number, most often 1e30. CPLEX draws the line at 1e20. */
export function orInfinity(limit: number): number {
  return Math.abs(limit) >= 1e20 ? limit * Infinity : limit;
}

/** Up to this many variables, coefficients by name are the easier to read and memory is no concern. */
const FEW_VARIABLES = 50;

/** An entry of an object takes about as much memory as this many of an array. */
const ENTRY_COST = 6;

const MOST_WARNINGS = 10;

/** Gathers a problem for any reader: its variables by name, its rows with their lines, and its size. */
export class Builder {
  readonly variables: Variable[] = [];
  readonly index = new Map<string, number>();
  readonly rows: Constraint[] = [];
  private readonly rowLines: number[] = [];
  readonly boundLines = new Map<string, BoundLines>();
  private readonly warnings: string[] = [];
  private readonly pending: [Affine, ReadonlyLinear][] = [];
  /** For `merge`: where each variable stands in the function at hand, or -1. */
  private readonly slots: number[] = [];
  private readonly maxNonzeros: number;
  private nonzeros = 0;

  constructor(maxNonzeros: number = Infinity) {
    this.maxNonzeros = maxNonzeros;
  }

  /** A variable's position. It comes into being at its first mention, with the format's default lower bound. */
  variable(name: string, lower?: number): number {
    let position = this.index.get(name);
    if (position === undefined) {
      position = this.variables.length;
      this.index.set(name, position);
      this.variables.push(lower === undefined ? { name } : { name, lower });
      this.slots.push(-1);
    }
    return position;
  }

  /** Called as terms are read, so that a problem past the limit is refused before the rest of it is. */
  count(nonzeros: number): void {
    this.nonzeros += nonzeros;
    checkNonzeros(this.nonzeros, this.maxNonzeros);
  }

  /** An infinite value removes the bound. */
  setBound(position: number, side: "lower" | "upper", value: number, line: number): void {
    const variable = this.variables[position];
    const lines = this.boundLines.get(variable.name) ?? {};
    this.boundLines.set(variable.name, lines);
    if (Number.isFinite(value)) {
      variable[side] = value + 0;
      lines[side] = line;
    } else {
      delete variable[side];
      delete lines[side];
    }
  }

  /** Binary is the narrower type, so it stands whatever else is declared. */
  setType(position: number, type: "integer" | "binary", line: number): void {
    const variable = this.variables[position];
    if (variable.type !== "binary") variable.type = type;
    if (type === "binary")
      this.boundLines.set(variable.name, { lower: line, upper: line, ...this.boundLines.get(variable.name) });
  }

  addRow(row: Constraint, lower: number, upper: number, line: number): void {
    if (Number.isFinite(lower)) row.lower = lower + 0;
    if (Number.isFinite(upper)) row.upper = upper + 0;
    this.rows.push(row);
    this.rowLines.push(line);
  }

  warn(line: number, message: string): void {
    const warning = `Line ${line}: ${message}`;
    if (this.warnings.includes(warning)) return;
    if (this.warnings.length < MOST_WARNINGS) this.warnings.push(warning);
    else this.warnings[MOST_WARNINGS] = "Further warnings about the file are left out.";
  }

  /** Adds up the terms of each variable, and drops those that come to zero. */
  merge(linear: Linear): void {
    this.mergeBy(exactSum, linear);
  }

  /** As `merge`, with no rounding. */
  mergeExactly(linear: Linear<Scalar>): void {
    this.mergeBy(plus, linear);
  }

  /** Whether merging would change nothing. */
  isMerged({ positions, values }: ReadonlyLinear): boolean {
    const { slots } = this;
    let count = 0;
    for (; count < positions.length && slots[positions[count]] < 0 && values[count] !== 0; count++)
      slots[positions[count]] = count;
    for (let at = 0; at < count; at++) slots[positions[at]] = -1;
    return count === positions.length;
  }

  private mergeBy<Value extends Scalar>(
    sum: (a: Value, b: Value) => Value,
    { positions, values }: Linear<Value>,
  ): void {
    const { slots } = this;
    let distinct = 0;
    for (let at = 0; at < positions.length; at++) {
      const slot = slots[positions[at]];
      if (slot >= 0) {
        values[slot] = sum(values[slot], values[at]);
      } else {
        slots[positions[at]] = distinct;
        positions[distinct] = positions[at];
        values[distinct++] = values[at];
      }
    }
    let kept = 0;
    for (let at = 0; at < distinct; at++) {
      slots[positions[at]] = -1;
      if (values[at] === 0) continue;
      positions[kept] = positions[at];
      values[kept++] = values[at];
    }
    positions.length = values.length = kept;
  }

  /** Gives `target` a function. Its coefficients are filled in by `finish`, once the variables are all known. */
  assign<Target extends Affine>(target: Target, linear: Linear<Scalar>): Target {
    this.mergeExactly(linear);
    return this.assignMerged(target, linear);
  }

  /** As `assign`, for a function that is merged already. */
  assignMerged<Target extends Affine>(target: Target, linear: ReadonlyLinear): Target {
    if (linear.positions.length) {
      target.coefficients = [];
      this.pending.push([target, linear]);
    }
    if (linear.constant) target.constant = rounded(linear.constant);
    return target;
  }

  private coefficientsOf({ positions, values }: ReadonlyLinear): Coefficients {
    const { variables } = this;
    spend(positions.length);
    if (variables.length <= FEW_VARIABLES || positions.length * ENTRY_COST < variables.length) {
      // An object with no prototype starts as a dictionary, so thousands of rows do not each get a hidden class,
      // and it takes `__proto__` as a key like any other.
      const byName: Record<string, number> = Object.create(null);
      for (let at = 0; at < positions.length; at++) byName[variables[positions[at]].name] = rounded(values[at]);
      return Object.setPrototypeOf(byName, Object.prototype);
    }
    const dense = new Array<number>(variables.length).fill(0);
    for (let at = 0; at < positions.length; at++) dense[positions[at]] = rounded(values[at]);
    return dense;
  }

  finish(name: string | undefined, sense: Problem["sense"], objective: Objective): Parsed {
    for (let next = this.pending.pop(); next; next = this.pending.pop())
      next[0].coefficients = this.coefficientsOf(next[1]);
    const { variables, rows, warnings, rowLines, boundLines } = this;
    const problem: Problem = { ...(name ? { name } : {}), sense, variables, objective, constraints: rows };
    return { problem, warnings, rowLines, boundLines };
  }
}

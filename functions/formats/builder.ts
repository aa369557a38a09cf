import { Merger } from "../expression/tree/merger.ts";
import { rounded } from "../expression/tree/scalar.ts";
import type { Tree } from "../expression/tree/tree.ts";
import { checkNonzeros } from "../model/limits.ts";
import { spend } from "../model/meter.ts";
import type { Affine, Coefficients, Constraint, Objective, Problem, Variable } from "../model/problem.ts";
import { isBinary } from "../model/problem.ts";
import type { BoundLines, Parsed } from "./source.ts";
import { Spellings } from "./spellings.ts";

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
  readonly merger = new Merger();
  readonly spellings = new Spellings();
  readonly rows: Constraint[] = [];
  private readonly rowLines: number[] = [];
  readonly boundLines = new Map<string, BoundLines>();
  private readonly warnings: string[] = [];
  private readonly pending: [Affine, Tree][] = [];
  private readonly switches = new Map<number, () => never>();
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
      this.merger.addVariable();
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

  /** A variable that switches a row must be binary once every type is known, or else `finish` calls `refuse`. */
  addSwitch(position: number, refuse: () => never): void {
    if (!this.switches.has(position)) this.switches.set(position, refuse);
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

  /** Gives `target` a tree's affine function. Its coefficients are filled in by `finish`, once all variables are known. */
  assign<Target extends Affine>(target: Target, tree: Tree): Target {
    const linear = this.merger.linear(tree);
    if (linear.positions.length) {
      target.coefficients = [];
      this.pending.push([target, linear]);
    }
    if (linear.constant) target.constant = rounded(linear.constant);
    this.spellings.note(target, "constant", linear.constant);
    return target;
  }

  private coefficientsOf({ positions, values }: Tree): Coefficients {
    const { variables, spellings } = this;
    spend(positions.length);
    if (variables.length <= FEW_VARIABLES || positions.length * ENTRY_COST < variables.length) {
      // An object with no prototype starts as a dictionary, so thousands of rows do not each get a hidden class,
      // and it takes `__proto__` as a key like any other.
      const byName: Record<string, number> = Object.create(null);
      for (let at = 0; at < positions.length; at++) {
        const { name } = variables[positions[at]];
        byName[name] = rounded(values[at]);
        spellings.note(byName, name, values[at], positions[at]);
      }
      return Object.setPrototypeOf(byName, Object.prototype);
    }
    const dense = new Array<number>(variables.length).fill(0);
    for (let at = 0; at < positions.length; at++) {
      dense[positions[at]] = rounded(values[at]);
      spellings.note(dense, positions[at], values[at], positions[at]);
    }
    return dense;
  }

  finish(name: string | undefined, sense: Problem["sense"], objective: Objective): Parsed {
    for (const [position, refuse] of this.switches) if (!isBinary(this.variables[position])) refuse();
    for (let next = this.pending.pop(); next; next = this.pending.pop())
      next[0].coefficients = this.coefficientsOf(next[1]);
    const { variables, rows, warnings, rowLines, boundLines } = this;
    const problem: Problem = { ...(name ? { name } : {}), sense, variables, objective, constraints: rows };
    this.spellings.settle(problem, this.index);
    return { problem, warnings, rowLines, boundLines };
  }
}

// Ranges of the columns that one variable drives, where that variable lies far out or next to zero.
import { charge, type Tally } from "../search/work.ts";
import type { Definition, Form } from "../terms/form.ts";
import { bounded, EARLIEST_TAIL, type Growth, Tail } from "../terms/growth.ts";
import { intersect, rangeOf, signOf } from "../terms/interval.ts";
import { isSwitchedOn, type Term } from "../terms/term.ts";
import type { Box } from "../vector.ts";
import type { Program } from "./program.ts";

/** Over a range that spans less than this factor, intervals do well enough. */
const LEAST_SPAN = 50;

export function growthOfForm({ index, value, constant }: Form, tail: Tail, of: (column: number) => Growth): Growth {
  return tail.sum(
    index.map((column, k) => [value[k], of(column)]),
    constant,
  );
}

export class Tails {
  readonly #program: Program;
  /** For each column, the positions in `derived` of the parts that use it. */
  readonly #users = new Map<number, number[]>();
  /** The variables that are all there is to some argument of a curved term. */
  readonly #drivers = new Set<number>();

  constructor(program: Program) {
    this.#program = program;
    const soleVariables = new Map<number, number>();
    const soleOf = (j: number): number => (j < program.variableCount ? j : (soleVariables.get(j) as number));
    (program.ratioSum ? [] : program.derived).forEach((part, position) => {
      const inputs = "terms" in part ? part.form.index : part.args;
      for (const j of inputs) if (!this.#users.get(j)?.push(position)) this.#users.set(j, [position]);
      const soles = new Set(inputs.map(soleOf));
      soles.delete(Infinity);
      soleVariables.set(columnOf(part), soles.size > 1 ? -1 : ([...soles][0] ?? Infinity));
      if (!("terms" in part || part.isPiecewiseLinear))
        for (const sole of soles) if (sole >= 0) this.#drivers.add(sole);
    });
  }

  narrow(box: Box, tally: Tally): void {
    const { scale } = this.#program;
    for (const j of this.#drivers) {
      const unit = signOf(box, j) * scale[j];
      const [near, far] = [box.lower[j] / unit, box.upper[j] / unit].sort((a, b) => a - b);
      if (!unit || !(far > LEAST_SPAN * near)) continue;
      if (near >= EARLIEST_TAIL) {
        const tail = new Tail(near);
        this.#follow(box, tally, j, tail, tail.line(unit, [0, 0]));
      } else if (far * EARLIEST_TAIL <= 1)
        this.#follow(box, tally, j, new Tail(1 / far), { order: [0, -1, 0], factor: [unit, unit] });
    }
  }

  #follow(box: Box, tally: Tally, driver: number, tail: Tail, growth: Growth): void {
    const { derived } = this.#program;
    const positions = new Set(this.#users.get(driver));
    for (const position of positions)
      for (const user of this.#users.get(columnOf(derived[position])) ?? []) positions.add(user);
    const known = new Map([[driver, growth]]);
    const of = (column: number): Growth => known.get(column) ?? bounded(rangeOf(box, column));
    for (const position of [...positions].sort((a, b) => a - b)) {
      const part = derived[position];
      charge(tally, 400 * ("terms" in part ? part.form.index : part.args).length);
      if (!("terms" in part || isSwitchedOn(part.guard, box))) continue;
      const own = "terms" in part ? growthOfForm(part.form, tail, of) : part.grow?.(part.args.map(of), tail);
      if (!own) continue;
      known.set(columnOf(part), own);
      intersect(box, columnOf(part), tail.rangeOf(own));
    }
  }
}

const columnOf = (part: Definition | Term): number => ("terms" in part ? part.column : part.result);

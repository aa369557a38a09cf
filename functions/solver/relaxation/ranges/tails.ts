// Ranges of the columns that one variable drives, where that variable lies far out or next to zero.

import type { Form } from "../../../expression/form.ts";
import { columnOf, inputsOf } from "../../../expression/graph.ts";
import { bounded, EARLIEST_TAIL, type Growth, Tail, trendOf } from "../../../expression/growth.ts";
import { type Box, intersect, rangeOf, signOf } from "../../../expression/interval.ts";
import type { Tally } from "../../base/tally.ts";
import { entriesOf } from "../../base/vector.ts";
import { charge } from "../../base/work.ts";
import type { Row } from "../../lp/types.ts";
import { type Definition, isSwitchedOn, type TermHandler } from "../handler.ts";
import type { Program } from "../program.ts";

/** Over a range that spans less than this factor, intervals do well enough. */
const LEAST_SPAN = 50;

export function growthOfForm({ index, value, constant }: Form, tail: Tail, of: (column: number) => Growth): Growth {
  return tail.sum(
    index.map((column, k) => [value[k], of(column)]),
    constant,
  );
}

/** A row that sets one variable against curved terms alone. */
interface Tie {
  readonly variable: number;
  readonly row: Row;
}

export class Tails {
  readonly #program: Program;
  /** For each column, the positions in `derived` of the definitions and terms that use it. */
  readonly #users = new Map<number, number[]>();
  /** The variables on which some argument of a curved term depends alone. */
  readonly #drivers = new Set<number>();
  /** The ties in which each derived column occurs. */
  readonly #ties = new Map<number, Tie[]>();

  constructor(program: Program) {
    this.#program = program;
    const soleVariables = new Map<number, number>();
    const soleOf = (j: number): number => (j < program.variableCount ? j : (soleVariables.get(j) as number));
    (program.innerCurves.length ? program.derived : []).forEach((part, position) => {
      const inputs = inputsOf(part);
      for (const j of inputs) if (!this.#users.get(j)?.push(position)) this.#users.set(j, [position]);
      const soles = new Set(inputs.map(soleOf));
      soles.delete(Infinity);
      soleVariables.set(columnOf(part), soles.size > 1 ? -1 : ([...soles][0] ?? Infinity));
      if (!("terms" in part || part.isPiecewiseLinear))
        for (const sole of soles) if (sole >= 0) this.#drivers.add(sole);
    });
    for (const row of this.#drivers.size ? program.rows : []) {
      const [variable, next, ...rest] = entriesOf(row.terms)
        .map(([j]) => j)
        .sort((a, b) => a - b);
      if (!(variable < program.variableCount && next >= program.variableCount)) continue;
      for (const j of [next, ...rest]) this.#ties.set(j, [...(this.#ties.get(j) ?? []), { variable, row }]);
    }
  }

  propagate(box: Box, tally: Tally): void {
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
    const known = new Map([[driver, growth]]);
    const of = (column: number): Growth => known.get(column) ?? bounded(rangeOf(box, column));
    const learn = (column: number, own: Growth | undefined): void => {
      if (own) known.set(column, own);
      if (own) intersect(box, column, tail.rangeOf(own));
    };
    const spread = (variables: number[]): void => {
      for (const part of this.#drivenBy(variables)) {
        charge(tally, 400 * inputsOf(part).length);
        if ("terms" in part) learn(part.column, growthOfForm(part.form, tail, of));
        else if (isSwitchedOn(part.indicator, box)) learn(part.result, part.operator.grow?.(part.args.map(of), tail));
      }
    };
    spread([driver]);
    // In `q ≤ 1000·exp(−p)`, q dies out as that term does.
    const followers = [...known.keys()]
      .flatMap((column) => this.#ties.get(column) ?? [])
      .flatMap((tie) => {
        const own = known.has(tie.variable) ? undefined : growthByRow(tie, box, tail, of);
        learn(tie.variable, own);
        return own ? [tie.variable] : [];
      });
    spread(followers);
  }

  /** The definitions and terms that depend on the variables, in order. */
  #drivenBy(variables: number[]): (Definition | TermHandler)[] {
    const { derived } = this.#program;
    const positions = new Set(variables.flatMap((j) => this.#users.get(j) ?? []));
    for (const position of positions)
      for (const user of this.#users.get(columnOf(derived[position])) ?? []) positions.add(user);
    return [...positions].sort((a, b) => a - b).map((position) => derived[position]);
  }
}

/** Where the row makes the variable die out, from one side at least. Any limit but 0 would keep it from that. */
function growthByRow({ variable, row }: Tie, box: Box, tail: Tail, of: (column: number) => Growth): Growth | undefined {
  const entries = entriesOf(row.terms);
  const [, own] = entries.find(([j]) => j === variable) as [number, number];
  const { order, factor } = tail.sum(entries.flatMap(([j, value]) => (j === variable ? [] : [[-value / own, of(j)]])));
  const [hasFloor, hasCeiling] = (own > 0 ? [row.lower, row.upper] : [row.upper, row.lower]).map(
    (limit) => limit === 0,
  );
  if (trendOf(order) >= 0 || !(hasFloor || hasCeiling)) return undefined;
  const least = hasFloor ? factor[0] : box.lower[variable] >= 0 ? 0 : -Infinity;
  const most = hasCeiling ? factor[1] : box.upper[variable] <= 0 ? 0 : Infinity;
  return least <= most ? { order, factor: [least, most] } : undefined;
}

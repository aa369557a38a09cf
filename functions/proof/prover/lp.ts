import { powerOfTwo } from "../../expression/rounding.ts";
import type { Steps } from "../../solver/base/steps.ts";
import { Lp } from "../../solver/lp/lp.ts";
import type { DualProof, Host, Row } from "../../solver/lp/types.ts";
import { type Form, scaled } from "../checker/forms.ts";
import { toDouble } from "../checker/numbers.ts";
import { Branch } from "./branch.ts";
import { decimal, formOf, inDoubles, roughValue } from "./decimals.ts";
import { minimizeExactly } from "./exact-lp.ts";
import type { Derivation, Ledger, Multipliers } from "./ledger.ts";

/** An LP of this many columns is solved in integers from the start, or wherever doubles fall short. */
const EXACT = { always: 12, atNeed: 400 };

/** HiGHS takes a number of 1e20 for infinite. */
const HUGE = 1e18;

/** The point of an LP, and the limit that its multipliers prove: none if the LP is unbounded. */
export interface LpBound {
  point: Float64Array;
  derivation?: Derivation;
}

export interface Vertex {
  point: Float64Array;
  isExact: boolean;
}

function shortened(multipliers: Multipliers): Multipliers {
  const doubles = multipliers.map(([multiplier, fact]) => [toDouble(multiplier), fact]);
  return doubles.filter(([value]) => value > 0 && value < Infinity).map(([value, fact]) => [decimal(value), fact]);
}

/** The LP over a branch's rows and bounds. Each of its methods throws `Refuted` if it proves that there is no point. */
export class ProofLp {
  readonly #host: Host;
  readonly #ledger: Ledger;
  #lp: Lp | undefined;
  readonly #rows = new Map<number, Row>();
  readonly #facts = new WeakMap<Row, number>();

  constructor(host: Host, ledger: Ledger) {
    this.#host = host;
    this.#ledger = ledger;
  }

  /** A point at which the form is least, if one is found. */
  *vertex(branch: Branch, form: Form, exactly: boolean): Steps<Vertex | undefined> {
    const rough = exactly ? undefined : yield* this.#roughly(branch, form, Infinity);
    if (rough) return { point: rough.point, isExact: false };
    const exact = yield* this.#exactly(branch, form);
    return exact && { point: exact.point, isExact: true };
  }

  /** Proves a lower limit on the form, within `accuracy` of its least value where it can. */
  *proveBound(branch: Branch, form: Form, accuracy: number): Steps<LpBound | undefined> {
    const judged = (point: Float64Array, multipliers: Multipliers): [LpBound, boolean] => {
      const derivation = this.#ledger.derive(form, multipliers);
      const shortfall = derivation ? roughValue(form, point) - toDouble(derivation.value) : Infinity;
      return [{ point, derivation }, shortfall < accuracy];
    };
    const rough = yield* this.#roughly(branch, form, accuracy);
    const [first, isNear] = rough ? judged(rough.point, rough.multipliers) : [];
    const exact = isNear ? undefined : yield* this.#exactly(branch, form);
    if (!exact) return first;
    const [short, isEnough] = judged(exact.point, shortened(exact.multipliers));
    return isEnough ? short : judged(exact.point, exact.multipliers)[0];
  }

  /**
   * Rounded multipliers prove nothing while a variable lacks a bound. This gives a row that limits the sum s of the
   * variables with one open end, if the linear rows do. It takes the duals that limit 2s: against s, they leave each
   * variable a reduced cost of about 1 toward the bound that it has, which rounding cannot turn.
   */
  *boundOpenEnds(): Steps<number | undefined> {
    const ledger = this.#ledger;
    const { columns, premises } = ledger.system;
    const isVariable = (column: number): boolean => columns[column].kind === "variable";
    const linear = new Branch();
    linear.goals = [...premises.keys()].filter((fact) => [...ledger.get(fact).terms.keys()].every(isVariable));
    const open = columns.flatMap((_, column): [number, number][] => {
      const [hasLower, hasUpper] = ledger.range(column).map(Number.isFinite);
      return isVariable(column) && hasLower !== hasUpper ? [[column, hasLower ? -1 : 1]] : [];
    });
    const rough = open.length ? yield* this.#roughly(linear, scaled(decimal(2), formOf(open)), Infinity) : undefined;
    const derivation = rough && ledger.derive(formOf(open), rough.multipliers);
    return derivation && ledger.conclude(derivation);
  }

  *#exactly(branch: Branch, form: Form): Steps<{ point: Float64Array; multipliers: Multipliers } | undefined> {
    if (this.#ledger.system.columns.length > EXACT.atNeed) return undefined;
    const answer = yield* minimizeExactly(this.#ledger, this.#listed(branch), form, this.#host.tally);
    if (answer?.point) return { point: answer.point, multipliers: answer.multipliers };
    if (answer) this.#ledger.tryToRefute(shortened(answer.multipliers));
    if (answer) this.#ledger.tryToRefute(answer.multipliers);
    return undefined;
  }

  *#roughly(
    branch: Branch,
    form: Form,
    accuracy: number,
  ): Steps<{ point: Float64Array; multipliers: Multipliers } | undefined> {
    if (this.#ledger.system.columns.length <= EXACT.always) return undefined;
    const answer = yield* this.#follow(branch).minimize(inDoubles(form), accuracy);
    if (answer.status === "solved") return { point: answer.point, multipliers: this.#multipliersOf(answer.duals) };
    if (answer.status === "infeasible" && answer.duals) this.#ledger.tryToRefute(this.#multipliersOf(answer.duals));
    return undefined;
  }

  #multipliersOf({ rows, multipliers }: DualProof): Multipliers {
    return rows.map((row, k) => [decimal(multipliers[k]), this.#facts.get(row) as number]);
  }

  #listed(branch: Branch): number[] {
    return branch.rows().filter((fact) => this.#ledger.get(fact).terms.size > 1);
  }

  /** Brings HiGHS's LP into step with the branch. A row that is no longer wanted is freed, and leaves it once idle. */
  #follow(branch: Branch): Lp {
    const ranges = this.#ledger.system.columns.map((_, column) => this.#ledger.range(column));
    const lower = Float64Array.from(ranges, ([least]) => (Math.abs(least) < HUGE ? least : -Infinity));
    const upper = Float64Array.from(ranges, ([, most]) => (Math.abs(most) < HUGE ? most : Infinity));
    const scaleOf = (range: number[]): number =>
      powerOfTwo(Math.max(...range.map(Math.abs).filter((end) => end < HUGE)));
    const lp =
      this.#lp ??
      new Lp(this.#host, { lower, upper, scale: Float64Array.from(ranges, scaleOf), rows: [], lazyColumns: 0 });
    this.#lp = lp;
    lp.lower.set(lower);
    lp.upper.set(upper);
    const wanted = new Set(this.#listed(branch));
    for (const [fact, row] of this.#rows) {
      if (wanted.delete(fact)) continue;
      row.lower = -Infinity;
      this.#rows.delete(fact);
    }
    lp.rows = [...this.#rows.values()];
    for (const fact of wanted) {
      const terms = inDoubles(this.#ledger.get(fact));
      const kind = fact < this.#ledger.system.premises.length ? undefined : "lazy";
      const row = lp.addRow({ terms, lower: -terms.constant, upper: Infinity, kind });
      this.#rows.set(fact, row);
      this.#facts.set(row, fact);
    }
    return lp;
  }
}

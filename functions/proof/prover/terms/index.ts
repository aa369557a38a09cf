import type { Tally } from "../../../solver/base/tally.ts";
import type { System } from "../../checker/columns.ts";
import type { Form } from "../../checker/forms.ts";
import { type ConvexTerm, convexTerm } from "./convex.ts";
import { maxTerm } from "./max.ts";
import { productTerm } from "./product.ts";
import { RatioTerm } from "./ratio.ts";
import type { Term } from "./term.ts";

/** How the prover treats each function of a problem. */
export class Terms {
  readonly system: System;
  readonly byColumn = new Map<number, Term>();
  readonly #byForm = new WeakMap<Form, ConvexTerm | undefined>();
  readonly #tally: Tally;
  #forms = 0;

  constructor(system: System, tally: Tally) {
    this.system = system;
    this.#tally = tally;
    const maxima = new Map(
      system.clauses.flatMap(({ about, source }, clause) => (source === "a max" ? [[about, clause]] : [])),
    );
    for (const [position, column] of system.columns.entries()) {
      const clause = maxima.get(position);
      if (column.kind === "ratio") this.byColumn.set(position, new RatioTerm(position, column.first, column.second));
      if (column.kind === "product") this.byColumn.set(position, productTerm(position, column.first, column.second));
      if (column.kind === "max" && clause !== undefined)
        this.byColumn.set(position, maxTerm(position, column.forms, clause));
    }
  }

  /** The form's products as one term, where they are convex or concave together. */
  convexIn(form: Form): ConvexTerm | undefined {
    if (!this.#byForm.has(form))
      this.#byForm.set(form, convexTerm(this.system, form, `quadratic ${this.#forms++}`, this.#tally));
    return this.#byForm.get(form);
  }
}

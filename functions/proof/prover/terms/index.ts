import type { Tally } from "../../../solver/base/tally.ts";
import type { System } from "../../checker/columns.ts";
import type { Form } from "../../checker/forms.ts";
import { type ConvexProver, convexProver } from "./convex.ts";
import { maxProver } from "./max.ts";
import { productProver } from "./product.ts";
import { RatioProver } from "./ratio.ts";
import type { TermProver } from "./term.ts";

/** How the prover treats each function of a problem. */
export class TermProvers {
  readonly system: System;
  readonly byColumn = new Map<number, TermProver>();
  readonly #byForm = new WeakMap<Form, ConvexProver | undefined>();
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
      if (column.kind === "ratio") this.byColumn.set(position, new RatioProver(position, column.first, column.second));
      if (column.kind === "product") this.byColumn.set(position, productProver(position, column.first, column.second));
      if (column.kind === "max" && clause !== undefined)
        this.byColumn.set(position, maxProver(position, column.forms, clause));
    }
  }

  /** The form's products as one term, where they are convex or concave together. */
  convexIn(form: Form): ConvexProver | undefined {
    if (!this.#byForm.has(form))
      this.#byForm.set(form, convexProver(this.system, form, `quadratic ${this.#forms++}`, this.#tally));
    return this.#byForm.get(form);
  }
}

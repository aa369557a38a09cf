import type { Model } from "highs";
import type { Steps } from "../base/steps.ts";
import { LP_TOLERANCE } from "../base/tolerances.ts";
import { iterationPrice, type LpSize, runPrice } from "../base/work.ts";
import { TICK } from "./engine.ts";
import type { Host } from "./types.ts";

export type Outcome = "solved" | "infeasible" | "unbounded" | "failed";

const STRATEGY = { dual: 1, primal: 4 };
const OUTCOMES: Record<number, Outcome> = { 7: "solved", 8: "infeasible", 9: "unbounded", 10: "unbounded" };
const LIMIT_REACHED = { time: 13, iterations: 14 };

/**
 * On a badly scaled LP, HiGHS can factorize for ever without an iteration, which its iteration limit never ends. It
 * reads its clock once an iteration and a few times a factorization, so a run has stalled after this many readings.
 */
const MOST_READINGS = { fixed: 200, perIteration: 2 };

/** Fewer iterations than this between two yields would be spent on starting up again. */
const LEAST_ITERATIONS = 50;

/** The density of a small LP's inverse hardly matters to its price. That of a large one is read off a few rows. */
const USUAL_DENSITY = 0.25;
const SAMPLED = { fromRows: 300, rows: 8 };

/**
 * Presolve would lose the basis and could not be counted as work. The caller has scaled the model already.
 * Perturbed bounds cost a warm solve more to take off again than they save.
 */
const USUAL = {
  output_flag: false,
  presolve: "off",
  solver: "simplex",
  simplex_scale_strategy: 0,
  simplex_dual_edge_weight_strategy: 1,
  primal_simplex_bound_perturbation_multiplier: 0,
  small_matrix_value: 1e-12,
  primal_feasibility_tolerance: LP_TOLERANCE,
  dual_feasibility_tolerance: LP_TOLERANCE,
};

/** HiGHS's own defaults, for an LP that the usual settings could not solve. */
const LENIENT = {
  simplex_scale_strategy: 2,
  primal_simplex_bound_perturbation_multiplier: 1,
  simplex_dual_edge_weight_strategy: -1,
  dual_feasibility_tolerance: 1e-7,
};

/** A native model, and the running of the simplex method on it, a limited number of iterations at a time. */
export class Simplex {
  readonly model: Model;
  readonly #host: Host;
  #strategy = 0;
  #iterationLimit = 0;
  #density = USUAL_DENSITY;

  constructor(host: Host) {
    this.#host = host;
    this.model = host.engine.highs.createModel();
    host.models.add(this);
    this.model.options.set(USUAL);
  }

  get size(): LpSize {
    const { numRows, numCols, numNonzeros } = this.model.getDimensions();
    return { rows: numRows, columns: numCols, nonzeros: numNonzeros };
  }

  dispose(): void {
    this.#host.models.delete(this);
    if (!this.#host.engine.broken) this.model.dispose();
  }

  /** `loosely` lets it miss rows by more, too. */
  makeLenient(loosely: boolean): void {
    this.model.options.set(loosely ? { ...LENIENT, primal_feasibility_tolerance: 1e-7 } : LENIENT);
  }

  /** The simplex method can cycle for ever on a warm start, so it fails after far more iterations than an LP needs. */
  *run(strategy: keyof typeof STRATEGY): Steps<Outcome> {
    const { model, size } = this;
    if (this.#strategy !== STRATEGY[strategy]) model.raw.setOptionValue("simplex_strategy", STRATEGY[strategy]);
    this.#strategy = STRATEGY[strategy];
    for (let left = 1000 + 20 * (size.rows + size.columns); left > 0; ) {
      yield "lp";
      const wanted = Math.max(
        LEAST_ITERATIONS,
        Math.min(left, this.#host.patience() / iterationPrice(size, this.#density)),
      );
      const iterationLimit = 2 ** Math.floor(Math.log2(wanted));
      this.#allow(iterationLimit);
      const failed = model.raw.run().status < 0;
      const status = model.raw.getModelStatus();
      const counted = Math.max(0, Number(model.raw.getInfoValue("simplex_iteration_count").value ?? 0));
      const iterations = status === LIMIT_REACHED.time ? iterationLimit : counted;
      const before = iterationPrice(size, this.#density);
      if (!failed && size.rows >= SAMPLED.fromRows && iterations >= LEAST_ITERATIONS / 2)
        this.#sampleDensity(size.rows);
      this.#host.tally.work += runPrice(size) + (iterations * (before + iterationPrice(size, this.#density))) / 2;
      if (failed || status !== LIMIT_REACHED.iterations) return (!failed && OUTCOMES[status]) || "failed";
      left -= iterationLimit;
    }
    return "failed";
  }

  #allow(iterationLimit: number): void {
    const { raw } = this.model;
    raw.zeroAllClocks();
    if (iterationLimit === this.#iterationLimit) return;
    this.#iterationLimit = iterationLimit;
    raw.setOptionValue("simplex_iteration_limit", iterationLimit);
    raw.setOptionValue("time_limit", TICK * (MOST_READINGS.fixed + MOST_READINGS.perIteration * iterationLimit));
  }

  #sampleDensity(rows: number): void {
    let nonzeros = 0;
    for (let k = 0.5; k < SAMPLED.rows; k++) {
      const row = this.model.raw.getBasisInverseRow(Math.floor((k * rows) / SAMPLED.rows), true).value;
      nonzeros += row?.nonzeroIndices?.length ?? this.#density * rows;
    }
    this.#density = (this.#density + (3 * nonzeros) / (SAMPLED.rows * rows)) / 4;
  }
}

import type { Interval } from "../../expression/interval.ts";
import { ROUNDING } from "../../expression/rounding.ts";
import type { Steps } from "../base/steps.ts";
import { LP_TOLERANCE } from "../base/tolerances.ts";
import { addTo, leastOver, type Vector } from "../base/vector.ts";
import { charge } from "../base/work.ts";
import { cutoffFor, raiseBound, spendCutoff } from "../search/bounds.ts";
import type { Node } from "../search/search.ts";
import { bisect, type Cell } from "./shared/cell.ts";
import { addDefinition, type StandardForm, sparse } from "./shared/form.ts";
import { type Algorithm, boundByLp, type Paper, type RelaxedPoint } from "./shared/paper.ts";
import { confine, quotientRange, variableCell } from "./shared/ranges.ts";

/** An affine function of the variables. */
interface AffineVector {
  terms: Vector;
  constant: number;
}

/** A ratio as `sign · (δ/θ − shift)` with δ ≥ 0 and θ > 0. A sign of −1 is the paper's I₋. */
interface ShiftedRatio {
  sign: 1 | -1;
  shift: number;
  delta: AffineVector;
  theta: AffineVector;
  thetaRange: Interval;
}

/** Wang and Chu: boxes of the variables, each bounded by one linear underestimator of the whole objective. */
export const wangChu: Paper = {
  *setUp(form: StandardForm): Steps<Algorithm> {
    const { program } = form.context;
    const { columns, cell } = yield* variableCell(form);
    const quotients: ShiftedRatio[] = [];
    for (const term of form.terms) {
      const affine = (n: number, d: number): AffineVector => {
        const values = new Float64Array(program.scale.length);
        const constant =
          addDefinition(program, values, term.side * n, term.numerator) +
          addDefinition(program, values, term.side * d, term.denominator);
        return { terms: sparse(values), constant };
      };
      // A negative ratio that touches zero is still in I₋, though rounding puts its range just past zero.
      const [least, most] = yield* quotientRange(form, term);
      const sign = most < -least * LP_TOLERANCE ? -1 : 1;
      const shift = Math.max(0, sign > 0 ? -least : most);
      quotients.push({
        sign,
        shift,
        delta: affine(sign, shift),
        theta: affine(0, 1),
        thetaRange: term.denominatorRange,
      });
    }
    return searchBoxes(form, columns, cell, quotients);
  },
};

function searchBoxes(form: StandardForm, columns: number[], root: Cell, quotients: ShiftedRatio[]): Algorithm {
  const { context, region, linear } = form;
  const { search } = context;

  /**
   * Theorem 2 keeps the part of the box where Φˡ ≤ cutoff, and Theorem 3 the part where Φᵘ ≥ LB. Nodes are taken best
   * first, so the bound that this one comes with is the least of all: the global LB.
   */
  function reduce(node: Node<Cell>): void {
    if (!(search.options.pruning ?? true)) return;
    if (search.incumbent && keepBelow(node, 1, cutoffFor(context, node))) spendCutoff(context, node);
    if (Number.isFinite(node.bound)) keepBelow(node, -1, -node.bound);
  }

  function relax(node: Node<Cell>): Steps<RelaxedPoint> {
    const { terms, constant } = underestimator(node.region, 1);
    return boundByLp(context, node, region, terms, constant);
  }

  /**
   * An affine function below `direction` times the objective at the box's feasible points: Φˡ or −Φᵘ. With δ ≥ ξ ≥ 0,
   * θ ∈ [η, η̄] and r = ξ/η̄, (2) and (4) are r + (δ − rθ)/η̄ ≤ δ/θ ≤ r + (δ − rθ)/η.
   */
  function underestimator(cell: Cell, direction: 1 | -1): AffineVector {
    const values = new Float64Array(region.scale.length);
    confine(region, columns, cell);
    addTo(values, direction, linear);
    let constant = direction * form.constant;
    for (const { sign, shift, delta, theta, thetaRange } of quotients) {
      // A denominator's interval over the box may reach zero where its range over the region does not.
      const etaLow = Math.max(thetaRange[0], least(theta, 1));
      const etaHigh = Math.max(thetaRange[0], Math.min(thetaRange[1], -least(theta, -1)));
      const r = Math.max(0, least(delta, 1)) / etaHigh;
      const weight = direction * sign;
      const slope = weight / (weight > 0 ? etaHigh : etaLow);
      addTo(values, slope, delta.terms);
      addTo(values, -slope * r, theta.terms);
      for (const part of [weight * r, -weight * shift, slope * delta.constant, -slope * r * theta.constant])
        constant += part - ROUNDING * Math.abs(part);
    }
    charge(context.tally, 40 * values.length + 8 * columns.length * quotients.length);
    return { terms: sparse(values), constant };
  }

  /** The least of `sign` times a function over the region's present box. */
  function least({ terms, constant }: AffineVector, sign: number): number {
    return leastOver(region, terms, sign) + sign * constant - ROUNDING * Math.abs(constant);
  }

  /** Shrinks each edge to where the estimator can be at most `limit`, the others at their best. True if any shrinks. */
  function keepBelow(node: Node<Cell>, direction: 1 | -1, limit: number): boolean {
    const { lower, upper } = node.region;
    const estimator = underestimator(node.region, direction);
    const room = limit - least(estimator, 1) + ROUNDING * Math.abs(limit);
    if (room < 0) {
      raiseBound(context, node, { by: "ranges", bound: Infinity });
      return true;
    }
    const slopes = new Float64Array(region.scale.length);
    addTo(slopes, 1, estimator.terms);
    let shrunk = false;
    columns.forEach((column, axis) => {
      const reach = room / Math.abs(slopes[column]);
      if (!(reach < upper[axis] - lower[axis])) return;
      if (slopes[column] > 0) upper[axis] = lower[axis] + reach;
      else lower[axis] = upper[axis] - reach;
      shrunk = true;
    });
    return shrunk;
  }

  return { columns, root, reduce, relax, branch: (node) => bisect(node.region) };
}

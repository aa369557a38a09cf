import { reachesZero, signOf } from "../../../expression/interval.ts";
import type { Steps } from "../../base/steps.ts";
import { ZERO } from "../../base/vector.ts";
import type { Branching } from "../../relaxation/handler.ts";
import { linearFractional } from "../../relaxation/structure.ts";
import type { RatioHandler } from "../../relaxation/terms/ratio/ratio.ts";
import { offer } from "../../search/incumbent.ts";
import type { Relaxation } from "../../search/nodes/relaxation.ts";
import { isPruned, type Obstacle } from "../../search/search.ts";
import { leastRatio } from "./charnes-cooper.ts";
import type { Diagnosis } from "./diagnosis.ts";
import { minimizeLargest } from "./dinkelbach.ts";
import { splitConstraint, splitKink } from "./inexact.ts";

/** Solves the node outright where its objective is quasi-convex. Whatever that leaves open, the search takes up. */
export function* shortcut(relaxation: Relaxation, diagnosis: Diagnosis): Steps<Branching | Obstacle | undefined> {
  const { context, domain, node, lp } = relaxation;
  const { integers, listed, terms } = context.program;
  const fractional = linearFractional(context.program);
  if (!fractional || fractional.linear.index.length || integers.length || listed.length || node.region.rounds > 0)
    return undefined;
  const { ratios, combine, extreme } = fractional;
  const isRegular = ratios.every(({ denominator }) => !reachesZero(lp, denominator));
  const isPlain = terms.length === ratios.length + Number(Boolean(extreme)) && !splitConstraint(relaxation);
  if (combine === "max" && isRegular && node.depth === 0) yield* minimizeLargest(relaxation, ratios);
  if (ratios.length === 1 && (isPlain || domain.hasOpenEnd(terms.indexOf(ratios[0]))))
    return yield* solveOneRatio(relaxation, ratios[0], diagnosis);
  if (combine !== "min" || !extreme) return undefined;
  const parts = extreme.branch(domain.local);
  if (parts) return parts;
  const winner = ratios.find(({ result }) => result === extreme.args[lp.lower[extreme.winner]]) as RatioHandler;
  return isRegular && isPlain ? yield* solveOneRatio(relaxation, winner, diagnosis) : undefined;
}

function* solveOneRatio(
  relaxation: Relaxation,
  ratio: RatioHandler,
  diagnosis: Diagnosis,
): Steps<Branching | Obstacle | undefined> {
  const { context, node, lp } = relaxation;
  const { program, search } = context;
  if (!signOf(lp, ratio.denominator)) return undefined;
  const { bound, point, ray } = yield* leastRatio(context, lp, ratio);
  relaxation.raiseBound(bound);
  if (point) offer(context, point, "vertex");
  if (isPruned(search, node) || !(point || ray)) return undefined;
  const split =
    splitConstraint(relaxation, point) ??
    (program.fractional.extreme ? undefined : splitKink(relaxation, point ?? ray));
  if (split || !ray) return split;
  // An empty region can still have rays.
  const anywhere = yield* relaxation.minimize(ZERO);
  return anywhere.status === "solved" ? diagnosis.neverReached(program, ray, node.bound) : undefined;
}

import { complete, seemsAtPole } from "../../relaxation/point.ts";
import { type Offered, offer } from "../../search/incumbent.ts";
import type { Context } from "../../search/method.ts";

/** A point counts as at a pole within this many times what an LP takes for zero there. */
const MARGIN = 1e3;

/**
 * Offers a point, unless it is next to a pole. Local steps can come nearer to one than the search can follow, and the
 * value there would prune the nodes that show that there is no optimum.
 */
export function offerOffPoles(context: Context, variables: Float64Array): Offered {
  const { program } = context;
  const point = complete(program, variables);
  const isAtPole = program.poles.some((pole) => seemsAtPole(program, { ...pole, zero: MARGIN * pole.zero }, point));
  return isAtPole ? { point, value: Infinity, verdict: "worse" } : offer(context, point, "vertex");
}

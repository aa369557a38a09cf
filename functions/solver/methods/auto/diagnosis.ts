import type { Box } from "../../../expression/interval.ts";
import type { Steps } from "../../base/steps.ts";
import type { Vector } from "../../base/vector.ts";
import type { Branching } from "../../relaxation/handler.ts";
import type { Program, ProgramPole } from "../../relaxation/program.ts";
import type { Context } from "../../search/method.ts";
import type { Relaxation } from "../../search/nodes/relaxation.ts";
import type { Obstacle } from "../../search/search.ts";

/** What the default method asks where a node may have no optimum. `diagnosis/` answers. */
export interface Diagnosis {
  /** A ray of the node along which the objective falls without limit. */
  examineRays(relaxation: Relaxation): Steps<Obstacle | undefined>;
  /** A pole near which it does, or a branching that must come first. */
  examinePoles(relaxation: Relaxation): Steps<Branching | Obstacle | undefined>;
  /** That the model lacks bounds, if its variables can really lower this cost without limit. */
  reachableRay(relaxation: Relaxation, cost: Vector): Steps<Obstacle | undefined>;
  /** The pole as an obstacle, if the region has a point at it: the one given, or else any. */
  reachablePole(
    relaxation: Relaxation,
    pole: ProgramPole,
    point?: Float64Array,
  ): Steps<Branching | Obstacle | undefined>;
  /** That the objective only approaches `limit`, along the ray. */
  neverReached(program: Program, ray: Float64Array, limit: number): Obstacle;
  /** Advice, if the box leaves variables under these columns without a bound. */
  missingBounds(context: Context, box: Box, columns: readonly number[]): string | undefined;
  /** Sets `search.unreached` if the incumbent only comes near to a value that no point reaches. */
  examineOptimum(context: Context): Steps;
}

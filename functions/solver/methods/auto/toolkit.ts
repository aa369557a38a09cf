import { Heuristics } from "../../heuristics/heuristics.ts";
import { incumbentPoint } from "../../search/incumbent.ts";
import type { Context } from "../../search/method.ts";
import { Relaxation } from "../../search/nodes/relaxation.ts";
import { Brancher } from "./branching.ts";

/** What works on the nodes of one statement of the problem. */
export interface Toolkit {
  readonly relaxation: Relaxation;
  readonly heuristics: Heuristics;
  readonly brancher: Brancher;
  /** The incumbent whose tangents the LP has. */
  touched?: unknown;
}

export function toolkitFor(context: Context): Toolkit {
  const relaxation = new Relaxation(context);
  return { relaxation, heuristics: new Heuristics(context), brancher: new Brancher(relaxation) };
}

/** Adds the tangents at an incumbent that the LP has not seen yet. */
export function touchIncumbent(tools: Toolkit): void {
  const { context, cuts } = tools.relaxation;
  const point = tools.touched === context.search.incumbent ? undefined : incumbentPoint(context);
  tools.touched = context.search.incumbent;
  if (point) cuts.touch(point);
}

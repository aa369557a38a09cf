import { MISFIT } from "../base/tolerances.ts";
import { compile } from "../relaxation/compile.ts";
import type { Reformulation } from "./reformulation.ts";
/** Scales the program anew where the root's incumbent shows the first scales to be far too small. */
export const rescaling: Reformulation<readonly number[]> = {
  name: "rescaling",
  stage: "round",
  detect: ({ scale }, { incumbent }) =>
    incumbent?.some((value, j) => Math.abs(value) > 4 * MISFIT * scale[j]) ? incumbent : undefined,
  apply: ({ problem }, sample, tally) => ({ program: compile(problem, tally, { sample }) }),
};

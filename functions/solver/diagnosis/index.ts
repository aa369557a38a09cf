import type { Diagnosis } from "../methods/auto/diagnosis.ts";
import { missingBounds, neverReached } from "./obstacles.ts";
import { examinePoles, reachablePole } from "./poles.ts";
import { examineRays, reachableRay } from "./rays.ts";
import { examineOptimum } from "./unreached.ts";
export const DIAGNOSIS: Diagnosis = {
  examineRays,
  examinePoles,
  reachableRay,
  reachablePole,
  neverReached,
  missingBounds,
  examineOptimum,
};

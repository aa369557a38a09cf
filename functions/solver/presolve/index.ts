import { detachment } from "./detachment.ts";
import { projection } from "./projection.ts";
import type { Reformulation } from "./reformulation.ts";
import { rescaling } from "./rescaling.ts";
import { substitution } from "./substitution.ts";

/** Each is applied once at most, and to the program that those before it have left. */
export const REFORMULATIONS: readonly Reformulation<unknown>[] = [substitution, detachment, rescaling, projection];

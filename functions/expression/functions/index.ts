import { abs } from "./abs.ts";
import { exp } from "./exp.ts";
import { max, min } from "./extreme.ts";
import { log } from "./log.ts";
import { power, sqrt } from "./power.ts";
import { product } from "./product.ts";
import { ratio } from "./ratio.ts";

/** The functions that a Problem may name. */
export const FUNCTIONS = { ratio, product, power, sqrt, log, exp, abs, min, max };

export type FunctionName = keyof typeof FUNCTIONS;

export const FUNCTION_NAMES = Object.keys(FUNCTIONS) as [FunctionName, ...FunctionName[]];

import { constantForm, type TermMaker } from "../../../expression/form.ts";
import { exp } from "../../../expression/functions/exp.ts";
import type { FunctionName } from "../../../expression/functions/index.ts";
import { log } from "../../../expression/functions/log.ts";
import { powerOf } from "../../../expression/functions/power.ts";
import { absolute } from "./absolute.ts";
import { largest, smallest } from "./extreme.ts";
import { multiplied } from "./product.ts";
import { divided } from "./ratio/ratio.ts";

/** How each function of a Problem becomes terms. */
export const TERM_MAKERS: Record<FunctionName, TermMaker> = {
  ratio: divided,
  product: multiplied,
  power: (columns, [base], exponent) =>
    exponent === -1 ? divided(columns, [constantForm(1), base], 1) : powerOf(columns, base, exponent),
  sqrt: (columns, [form]) => powerOf(columns, form, 0.5),
  log,
  exp,
  abs: absolute,
  min: smallest,
  max: largest,
};

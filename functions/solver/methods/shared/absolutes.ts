import { isLocked } from "../../relaxation/handler.ts";
import type { Program } from "../../relaxation/program.ts";
import { Absolute } from "../../relaxation/terms/absolute.ts";

export function absolutesOf({ terms }: Program): Absolute[] {
  return terms.filter((term) => term instanceof Absolute);
}

/** Whether a row could be met by letting `u` exceed `|t|`. */
export function loosensRow(program: Program, { result }: Absolute): boolean {
  return isLocked(program, result, -1, "byRow");
}

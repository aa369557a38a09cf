import { InputError } from "../../../model/errors.ts";
import { firstGeneralPart } from "../../../model/summary.ts";
import { listed, typed } from "../../base/phrases.ts";
import type { Context } from "../../search/method.ts";
import { absolutesOf, loosensRow } from "./absolutes.ts";
import { keepsConvex, rowTermsOf } from "./convex-region.ts";

/** What a method takes, beyond linear ratios over a polyhedron. */
export interface PaperScope {
  readonly takesAbsolutes?: boolean;
  readonly takesConvexRows?: boolean;
}

/** `reason` goes on from the method's name, and `remedy` is what would bring the problem into its class. */
export function refusal({ search }: Context, reason: string, remedy?: string): InputError {
  const advice = remedy ? `${remedy}, or use auto.` : "Use auto.";
  return new InputError({ path: "method", message: `${search.options.method} ${reason}. ${advice}` });
}

/** Refuses what is plainly not a sum of ratios over a polyhedron. A row with a convex absolute value is polyhedral. */
export function checkScope(context: Context, { takesAbsolutes, takesConvexRows }: PaperScope): void {
  const { program } = context;
  const { problem, integers } = program;
  const plainRows = takesConvexRows ? problem.constraints?.map(({ when }) => ({ when })) : problem.constraints;
  const general = firstGeneralPart({ ...problem, constraints: plainRows });
  const rows = takesConvexRows ? "convex" : "linear";
  if (general) throw refusal(context, `takes linear ratios over ${rows} rows only, and ${general} is more than that`);
  const bent = rowTermsOf(program).find((term) => !keepsConvex(program, term));
  if (bent)
    throw refusal(context, `needs a convex region, and a row holds ${bent.operator.label} on a side that may not be`);
  if (integers.length) {
    const names = listed(integers.map((column) => typed(problem.variables[column].name)));
    throw refusal(context, `takes continuous variables only, and ${names} must be whole`);
  }
  if (program.fractional.combine !== "sum") {
    const extreme = problem.objective.combine === "max" ? "largest" : "smallest";
    throw refusal(context, `takes a sum of ratios, and this objective is the ${extreme} of them`);
  }
  if (takesAbsolutes) return;
  const { objective } = problem;
  const parts = [objective, ...(objective.ratios ?? []).flatMap((ratio) => [ratio.numerator, ratio.denominator])];
  if (parts.some((part) => part.abs?.length))
    throw refusal(context, "takes linear ratios only, and the objective has absolute values", "Try jin-hou");
  if (absolutesOf(program).some((absolute) => loosensRow(program, absolute)))
    throw refusal(context, "needs a convex region, which an absolute value in a row may break", "Try jin-hou");
}

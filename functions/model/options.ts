import * as z from "zod";
import type { Start } from "./problem.ts";

export const METHODS = [
  "auto",
  "jiao-shang",
  "jiao-shang-reduced",
  "kuno",
  "kuno-simplified",
  "wang-chu",
  "shen-li",
  "jin-hou",
] as const;

export type MethodName = (typeof METHODS)[number];

const sweepSchema = z.strictObject({
  name: z.string().min(1).describe("A definition, or a named row that has one limit"),
  values: z
    .union([z.array(z.union([z.number(), z.string()])), z.string()])
    .describe('A list, a range such as "800..1600:9" or "0.8x..1.2x", or a table\'s name, for each of its rows'),
});

/** Opaque to zod, which would drop a variable named `__proto__`. `checkStart` holds it against the problem. */
export const startSchema = z.unknown().meta({
  type: "object",
  additionalProperties: { type: "number" },
}) as z.ZodType<Start>;

/** The one list of options: the command line's flags and the API's query parameters are derived from it. */
export const optionsSchema = z.strictObject({
  method: z.enum(METHODS).optional().describe("The tuned path, auto (the default), or a published method"),
  absoluteGap: z
    .number()
    .nonnegative()
    .optional()
    .describe("Stop once objective and bound are this close (default 1e-6, less for a tiny objective)"),
  relativeGap: z
    .number()
    .nonnegative()
    .optional()
    .describe("Stop once the gap is this fraction of the objective (default 1e-6)"),
  timeLimit: z.number().positive().optional().describe("Stop after this many seconds"),
  workLimit: z
    .number()
    .positive()
    .optional()
    .describe("Stop after this many work units, which are counted and not timed; one is about a second"),
  nodeLimit: z.int().positive().optional().describe("Stop after this many nodes"),
  proof: z
    .enum(["any", "duals"])
    .optional()
    .describe("What the bound may rest on: any (the default), or duals, which is never HiGHS's MILP bound"),
  start: startSchema
    .optional()
    .describe("A plan to set out from, by variable name. It may be partial or infeasible, and replaces the problem's"),
  sweep: sweepSchema
    .optional()
    .describe(
      "Then solve again for each value of a definition or a row's limit: budget=800..1600:9, budget=0.8x..1.2x, " +
        "budget=800,950, or unit=shops for each row of a table",
    ),
  regionReduction: z
    .boolean()
    .optional()
    .describe("jiao-shang, jiao-shang-reduced: shrink each box against the incumbent (default true)"),
  relaxation: z
    .enum(["linear", "exact"])
    .optional()
    .describe("kuno: the paper's relaxation (2.7), linear (the default), or (2.13), exact"),
  division: z
    .enum(["bisection", "omega"])
    .optional()
    .describe(
      "kuno, kuno-simplified: divide the longest interval (bisection, the default), or at the LP's point (omega)",
    ),
  bisectionRatio: z
    .number()
    .gt(0)
    .lt(1)
    .optional()
    .describe("kuno, kuno-simplified: the share of the interval at which bisection cuts (default 0.5)"),
  order: z
    .enum(["best-bound", "depth-first"])
    .optional()
    .describe("kuno, kuno-simplified: which node comes next (default best-bound)"),
  psi: z
    .boolean()
    .optional()
    .describe("kuno, kuno-simplified: take last the nodes that the paper's ψ would discard (default true)"),
  pruning: z.boolean().optional().describe("wang-chu: apply the two pruning rules (default true)"),
});

export type Options = z.infer<typeof optionsSchema>;
export type Sweep = z.infer<typeof sweepSchema>;

import * as z from "zod";
import { METHODS } from "./options.ts";

const known = z.number().nullable();

export const statusSchema = z.enum(["optimal", "limit", "infeasible", "unbounded", "ill_posed", "numerical_error"]);

const solution = z.record(z.string(), z.number()).nullable();

/** The fields that results have gained have defaults, so that an earlier release's result is read with them empty. */
const gained = known.default(null);

const rowSchema = z.object({
  name: z.string(),
  value: known,
  slack: known.describe("The distance to the nearer limit"),
  lower: gained,
  upper: gained,
  price: gained.describe(
    "The rate at which the optimum changes as the binding limit rises, with whole values held; 0 with slack. " +
      "Null unless `optimal`, for a row of whole variables alone, and where the limit can move neither way",
  ),
});

const kinkSchema = z.object({
  name: z.string(),
  of: z.enum(["row", "bound"]),
  rising: known.describe("Null where the limit cannot rise. The price is then `falling`"),
  falling: known.describe("Null where the limit cannot fall"),
});

const sweepPointSchema = z.object({
  value: z.union([z.number(), z.string()]),
  status: statusSchema.describe("`limit` too for a point that was not reached"),
  objective: known,
  bound: known,
  solution,
  quantities: z.record(z.string(), known),
  message: z.string(),
});

export const resultSchema = z.object({
  status: statusSchema,
  stoppedBy: z
    .enum(["time", "work", "nodes", "memory", "cancelled"])
    .nullable()
    .describe("What ended a search at `limit`; null otherwise, and while it runs"),
  objective: known.describe("The value of `solution`, worked out from the problem as it was given"),
  bound: known.describe("No feasible point beats this value"),
  gap: known.describe("The distance between `objective` and `bound`"),
  proof: z
    .enum(["duals", "milp"])
    .nullable()
    .default(null)
    .describe("What `bound` rests on: LP duals, checked with margins for rounding, or in part HiGHS's MILP solver"),
  solution: solution.describe("The best feasible point found, by variable name"),
  ratios: z
    .array(z.object({ name: z.string(), weight: z.number(), numerator: known, denominator: known, value: known }))
    .describe("The objective's ratios at `solution`; `value` leaves the weight out"),
  constraints: z.array(rowSchema).describe("The rows at `solution`"),
  boundPrices: z
    .record(z.string(), known)
    .default({})
    .describe("As a row's `price`, for each continuous variable that sits on a bound"),
  kinks: z
    .array(kinkSchema)
    .default([])
    .describe("The limits at which the optimum changes at one rate as they rise, and at another as they fall"),
  priceSide: z
    .enum(["rising", "between"])
    .nullable()
    .default(null)
    .describe(
      "`between` where the model is too large to try each limit: at a kink that `kinks` does not list, the price " +
        "then lies between the two rates. Null where there are no prices",
    ),
  quantities: z
    .record(z.string(), known)
    .default({})
    .describe("Each named quantity at `solution`; null where it is undefined there, or there is no solution"),
  start: z
    .object({
      objective: known.describe("Its value, feasible or not; null where that is undefined"),
      isFeasible: z.boolean(),
      broken: z
        .array(z.string())
        .describe("The rows that it breaks, and then the variables whose bounds or type it does"),
      quantities: z.record(z.string(), known),
    })
    .nullable()
    .default(null)
    .describe("What the `start` comes to, where it gives every variable a value"),
  conflict: z
    .object({
      rows: z.array(z.int()).describe("Positions in the problem's `constraints`, from 0"),
      bounds: z.array(z.object({ variable: z.string(), side: z.enum(["lower", "upper"]) })),
      nearest: z
        .array(z.object({ name: z.string(), limit: z.number() }))
        .default([])
        .describe("The nearest limit at which a conflicting row, moved alone, lets all the rest hold"),
    })
    .nullable()
    .describe("For `infeasible`: rows and bounds that cannot hold together"),
  sweep: z
    .object({ name: z.string(), points: z.array(sweepPointSchema) })
    .nullable()
    .default(null)
    .describe("For the option `sweep`: a point for each value, in the order given"),
  message: z.string(),
  warnings: z.array(z.string()),
  method: z.enum(METHODS),
  stats: z.object({
    nodes: z.int(),
    lpSolves: z.int(),
    work: z.number(),
    seconds: known.describe("Null where the clock stands still"),
    parts: z
      .array(z.object({ name: z.string(), work: z.number(), improvements: z.int() }))
      .default([])
      .describe("Where the work went, most first, and how many better solutions each part found"),
  }),
  progress: z.array(z.object({ work: z.number(), objective: known, bound: known })),
});

export type Result = z.infer<typeof resultSchema>;
export type Status = Result["status"];
export type StopReason = NonNullable<Result["stoppedBy"]>;
export type Conflict = Pick<NonNullable<Result["conflict"]>, "rows" | "bounds">;
export type NearestLimit = NonNullable<Result["conflict"]>["nearest"][number];
export type RowResult = Result["constraints"][number];
export type Kink = Result["kinks"][number];
export type SweepPoint = z.infer<typeof sweepPointSchema>;
export type ProgressPoint = Result["progress"][number];

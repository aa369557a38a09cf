import * as z from "zod";
import type { Coefficients, Problem } from "./problem.ts";

/**
 * Opaque to zod, which would copy an array of millions of numbers and drop a variable named `__proto__`.
 * `validateProblem` checks coefficients where they lie.
 */
const coefficientsSchema = z.unknown().meta({
  description: "An array in the order of `variables`, or an object by variable name",
  anyOf: [
    { type: "array", items: { type: "number" } },
    { type: "object", additionalProperties: { type: "number" } },
  ],
}) as z.ZodType<Coefficients>;

const name = z.string().min(1);
const weight = z.number().optional().describe("1 if left out");
const constant = z.number().optional();
const limit = z.number().nullable().optional().describe("Absent or null for no limit");

const expressionFields = {
  coefficients: coefficientsSchema.optional(),
  constant,
  abs: z
    .array(z.strictObject({ weight, coefficients: coefficientsSchema, constant }))
    .optional()
    .describe("Further terms, each weight · |coefficients · x + constant|"),
};

const expressionSchema = z.strictObject(expressionFields).meta({ id: "Expression" });

const ratioSchema = z
  .strictObject({ name: name.optional(), weight, numerator: expressionSchema, denominator: expressionSchema })
  .meta({ id: "Ratio" });

const variableSchema = z
  .strictObject({ name, lower: limit, upper: limit, type: z.enum(["continuous", "integer", "binary"]).optional() })
  .meta({ id: "Variable" });

const objectiveSchema = z
  .strictObject({
    ...expressionFields,
    ratios: z.array(ratioSchema).optional(),
    combine: z
      .enum(["sum", "max", "min"])
      .optional()
      .describe("What joins the expression: the sum of the weighted ratios (the default), their largest or smallest"),
  })
  .meta({ id: "Objective" });

const constraintSchema = z
  .strictObject({
    name: name.optional(),
    ...expressionFields,
    ratios: z.array(ratioSchema).optional().describe("At most one, with nothing but a constant beside it"),
    lower: limit,
    upper: limit,
  })
  .meta({ id: "Constraint" });

/** The shape of a problem. `validateProblem` adds what a shape cannot say, such as that every name is known. */
export const problemSchema: z.ZodType<Problem> = z
  .strictObject({
    name: z.string().optional(),
    sense: z.enum(["min", "max"]),
    variables: z.array(variableSchema),
    objective: objectiveSchema,
    constraints: z.array(constraintSchema).optional(),
  })
  .meta({ id: "Problem" });

import * as z from "zod";
import { FUNCTION_NAMES } from "../expression/functions/index.ts";
import { startSchema } from "./options.ts";
import type { Coefficients, Expression, Problem, QuadraticTerm, Term } from "./problem.ts";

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

/** Opaque too: a covariance matrix has tens of thousands of entries. */
const quadraticSchema = z.unknown().meta({
  description: "Further terms [name, name, coefficient], each coefficient · x · y",
  type: "array",
  items: { type: "array", items: { anyOf: [{ type: "string" }, { type: "number" }] }, minItems: 3, maxItems: 3 },
}) as z.ZodType<QuadraticTerm[]>;

const termSchema: z.ZodType<Term> = z
  .strictObject({
    function: z.enum(FUNCTION_NAMES),
    get arguments(): z.ZodType<Expression[]> {
      return z.array(expressionSchema);
    },
    weight,
    exponent: z.number().optional().describe('Of a "power"'),
  })
  .meta({ id: "Term" });

const expressionFields = {
  coefficients: coefficientsSchema.optional(),
  constant,
  abs: z
    .array(z.strictObject({ weight, coefficients: coefficientsSchema, constant }))
    .optional()
    .describe("Further terms, each weight · |coefficients · x + constant|"),
  quadratic: quadraticSchema.optional(),
  terms: z.array(termSchema).optional().describe("Further terms, each weight · function(arguments)"),
};

const expressionSchema: z.ZodType<Expression> = z.strictObject(expressionFields).meta({ id: "Expression" });

const ratioSchema = z
  .strictObject({ name: name.optional(), weight, numerator: expressionSchema, denominator: expressionSchema })
  .meta({ id: "Ratio" });

const variableSchema = z
  .strictObject({
    name,
    lower: limit,
    upper: limit,
    type: z.enum(["continuous", "integer", "binary"]).optional(),
    values: z.array(z.number()).optional().describe("The only numbers that it may take"),
  })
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
    ratios: z.array(ratioSchema).optional(),
    lower: limit,
    upper: limit,
    strict: z
      .enum(["lower", "upper", "both"])
      .optional()
      .describe("The limits that a row of whole variables and exact numbers must not reach"),
    when: z
      .strictObject({ variable: name, value: z.literal([0, 1]) })
      .optional()
      .describe("The row holds only where this binary variable has this value"),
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
    quantities: z
      .record(name, objectiveSchema)
      .optional()
      .describe("By name: reported at the solution, and not constrained"),
    start: startSchema.optional().describe("A plan to set out from, by variable name. It may be partial or infeasible"),
  })
  .meta({ id: "Problem" });

// What the API answers with. The dashboard imports these types, so nothing here may need the Workers runtime.
import * as z from "zod";
import { FORMATS } from "../formats/detect.ts";
import { optionsSchema } from "../model/options.ts";
import { resultSchema, statusSchema } from "../model/result.ts";

const sizesSchema = z
  .object({ variables: z.int(), wholeVariables: z.int(), constraints: z.int(), ratios: z.int(), nonzeros: z.int() })
  .meta({ id: "Sizes" });

/** The solver's options, and those that say how the problem is read and how widely it is searched. */
export const solveOptionsSchema = optionsSchema
  .extend({
    parallelism: z
      .int()
      .positive()
      .optional()
      .describe("In the background: the most Workers that search at once (default 4; the deployment may lower it)"),
    format: z
      .string()
      .optional()
      .meta({ enum: [...FORMATS], description: "Overrides the guess from the content" }),
    objective: z.string().optional().describe("Replaces the problem's objective: maximize PROFIT / (HOURS + 1)"),
  })
  .meta({ id: "Options" });

const cell = z.union([z.number(), z.string()]);

/** For the OpenAPI document. The reader checks data itself, and says more. */
export const dataSchema = z
  .record(
    z.string(),
    z.union([
      cell,
      z.array(z.union([cell, z.array(z.unknown())])).describe("A list, nested or not"),
      z.array(z.record(z.string(), z.unknown())).describe("A table: an object for each row"),
      z.strictObject({ csv: z.string() }).describe("A table, as a spreadsheet saves or copies it"),
    ]),
  )
  .meta({ id: "Data", description: "By name. Each replaces the model's definition of that name, or supplies one" });

const nameSchema = z
  .string()
  .nullable()
  .describe("The name that its owner gave it, or the problem's own, or else its file's");
const formatSchema = z.string().describe("The format in which the problem was submitted");

const readingSchema = z
  .enum(["same", "changed", "refused", "unchecked"])
  .describe(
    "How the problem's text is read today, against when it was solved. For changed and refused, the result is for " +
      "the earlier reading, and `notice` says so",
  );

const heading = {
  id: z.string().describe("Whoever has it can read the solve"),
  url: z.string().describe("The solve's page, /r/{id}, as an absolute URL"),
  name: nameSchema,
  createdAt: z.iso.datetime(),
  state: z.enum(["running", "done"]),
};

export const solveSchema = z
  .object({
    ...heading,
    saved: z.boolean().describe("False if storage failed: this answer is then the only copy, and `url` does not open"),
    expiresAt: z.iso.datetime().nullable().describe("When the deployment deletes it; null for never"),
    format: formatSchema,
    sizes: sizesSchema,
    hasData: z.boolean().describe("Whether data was submitted beside the model; /solves/{id}/data has it"),
    reading: readingSchema,
    notice: z
      .string()
      .nullable()
      .describe("Why a result of an earlier release may be wrong, and should be solved again. Also its first warning"),
    options: solveOptionsSchema.describe("As submitted, with the `timeLimit` that applied"),
    result: resultSchema.meta({ id: "Result" }),
  })
  .meta({ id: "Solve" });

const solveSummarySchema = z
  .object({ ...heading, status: statusSchema, objective: z.number().nullable() })
  .meta({ id: "SolveSummary" });

export const solveListSchema = z
  .object({
    solves: z.array(solveSummarySchema).describe("Newest first"),
    cursor: z.string().nullable().describe("Send it back for the next page; null on the last"),
  })
  .meta({ id: "SolveList" });

export const rightsSchema = z
  .object({
    isOwner: z.boolean().describe("Whether the workspace key that was sent may rename, cancel, continue and delete it"),
    needsApiKey: z.boolean().describe("Whether the deployment is private, so that solving needs an API key"),
  })
  .meta({ id: "Rights" });

export const checkSchema = z
  .object({ name: nameSchema, format: formatSchema, sizes: sizesSchema, warnings: z.array(z.string()) })
  .meta({ id: "Check" });

export const problemDetailsSchema = z
  .object({
    type: z.string(),
    title: z.string(),
    status: z.int(),
    detail: z.string().describe("What went wrong, and what to do about it"),
    errors: z
      .array(
        z.object({
          message: z.string(),
          path: z.string().optional().describe("In JSON input, such as variables[2].lower"),
          line: z.int().optional().describe("From 1"),
          column: z.int().optional().describe("From 1"),
        }),
      )
      .optional()
      .describe("For bad input: each fault, and where it is"),
  })
  .meta({ id: "ProblemDetails", description: "An error, as in RFC 9457" });

export type Sizes = z.infer<typeof sizesSchema>;
export type SolveOptions = z.infer<typeof solveOptionsSchema>;
export type Solve = z.infer<typeof solveSchema>;
export type Recheck = Pick<Solve, "reading" | "notice">;
export type SolveSummary = z.infer<typeof solveSummarySchema>;
export type SolveList = z.infer<typeof solveListSchema>;
export type Rights = z.infer<typeof rightsSchema>;
export type Check = z.infer<typeof checkSchema>;
export type ProblemDetails = z.infer<typeof problemDetailsSchema>;

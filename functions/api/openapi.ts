// The pieces from which each route describes itself.
import type { OpenAPIHono, RouteConfig } from "@hono/zod-openapi";
import * as z from "zod";
import { problemSchema } from "../model/schema.ts";
import { SHORTEST_WORKSPACE_KEY, WORKSPACE_HEADER } from "./access.ts";
import type { AppEnvironment } from "./environment.ts";
import { dataSchema, problemDetailsSchema, solveOptionsSchema } from "./schemas.ts";

export type Api = OpenAPIHono<AppEnvironment>;

type Responses = RouteConfig["responses"];

const FAILURES = {
  400: "Bad input; `errors` says where",
  401: "A key is missing or wrong",
  403: "The solve belongs to another workspace",
  404: "No such solve. With `Retry-After`, the link is so new that it may yet appear",
  408: "The upload took too long",
  409: "The solve's state or status does not allow this",
  413: "Past a size limit, which `detail` names",
  415: "A form, or a compression other than gzip; send the file itself",
  429: "Too many requests from this address, or too much background work or storage; wait as `Retry-After` says",
  503: "Busy, or storage is failing; wait as `Retry-After` says",
};

/** The ways in which reading a body fails, on every route that takes one. */
export const BODY_FAILURES = [400, 408, 413, 415] as const;

export function failures(...statuses: (keyof typeof FAILURES)[]): Responses {
  const content = { "application/problem+json": { schema: problemDetailsSchema } };
  return Object.fromEntries(statuses.map((status) => [status, { description: FAILURES[status], content }]));
}

export function json<Schema extends z.ZodType>(
  schema: Schema,
  description: string,
): { description: string; content: { "application/json": { schema: Schema } } } {
  return { description, content: { "application/json": { schema } } };
}

export const LOCATION = z.object({ Location: z.string().describe("Where to read it again") });

export const idParameter = z.object({ id: z.string().describe("The solve's id") });

/** An API key is needed only where the operator has set some. */
export const SECURITY: Record<"link" | "anyone" | "anyWorkspace" | "workspace", RouteConfig["security"]> = {
  link: [],
  anyone: [{}, { apiKey: [] }],
  anyWorkspace: [{}, { workspace: [] }, { apiKey: [] }, { apiKey: [], workspace: [] }],
  workspace: [{ workspace: [] }, { apiKey: [], workspace: [] }],
};

const modelText = z.string().describe("A model in any format that Ratiopt reads");

/** How a problem is sent. Routes that take one are registered without a validator, which would copy the body twice. */
export const SUBMISSION: RouteConfig["request"] = {
  query: z.object({
    ...solveOptionsSchema.shape,
    start: z.string().optional().describe(`${solveOptionsSchema.shape.start.description}. As JSON`),
    sweep: z.string().optional().describe(`${solveOptionsSchema.shape.sweep.description}. Not with \`background\``),
    name: z
      .string()
      .optional()
      .describe("The file's name: a hint at its format, and the name of a problem without one"),
    background: z
      .boolean()
      .optional()
      .describe("Answer 202 at once, and go on solving. Needs a workspace key, and allows a `timeLimit` of hours"),
    fileName: z.string().optional().describe("The same as `name`"),
  }),
  body: {
    required: true,
    description:
      "A problem with its data and options, a bare Problem, or a model file with its options in the query. Any of them may be compressed with gzip",
    content: {
      "application/json": {
        schema: z.union([
          z
            .strictObject({
              problem: z.union([problemSchema, modelText]),
              data: dataSchema.optional(),
              options: solveOptionsSchema.optional(),
            })
            .meta({ id: "SolveRequest" }),
          problemSchema,
        ]),
        example: { problem: "maximize (3x + 1)/(x + 2) - 0.5x\nsubject to\n  0 <= x <= 4", options: { timeLimit: 5 } },
      },
      "text/plain": { schema: modelText },
      "application/octet-stream": { schema: modelText },
    },
  },
};

export function serveDocument(api: Api, base: string): void {
  api.openAPIRegistry.registerComponent("securitySchemes", "workspace", {
    type: "apiKey",
    in: "header",
    name: WORKSPACE_HEADER,
    description: `Any secret of ${SHORTEST_WORKSPACE_KEY} or more characters. Solves sent with it form one history.`,
  });
  api.openAPIRegistry.registerComponent("securitySchemes", "apiKey", {
    type: "http",
    scheme: "bearer",
    description: "Needed only on a private deployment, and never to read a link.",
  });
  api.openAPIRegistry.registerPath({
    method: "get",
    path: "/openapi.json",
    operationId: "getOpenApi",
    summary: "This document",
    security: SECURITY.link,
    responses: { 200: json(z.looseObject({}), "OpenAPI 3.1") },
  });

  let document: object | undefined;
  api.get("/openapi.json", (c) => {
    document ??= api.getOpenAPI31Document({
      openapi: "3.1.0",
      info: { title: "Ratiopt", version: "1", description: "The proved global optimum of a sum of ratios." },
      servers: [{ url: base }],
    });
    return c.json(document);
  });
}

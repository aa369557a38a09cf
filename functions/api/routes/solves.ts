import * as z from "zod";
import { jobOf } from "../../jobs/bindings.ts";
import { DEFAULT_TIME_LIMIT, MAX_TIME_LIMIT } from "../../model/limits.ts";
import { failJob } from "../../store/retry.ts";
import { limitRate, requireApiKey, requireOwner, requireWorkspace, workspaceOf } from "../access.ts";
import { freshen, requireHeading, requireSolve } from "../lookup.ts";
import { type Api, BODY_FAILURES, failures, idParameter, json, LOCATION, SECURITY, SUBMISSION } from "../openapi.ts";
import { readSubmission, wantsBackground } from "../reading/submission.ts";
import { solveListSchema, solveSchema } from "../schemas.ts";
import { pageUrl, sendSolve } from "../showing.ts";
import { solveInBackground } from "../solving/background.ts";
import { BACKGROUND_DEFAULTS, inBackground } from "../solving/background-options.ts";
import { save, solveAndKeep, withinRequest } from "../solving/in-request.ts";

const DEFAULT_PAGE = 20;
const LARGEST_PAGE = 100;
const PAGE_ADVICE = `Give a whole number from 1 to ${LARGEST_PAGE}.`;

const NOT_SAVED = "Not saved: storage failed. Keep this answer, because its link will not open.";

function serveCreate(api: Api): void {
  api.openAPIRegistry.registerPath({
    method: "post",
    path: "/solves",
    operationId: "createSolve",
    summary: "Solve a problem",
    description:
      `\`timeLimit\` is ${DEFAULT_TIME_LIMIT} s by default and ${MAX_TIME_LIMIT} s at most. ` +
      `With \`background\` it is ${BACKGROUND_DEFAULTS.timeLimit} s by default, and may be hours. ` +
      "An infeasible problem, like any other outcome, is a result and not an error.",
    security: SECURITY.anyWorkspace,
    request: SUBMISSION,
    responses: {
      201: { ...json(solveSchema, "The solve"), headers: LOCATION },
      202: { ...json(solveSchema, "A background solve, which is running"), headers: LOCATION },
      200: json(solveSchema, "The solve, which storage failed to keep: `saved` is false"),
      ...failures(...BODY_FAILURES, 401, 429, 503),
    },
  });
  api.post("/solves", requireApiKey, async (c) => {
    await limitRate(c, "SOLVE_RATE");
    if (wantsBackground(c)) {
      const owner = await requireWorkspace(c);
      const submission = await readSubmission(c, (options) => inBackground(c.env, options));
      return sendSolve(c, await solveInBackground(c, owner, submission), 202);
    }
    const owner = await workspaceOf(c);
    const submission = await readSubmission(c, withinRequest, { isTimed: true });
    const record = await solveAndKeep(c, owner, submission);
    if (await save(c, record, submission)) return sendSolve(c, record, 201);

    // Not 201, which promises that the link opens.
    record.result.warnings.push(NOT_SAVED);
    return sendSolve(c, record, 200, false);
  });
}

function serveHistory(api: Api): void {
  const limit = z.coerce.number(PAGE_ADVICE).int(PAGE_ADVICE).min(1, PAGE_ADVICE).max(LARGEST_PAGE, PAGE_ADVICE);
  api.openapi(
    {
      method: "get",
      path: "/solves",
      operationId: "listSolves",
      summary: "List the workspace's solves",
      description: "A new solve or a deletion can take a minute to show. Only a null `cursor` means the end.",
      security: SECURITY.workspace,
      middleware: requireApiKey,
      request: {
        query: z.object({
          limit: limit.default(DEFAULT_PAGE).describe("The most solves on a page"),
          cursor: z
            .string()
            .refine((text) => text !== "null", "A null cursor means the end. Leave it out for the first page.")
            .optional()
            .describe("From the previous page"),
        }),
      },
      responses: { 200: json(solveListSchema, "One page, newest first"), ...failures(400, 401, 429, 503) },
    },
    async (c) => {
      const query = c.req.valid("query");
      const owner = await requireWorkspace(c);
      await limitRate(c, "LIST_RATE");
      const { entries, cursor } = await c.var.store.history(owner, query.limit, query.cursor || undefined);
      const solves = (await freshen(c, entries)).map((entry) => ({ ...entry, url: pageUrl(c, entry.id) }));
      return c.json({ solves, cursor }, 200);
    },
  );
}

export function serveSolves(api: Api): void {
  serveCreate(api);
  serveHistory(api);

  api.openapi(
    {
      method: "get",
      path: "/solves/{id}",
      operationId: "getSolve",
      summary: "Read a solve",
      security: SECURITY.link,
      request: { params: idParameter },
      responses: { 200: json(solveSchema, "The solve"), ...failures(404, 503) },
    },
    // The route's types have no word for a body that is a stream.
    async (c) => sendSolve(c, await requireSolve(c, c.req.valid("param").id)) as never,
  );

  api.openapi(
    {
      method: "delete",
      path: "/solves/{id}",
      operationId: "deleteSolve",
      summary: "Delete a solve, its problem, its data and its saved search",
      security: SECURITY.workspace,
      middleware: requireApiKey,
      request: { params: idParameter },
      responses: { 204: { description: "Deleted" }, ...failures(401, 403, 404, 503) },
    },
    async (c) => {
      const record = await requireHeading(c, c.req.valid("param").id);
      await requireOwner(c, record);
      // The job goes first, or it or a rename could write the solve back.
      await jobOf(c.env, record.id).erase().catch(failJob);
      await c.var.store.delete(record);
      return c.body(null, 204);
    },
  );
}

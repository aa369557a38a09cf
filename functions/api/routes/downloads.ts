import * as z from "zod";
import { WRITABLE_FORMATS, type WritableFormat, write } from "../../formats/index.ts";
import { solutionCsv } from "../../formats/solution-csv.ts";
import type { Result } from "../../model/result.ts";
import { problemSchema } from "../../model/schema.ts";
import type { Subject } from "../../store/records.ts";
import { limitRate } from "../access.ts";
import { textBytes, writingBytes } from "../admission/estimates.ts";
import { deliver } from "../delivery.ts";
import type { AppContext } from "../environment.ts";
import { ApiError } from "../errors.ts";
import { requireHeading, requireSolve } from "../lookup.ts";
import { type Api, failures, idParameter, json, SECURITY } from "../openapi.ts";
import { requireArrived, rereadModel } from "../reading/model.ts";
import { dataSchema } from "../schemas.ts";

/** Never a type that a browser would run, whatever the upload called itself. */
function sendProblem(c: AppContext, body: string | ReadableStream, format: string): Response {
  return c.body(body, 200, { "Content-Type": format === "json" ? "application/json" : "text/plain; charset=utf-8" });
}

async function convert(c: AppContext, subject: Subject, format: WritableFormat): Promise<string | ReadableStream> {
  await limitRate(c, "READ_RATE");
  const { problem, sizes, bytes } = await rereadModel(c, subject);
  c.var.memory.resize(bytes + writingBytes(problem, sizes, format), "Converting this problem");
  const text = write(problem, format);
  c.var.memory.resize(textBytes(text), "Sending this problem");
  return deliver(c, [text]);
}

function isAsStored({ format, options, hasData }: Subject, wanted: WritableFormat | undefined): boolean {
  return !wanted || (wanted === format && options.objective === undefined && !hasData);
}

const VARIABLES_A_PIECE = 2000;

function* csvPieces(result: Result, solution: Record<string, number>): Generator<string> {
  const header = solutionCsv({ ...result, solution: {} });
  const names = Object.keys(solution);
  yield header;
  for (let start = 0; start < names.length; start += VARIABLES_A_PIECE) {
    const some = Object.fromEntries(
      names.slice(start, start + VARIABLES_A_PIECE).map((name) => [name, solution[name]]),
    );
    yield solutionCsv({ ...result, solution: some }).slice(header.length);
  }
}

export function serveDownloads(api: Api): void {
  const text = { schema: z.string() };
  const formatSchema = z.enum(WRITABLE_FORMATS, `Give one of ${WRITABLE_FORMATS.join(", ")}.`);

  api.openapi(
    {
      method: "get",
      path: "/solves/{id}/problem",
      operationId: "getProblem",
      summary: "Read a solve's problem",
      description:
        "As it was submitted, in UTF-8. With `format`, as it was solved: with its data, and with the `objective` option applied.",
      security: SECURITY.link,
      request: { params: idParameter, query: z.object({ format: formatSchema.optional().describe("Convert it") }) },
      responses: {
        200: {
          description: "The problem",
          content: { "text/plain": text, "application/json": { schema: problemSchema } },
        },
        ...failures(400, 404, 413, 429, 503),
      },
    },
    async (c) => {
      const subject = await requireHeading(c, c.req.valid("param").id);
      const { format } = c.req.valid("query");
      // Straight from KV, a problem takes no memory whatever its size.
      const body = isAsStored(subject, format)
        ? requireArrived(await c.var.store.findProblem(subject.id))
        : await convert(c, subject, format as WritableFormat);
      // The route's types have no word for a body that is a stream.
      return sendProblem(c, body, format ?? subject.format) as never;
    },
  );

  api.openapi(
    {
      method: "get",
      path: "/solves/{id}/data",
      operationId: "getData",
      summary: "Read the data that was submitted beside a solve's model",
      security: SECURITY.link,
      request: { params: idParameter },
      responses: { 200: json(dataSchema, "As it was submitted; {} if there was none"), ...failures(404, 503) },
    },
    async (c) => {
      const { id, hasData } = await requireHeading(c, c.req.valid("param").id);
      return sendProblem(c, hasData ? requireArrived(await c.var.store.findData(id)) : "{}", "json") as never;
    },
  );

  api.openapi(
    {
      method: "get",
      path: "/solves/{id}/solution.csv",
      operationId: "getSolutionCsv",
      summary: "Download the solution as a table",
      security: SECURITY.link,
      request: { params: idParameter },
      responses: { 200: { description: "The solution", content: { "text/csv": text } }, ...failures(404, 409, 503) },
    },
    async (c) => {
      const { id, result } = await requireSolve(c, c.req.valid("param").id);
      if (!result.solution) throw new ApiError(409, `This result has no solution: its status is ${result.status}.`);
      return c.body(deliver(c, csvPieces(result, result.solution)), 200, {
        "Content-Type": "text/csv; charset=utf-8",
        "Content-Disposition": `attachment; filename="solution-${id.slice(0, 8)}.csv"`,
      }) as never;
    },
  );
}

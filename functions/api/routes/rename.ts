import * as z from "zod";
import { parseJson } from "../../formats/index.ts";
import { jobOf } from "../../jobs/bindings.ts";
import { InputError } from "../../model/errors.ts";
import { requireShape } from "../../model/shape.ts";
import { failJob } from "../../store/retry.ts";
import { limitRate, requireApiKey, requireOwner } from "../access.ts";
import type { AppContext } from "../environment.ts";
import { openLive, refuseMissing, requireHeading, requireSolve } from "../lookup.ts";
import { type Api, BODY_FAILURES, failures, idParameter, json, SECURITY } from "../openapi.ts";
import { readBody } from "../reading/body.ts";
import { LONGEST_NAME } from "../reading/submission.ts";
import { solveSchema } from "../schemas.ts";
import { sendSolve } from "../showing.ts";

const renameSchema = z
  .strictObject({ name: z.string().describe(`From 1 to ${LONGEST_NAME} characters, without the spaces around them`) })
  .meta({ id: "RenameRequest" });

/** JSON spends up to 6 on a character. */
const LONGEST_BODY = 10 * LONGEST_NAME;

function refuseLength(): never {
  throw new InputError({ path: "name", message: `Write a name of 1 to ${LONGEST_NAME} characters.` });
}

async function readName(c: AppContext): Promise<string> {
  const { text } = await readBody(c, true);
  if (!/^\s*\{/.test(text)) throw new InputError({ message: 'Send JSON such as {"name": "Spring campaign"}.' });
  if (text.length > LONGEST_BODY) refuseLength();
  const name = requireShape(renameSchema, parseJson(text))
    .name.trim()
    .replace(/\p{Cs}/gu, "\ufffd");
  return name && name.length <= LONGEST_NAME ? name : refuseLength();
}

export function serveRename(api: Api): void {
  api.openAPIRegistry.registerPath({
    method: "patch",
    path: "/solves/{id}",
    operationId: "renameSolve",
    summary: "Rename a solve",
    description: "Its link, its problem and its result stay as they are. The new name can take a minute to spread.",
    security: SECURITY.workspace,
    request: {
      params: idParameter,
      body: {
        required: true,
        content: { "application/json": { schema: renameSchema, example: { name: "Spring campaign" } } },
      },
    },
    responses: {
      200: json(solveSchema, "The solve, under its new name"),
      ...failures(...BODY_FAILURES, 401, 403, 404, 429, 503),
    },
  });
  api.patch("/solves/:id", requireApiKey, async (c) => {
    await limitRate(c, "SOLVE_RATE");
    const heading = await requireHeading(c, c.req.param("id"));
    await requireOwner(c, heading);
    const name = await readName(c);
    const job = jobOf(c.env, heading.id);
    // While a job lives, it alone writes its record.
    const live = heading.state === "running" && (await job.rename(name).catch(failJob));
    if (live) return sendSolve(c, openLive(c, live));

    const record = { ...(await requireSolve(c, heading.id)), name };
    const { memory, isolate, store } = c.var;
    memory.resize(Math.min(2 * memory.bytes, isolate.ledger.capacity), "Saving this result");
    const isKept = await job.rewrite(() => store.update(record)).catch(failJob);
    return isKept ? sendSolve(c, record) : refuseMissing(heading.id);
  });
}

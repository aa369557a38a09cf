import { isOwner } from "../access.ts";
import { requireHeading } from "../lookup.ts";
import { type Api, failures, idParameter, json, SECURITY } from "../openapi.ts";
import { rightsSchema } from "../schemas.ts";

export function serveRights(api: Api): void {
  api.openapi(
    {
      method: "get",
      path: "/solves/{id}/rights",
      operationId: "getRights",
      summary: "Ask what the caller may do with a solve",
      security: SECURITY.anyWorkspace,
      request: { params: idParameter },
      responses: { 200: json(rightsSchema, "It needs no key"), ...failures(404, 503) },
    },
    async (c) => {
      const heading = await requireHeading(c, c.req.valid("param").id);
      return c.json({ isOwner: await isOwner(c, heading), needsApiKey: Boolean(c.env.API_KEYS) }, 200);
    },
  );
}

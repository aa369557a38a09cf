import { expect, test } from "vitest";
import { apiFacts, fieldsOf, MODELS, RELEASES } from "../released/surface.ts";
import { api } from "./client.ts";

// openapi.test.ts holds the document against the routes, and the client holds every answer against its schema.
test.each(RELEASES)("the API has every route, parameter, status and field of $commit", async (released) => {
  const facts = new Set(apiFacts(await api.get("/openapi.json")));
  expect(released.api.filter((fact) => !facts.has(fact))).toEqual([]);
  const solves = await Promise.all(MODELS.map((model) => api.solve(model)));
  const fields = new Set(solves.flatMap(({ result }) => fieldsOf(result)));
  expect(released.fields.filter((field) => !fields.has(field))).toEqual([]);
});

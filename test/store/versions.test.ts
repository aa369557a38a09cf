import { env } from "cloudflare:workers";
import { describe, expect, test } from "vitest";
import { solveListSchema, solveSchema } from "../../functions/api/schemas.ts";
import { RECORD_VERSION } from "../../functions/store/records.ts";
import { api } from "../api/client.ts";

// Each fixture is what the release that wrote that version left in KV for one solve. Never edit one.
const fixtures = import.meta.glob("./fixtures/version-*.json", { eager: true, import: "default" });
const versions = Array.from({ length: RECORD_VERSION }, (_, position) => position + 1);

describe.each(versions)("records of version %i", (version) => {
  test("still open, list, convert, rename and delete", async () => {
    const { id, workspaceKey, entries } = fixtures[`./fixtures/version-${version}.json`];
    for (const { key, value, metadata } of entries) await env.SOLVES.put(key, value, { metadata });
    const headers = { "X-Workspace-Key": workspaceKey };

    const solve = await api.get(`/solves/${id}`);
    expect(solveSchema.parse(solve)).toMatchObject({
      id,
      name: "Two plants",
      reading: "same",
      notice: null,
      result: { status: "optimal", warnings: [] },
    });
    // As it is sent, since the schema would fill these in. The first two fixtures are from before there were prices.
    const [gained, limits] =
      version < 3
        ? [
            { proof: null, priceSide: null },
            { upper: null, price: null },
          ]
        : [
            { proof: "duals", priceSide: "rising" },
            { upper: 2, price: expect.closeTo(1 / 16) },
          ];
    expect(solve.result).toMatchObject({ boundPrices: {}, kinks: [], sweep: null, ...gained });
    expect(solve.result.constraints[0]).toMatchObject({ lower: null, ...limits });
    expect(solve.result.objective).toBeCloseTo(1.75, 6);
    expect(solveListSchema.parse(await api.get("/solves", headers)).solves).toMatchObject([{ id, status: "optimal" }]);
    expect(await (await api.call(`/solves/${id}/problem`)).text()).toContain("budget: x + y <= 2");
    expect((await api.get(`/solves/${id}/problem?format=json`)).constraints[0].name).toBe("budget");
    expect(await api.get(`/solves/${id}/data`)).toEqual(version === 1 ? {} : { top: 9 });

    await api.call(`/solves/${id}`, { method: "PATCH", headers, body: '{"name": "Renamed"}' });
    expect(await api.get(`/solves/${id}`)).toEqual({ ...solve, name: "Renamed" });

    expect((await api.call(`/solves/${id}`, { method: "DELETE", headers })).status).toBe(204);
    for (const { key } of entries) expect(await env.SOLVES.get(key)).toBeNull();
  });
});

test("a record of a later version is refused rather than misread", async () => {
  const { id } = await api.solve();
  const { value, metadata } = await env.SOLVES.getWithMetadata(`solve:${id}`, "json");
  await env.SOLVES.put(`solve:${id}`, JSON.stringify({ ...value, version: RECORD_VERSION + 1 }), { metadata });
  expect((await api.call(`/solves/${id}`)).status).toBe(500);
});

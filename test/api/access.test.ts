import { describe, expect, test, vi } from "vitest";
import { clientOf as networkOf } from "../../functions/api/access.ts";
import { api, clientOf, newWorkspace, refusal } from "./client.ts";
import { MODEL } from "./problems.ts";

test("history needs a workspace key, and a key needs 16 characters", async () => {
  await refusal(api.call("/solves"), 401);
  const { errors } = await refusal(api.post("/solves", MODEL, { "X-Workspace-Key": "a".repeat(15) }), 400);
  expect(errors[0].message).toContain("16");
  await api.solve(MODEL, { "X-Workspace-Key": "a".repeat(16) });
});

test("a caller learns whether a solve is its own, and whether solving needs an API key", async () => {
  const workspace = newWorkspace();
  const [owned, ownerless] = [await api.solve(MODEL, workspace), await api.solve()];
  const path = `/solves/${owned.id}/rights`;
  expect(await api.get(path, workspace)).toEqual({ isOwner: true, needsApiKey: false });
  expect(await api.get(path, newWorkspace())).toEqual({ isOwner: false, needsApiKey: false });
  expect(await api.get(`/solves/${ownerless.id}/rights`)).toEqual({ isOwner: false, needsApiKey: false });
  expect(await clientOf(undefined, { API_KEYS: "a-key" }).get(path)).toEqual({ isOwner: false, needsApiKey: true });
  await refusal(api.call(`/solves/${"0".repeat(40)}/rights`), 404);
});

describe("a private deployment", () => {
  const guarded = clientOf(undefined, { API_KEYS: "first-key, second-key" });

  test.each([undefined, "Bearer third-key", "Bearer ", "Basic first-key", "Bearer first-key, second-key"])(
    "refuses Authorization: %s",
    async (authorization) => {
      const headers = { ...newWorkspace(), ...(authorization && { Authorization: authorization }) };
      const { id } = await api.solve(MODEL, headers);
      const routes = ["POST /solves", "POST /check", "GET /solves", "GET /status", `DELETE /solves/${id}`];
      for (const [method, path] of routes.map((route) => route.split(" "))) {
        const refused = await refusal(guarded.call(path, { method, headers }), 401);
        expect(refused.headers.get("WWW-Authenticate")).toMatch(/^Bearer/);
      }
    },
  );

  test.each(["first-key", "second-key"])("solves for %s, and shows the link to anyone", async (key) => {
    const { id } = await guarded.solve(MODEL, { Authorization: `Bearer ${key}` });
    for (const part of ["", "/problem", "/problem?format=json", "/solution.csv"])
      expect((await guarded.call(`/solves/${id}${part}`)).status).toBe(200);
    expect((await guarded.page(`/r/${id}`)).status).toBe(200);
    expect((await guarded.call("/openapi.json")).status).toBe(200);
  });

  test("stays shut if API_KEYS holds only separators", async () => {
    await refusal(clientOf(undefined, { API_KEYS: " , " }).post("/check", MODEL), 401);
  });

  test("answers a preflight without a key, and lets another origin read its errors", async () => {
    const headers = { Origin: "https://elsewhere.test", "Access-Control-Request-Method": "POST" };
    const preflight = await guarded.call("/solves", { method: "OPTIONS", headers });
    expect(preflight.status).toBe(204);
    expect(preflight.headers.get("Access-Control-Allow-Headers")).toMatch(/Authorization.*X-Workspace-Key/);
    const refused = await refusal(guarded.post("/solves", MODEL, headers), 401);
    expect(refused.headers.get("Access-Control-Allow-Origin")).toBe("*");
    expect(refused.headers.get("Access-Control-Expose-Headers")).toMatch(/Location.*Retry-After/);
  });
});

describe("rate limits", () => {
  const limited = clientOf(undefined, { RATE_LIMITS: "on" });

  /** Twice the limit and one more is enough even if the period rolls over on the way. */
  async function exhaust(limit, send) {
    for (let count = 0; count <= 2 * limit; count++) {
      const response = await send();
      if (response.status === 429) return { count, ...(await refusal(response, 429)) };
    }
    expect.unreachable("never limited");
  }

  test("stop one address's solves, and neither its reading nor another address", async () => {
    const headers = { "CF-Connecting-IP": "192.0.2.1" };
    const refused = await exhaust(20, () => limited.post("/solves", MODEL, headers));
    expect(refused.count).toBeGreaterThanOrEqual(20);
    expect(refused.headers.get("Retry-After")).toBe("60");
    const { id } = await limited.solve(MODEL, { "CF-Connecting-IP": "192.0.2.2" });
    expect((await limited.call(`/solves/${id}`, { headers })).status).toBe(200);
    await api.solve(MODEL, headers);
  });

  test("stop checks and conversions", async () => {
    const { id } = await api.solve();
    const convert = () =>
      limited.call(`/solves/${id}/problem?format=json`, { headers: { "CF-Connecting-IP": "192.0.2.3" } });
    const check = () => limited.post("/check", MODEL, { "CF-Connecting-IP": "192.0.2.4" });
    for (const send of [convert, check]) expect((await exhaust(120, send)).count).toBeGreaterThanOrEqual(120);
  });

  test("stop the listing of history", async () => {
    const headers = { ...newWorkspace(), "CF-Connecting-IP": "192.0.2.5" };
    expect((await exhaust(60, () => limited.call("/solves", { headers }))).count).toBeGreaterThanOrEqual(60);
  });

  test("count an IPv6 network as one client", () => {
    expect(networkOf("2001:db8::1")).toBe(networkOf("2001:db8:0:0:a:b:c:d"));
    expect(networkOf("2001:db8::1")).not.toBe(networkOf("2001:db8:0:1::1"));
  });
});

test("each request logs one line of JSON, without the model, the keys or the id", async () => {
  const log = vi.spyOn(console, "log").mockImplementation(() => {});
  const guarded = clientOf(undefined, { API_KEYS: "secret-api-key" });
  const headers = { Authorization: "Bearer secret-api-key", "X-Workspace-Key": "secret-workspace-key" };
  const { id } = await guarded.solve(MODEL.replaceAll("y", "secret"), headers, "?name=secret");
  await guarded.call(`/solves/${id}`);
  await guarded.post("/check", "maximize secret^y", headers);
  await guarded.call("/secret");
  const lines = log.mock.calls.map(([line]) => line);
  log.mockRestore();

  expect(lines.map((line) => JSON.parse(line))).toMatchObject([
    { method: "POST", route: "/api/v1/solves", status: 201, variables: 2, outcome: "optimal", reservedBytes: 0 },
    { method: "GET", route: "/api/v1/solves/:id", status: 200 },
    { route: "/api/v1/check", status: 400, error: "InputError" },
    { route: null, status: 404 },
  ]);
  expect(lines.join()).not.toMatch(new RegExp(`secret|${id}`));
});

test("a link stays out of the URL that the platform attaches to a log line", async () => {
  const { id, url } = await api.solve();
  // The platform hides a part of a URL that is 32 or more hex digits and nothing else.
  expect(url.split("/").at(-1)).toMatch(/^[0-9a-f]{32,}$/);

  const log = vi.spyOn(console, "log").mockImplementation(() => {});
  const old = "5kv9jchk9f747ju99jrf1lihkck";
  for (const path of [`/r/${old}`, `/api/v1/solves/${old}/problem`, `/compare/${id}/${old}`, `/r/${id}`])
    await api.page(path);
  const routes = log.mock.calls.map(([line]) => JSON.parse(line).route);
  log.mockRestore();
  expect(routes).toEqual(["/r/:id{.*}"]);
});

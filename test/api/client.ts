import { createExecutionContext, waitOnExecutionContext } from "cloudflare:test";
import { env } from "cloudflare:workers";
import { expect } from "vitest";
import { problemDetailsSchema, solveSchema } from "../../functions/api/schemas.ts";
import worker from "../../functions/worker.ts";
import { MODEL } from "./problems.ts";

export const ORIGIN = "https://ratiopt.test";

export function newWorkspace() {
  return { "X-Workspace-Key": crypto.randomUUID() };
}

/** Calls `app` with the real bindings, or with `bindings` in their place. */
export function clientOf(app = worker, bindings = {}) {
  async function page(path, init = {}) {
    const context = createExecutionContext();
    const response = await app.fetch(new Request(ORIGIN + path, init), { ...env, ...bindings }, context);
    const [body] = await Promise.all([response.arrayBuffer(), waitOnExecutionContext(context)]);
    return new Response(body.byteLength ? body : null, response);
  }
  const call = (path, init) => page(`/api/v1${path}`, init);

  function post(path, body, headers = {}) {
    const isJson = body.constructor === Object;
    return call(path, {
      method: "POST",
      body: isJson ? JSON.stringify(body) : body,
      headers: { ...(isJson && { "Content-Type": "application/json" }), ...headers },
    });
  }

  async function solve(body = MODEL, headers = {}, query = "") {
    const response = await post(`/solves${query}`, body, headers);
    const answer = await response.json();
    expect(response.status, JSON.stringify(answer)).toBe(201);
    solveSchema.parse(answer);
    return answer;
  }

  return { page, call, post, solve, get: async (path, headers) => (await call(path, { headers })).json() };
}

export const api = clientOf();

/** Checks that an answer is an RFC 9457 error of this status, and gives its body. */
export async function refusal(pending, status) {
  const response = await pending;
  const details = await response.json();
  expect(response.status, JSON.stringify(details)).toBe(status);
  expect(response.headers.get("Content-Type")).toBe("application/problem+json");
  expect(problemDetailsSchema.parse(details).status).toBe(status);
  return { ...details, headers: response.headers };
}

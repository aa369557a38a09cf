// Solving on a deployment of Ratiopt, through its HTTP API.

import { setTimeout as sleep } from "node:timers/promises";
import type { Controls } from "../library/controls.ts";
import { NO_MEMORY } from "../library/engines.ts";
import { InputError, type InputFault } from "../model/errors.ts";
import type { Result } from "../model/result.ts";

export interface Deployment {
  /** Without `/api/v1`. */
  url: URL;
  workspaceKey: string;
  apiKey?: string;
}

/** The server could not be reached, or would not do what was asked. */
export class ServerError extends Error {
  override readonly name: string = "ServerError";
}

interface RemoteSolve {
  id: string;
  url: string;
  state: "running" | "done";
  result: Result;
}

interface Watcher extends Controls {
  onLink(url: string): void;
  onWait(reason: string): void;
}

const POLL_MS = { first: 100, slowest: 1000 };
const REQUEST_MS = 120_000;

/** A request is repeated until this many seconds have gone in waiting, which outlasts a restart of the server. */
const PATIENCE_SECONDS = 90;
const RECONNECT_SECONDS = 2;

interface Trouble {
  message: string;
  /** Seconds after which trying again may help. */
  retryAfter?: number;
}

async function troubleOf(response: Response, isRepeatable: boolean): Promise<Trouble> {
  const details = (await response.json().catch(() => null)) as { detail?: string; errors?: InputFault[] } | null;
  const { status, headers } = response;
  if (status === 400 && Array.isArray(details?.errors)) throw new InputError(details.errors);
  if (status === 413 && details?.detail) throw new InputError({ message: details.detail });
  if (status === 401) return { message: "This deployment is private. Give a valid --api-key, or RATIOPT_API_KEY." };
  const location = headers.get("Location");
  const message = location
    ? `The server redirects to ${location}. Give its own address.`
    : (details?.detail ?? `The server answered ${status}, and not as Ratiopt does. Check --server.`);
  if (headers.has("Retry-After")) return { message, retryAfter: Number(headers.get("Retry-After")) || 1 };
  return { message, retryAfter: isRepeatable && status >= 500 ? RECONNECT_SECONDS : undefined };
}

/** A request with a body starts a solve, so it is repeated only when the server has said that it started none. */
async function attempt(
  server: Deployment,
  method: string,
  path: string,
  body?: Uint8Array,
): Promise<RemoteSolve | Trouble> {
  const url = `${server.url.origin}${server.url.pathname.replace(/(\/api\/v1)?\/*$/, "")}/api/v1${path}`;
  const headers = {
    "X-Workspace-Key": server.workspaceKey,
    ...(server.apiKey && { Authorization: `Bearer ${server.apiKey}` }),
  };
  try {
    // A redirect is not followed, because the workspace key would go with it.
    const signal = AbortSignal.timeout(REQUEST_MS);
    const response = await fetch(url, { method, headers, body: body as BodyInit, redirect: "manual", signal });
    if (!response.ok) return await troubleOf(response, !body);
    const solve = (await response.json().catch(() => null)) as RemoteSolve | null;
    if (solve?.id && solve.result) return solve;
    return { message: "The server's answer is not a solve. Check --server.", retryAfter: body ? undefined : 1 };
  } catch (error) {
    if (error instanceof InputError) throw error;
    const { message, cause } = error as Error & { cause?: NodeJS.ErrnoException };
    return {
      message: `${server.url.origin} cannot be reached (${cause?.code ?? cause?.message ?? message}).`,
      retryAfter: body ? undefined : RECONNECT_SECONDS,
    };
  }
}

/** Node's `fetch` parses HTTP in WebAssembly, and ends the process where that cannot get its memory. */
function checkMemory(): void {
  try {
    new WebAssembly.Memory({ initial: 1 });
  } catch {
    throw new ServerError(NO_MEMORY);
  }
}

/** Runs a background solve to its end. Aborting the signal cancels it, which gives the best result so far. */
export async function solveOnServer(
  server: Deployment,
  file: Uint8Array,
  query: Record<string, string>,
  { signal, onProgress, onLink, onWait }: Watcher,
): Promise<Result> {
  async function call(method: string, path: string, body?: Uint8Array): Promise<RemoteSolve> {
    for (let waited = 0; ; ) {
      const outcome = await attempt(server, method, path, body);
      if ("id" in outcome) return outcome;
      const { message, retryAfter = Infinity } = outcome;
      if (waited + retryAfter > PATIENCE_SECONDS) throw new ServerError(message);
      if (!waited) onWait(message);
      for (const end = waited + retryAfter; waited < end; waited++) {
        await sleep(1000);
        if (body && signal?.aborted) throw new ServerError("Interrupted before the server had taken the problem.");
      }
    }
  }

  checkMemory();
  let solve = await call("POST", `/solves?${new URLSearchParams({ ...query, background: "true" })}`, file);
  const path = `/solves/${encodeURIComponent(solve.id)}`;
  onLink(solve.url);
  for (let wait = POLL_MS.first; solve.state === "running"; wait = Math.min(2 * wait, POLL_MS.slowest)) {
    const { stats, objective, bound, solution } = solve.result;
    onProgress?.({ work: stats.work, nodes: stats.nodes, objective, bound, solution });
    await sleep(wait);
    solve = await (signal?.aborted ? call("POST", `${path}/cancel`) : call("GET", path));
  }
  return solve.result;
}

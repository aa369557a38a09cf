import type { ProblemDetails, Rights, Solve, SolveList, SolveOptions } from "../../functions/api/schemas.ts";
import type { InputFault } from "../../functions/model/errors.ts";
import { keys, workspaceKey } from "../storage/keys.ts";
import { askForApiKey } from "./api-key.ts";
import type { OpenApiDocument } from "./openapi.ts";
import { API_ROOT, type Submission, solvesPath, splitOptions } from "./paths.ts";
import { fetchOrGiveUp } from "./patience.ts";

export class ApiError extends Error {
  /** 0 where the server gave no answer. */
  readonly status: number;
  readonly faults: InputFault[];
  /** The seconds after which the server expects a different answer, or 0. */
  readonly retryAfter: number;

  constructor(status: number, message: string, faults: InputFault[] = [], retryAfter = 0) {
    super(message);
    this.status = status;
    this.faults = faults;
    this.retryAfter = retryAfter;
  }
}

/** The server's own words for a 403 are for a script, and name a header. */
const NOT_OWNER = "This solve belongs to another workspace. To change it, use that workspace’s key in the history.";

async function errorOf(response: Response): Promise<ApiError> {
  // A proxy in front of the Worker answers in HTML.
  const details: Partial<ProblemDetails> = Object(await response.json().catch(() => null));
  if (response.status === 403 && details.detail) return new ApiError(403, NOT_OWNER);
  const wait = Number(response.headers.get("Retry-After"));
  const message = details.detail ?? `The server answered with error ${response.status}.`;
  const advice = wait > 0 && !/again/i.test(message) ? ` Try again in ${wait} s.` : "";
  return new ApiError(response.status, message + advice, details.errors, wait || 0);
}

interface Call extends RequestInit {
  headers?: Record<string, string>;
  /** Reading a link needs no key, so none is sent. */
  workspace?: string;
  /** It starts a solve, so its answer may be long in coming, and giving up would only lose the link. */
  isSolving?: boolean;
}

async function call(path: string, request: Call = {}): Promise<Response> {
  const { workspace, isSolving, ...init } = request;
  const headers = { ...init.headers };
  if (workspace) headers["X-Workspace-Key"] = workspace;
  if (workspace && keys.current.peek().api) headers.Authorization = `Bearer ${keys.current.peek().api}`;

  const response = await (isSolving ? fetch : fetchOrGiveUp)(API_ROOT + path, { ...init, headers }).catch(() => {
    throw new ApiError(0, "The server could not be reached. Check your connection, and try again.");
  });
  if (response.ok) return response;
  if (response.status !== 401 || !workspace) throw await errorOf(response);

  const api = await askForApiKey("Authorization" in headers);
  if (!api) throw new ApiError(401, "This deployment is private, and needs an API key. Try again to enter it.");
  keys.update({ api });
  return call(path, request);
}

async function json<T>(path: string, request?: Call): Promise<T> {
  return (await call(path, request)).json();
}

const solvePath = (id: string): string => `/solves/${encodeURIComponent(id)}`;

export function createSolve(submission: Submission, workspace: string = workspaceKey()): Promise<Solve> {
  const { text, data, fileName } = submission;
  const [options, inBody] = splitOptions(submission.options);
  const isJson = Boolean(data ?? inBody);
  const headers = { "Content-Type": isJson ? "application/json" : "text/plain; charset=utf-8" };
  const body = isJson ? JSON.stringify({ problem: text, data, options: inBody }) : text;
  return json(solvesPath({ options, fileName }), { method: "POST", headers, body, workspace, isSolving: true });
}

export function getSolve(id: string): Promise<Solve> {
  return json(solvePath(id));
}

export function getRights(id: string): Promise<Rights> {
  return json(`${solvePath(id)}/rights`, { workspace: keys.current.peek().workspace });
}

export async function getProblemText(id: string): Promise<string> {
  return (await call(`${solvePath(id)}/problem`)).text();
}

export function getData(id: string): Promise<Record<string, unknown>> {
  return json(`${solvePath(id)}/data`);
}

export function listSolves(limit: number, cursor?: string, workspace: string = workspaceKey()): Promise<SolveList> {
  const query = new URLSearchParams({ limit: String(limit), ...(cursor && { cursor }) });
  return json(`/solves?${query}`, { workspace });
}

export async function deleteSolve(id: string, workspace: string = workspaceKey()): Promise<void> {
  await call(solvePath(id), { method: "DELETE", workspace });
}

export function renameSolve(id: string, name: string): Promise<Solve> {
  const headers = { "Content-Type": "application/json" };
  return json(solvePath(id), { method: "PATCH", headers, body: JSON.stringify({ name }), workspace: workspaceKey() });
}

export function cancelSolve(id: string): Promise<Solve> {
  return json(`${solvePath(id)}/cancel`, { method: "POST", workspace: workspaceKey() });
}

export function continueSolve(id: string, options: SolveOptions): Promise<Solve> {
  const headers = { "Content-Type": "application/json" };
  const body = JSON.stringify({ options });
  return json(`${solvePath(id)}/continue`, {
    method: "POST",
    headers,
    body,
    workspace: workspaceKey(),
    isSolving: true,
  });
}

export function getOpenApi(): Promise<OpenApiDocument> {
  return json("/openapi.json");
}

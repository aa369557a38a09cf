import type { ContentfulStatusCode } from "hono/utils/http-status";
import { InputError, type InputFault } from "../model/errors.ts";
import { TooLargeError } from "../model/limits.ts";
import { StorageError } from "../store/retry.ts";
import type { AppContext } from "./environment.ts";
import type { ProblemDetails } from "./schemas.ts";

/** RFC 9457 wants the status's own phrase as the title of a problem whose type is about:blank. */
const TITLES = {
  400: "Bad Request",
  401: "Unauthorized",
  403: "Forbidden",
  404: "Not Found",
  405: "Method Not Allowed",
  408: "Request Timeout",
  409: "Conflict",
  413: "Content Too Large",
  415: "Unsupported Media Type",
  429: "Too Many Requests",
  500: "Internal Server Error",
  503: "Service Unavailable",
} as const satisfies Partial<Record<ContentfulStatusCode, string>>;

export type ErrorStatus = keyof typeof TITLES;

interface Extras {
  errors?: InputFault[];
  /** Seconds. */
  retryAfter?: number;
  headers?: Record<string, string>;
}

/** Every failure leaves the API as one of these. */
export class ApiError extends Error {
  override readonly name: string = "ApiError";
  readonly status: ErrorStatus;
  readonly extras: Extras;

  constructor(status: ErrorStatus, detail: string, extras: Extras = {}) {
    super(detail);
    this.status = status;
    this.extras = extras;
  }
}

export const NO_LIMIT_LOCALLY = "The command line has no such limit: ratiopt solve FILE.";

const STORAGE_RETRY_SECONDS = 5;

function asApiError(error: Error): ApiError {
  if (error instanceof ApiError) return error;
  if (error instanceof TooLargeError) return new ApiError(413, error.message);
  if (error instanceof InputError) return new ApiError(400, error.message, { errors: error.errors });
  if (error instanceof StorageError)
    return new ApiError(503, "Storage is failing just now. Try again shortly.", { retryAfter: STORAGE_RETRY_SECONDS });
  return new ApiError(500, "Ratiopt failed on this request. The fault is its own, and has been logged.");
}

/** Where an error arose, without its message, which may quote a model. */
function framesOf({ stack = "", message }: Error): string {
  const lines = stack.slice(stack.indexOf(message) + message.length).split("\n");
  return lines.flatMap((line) => /^\s+at (.*)/.exec(line)?.[1] ?? []).join(" < ");
}

export function answerError(error: Error, c: AppContext): Response {
  const { status, message, extras } = asApiError(error);
  c.var.log.error = error.name;
  if (status === 500) c.var.log.stack = framesOf(error);

  const body: ProblemDetails = {
    type: "about:blank",
    title: TITLES[status],
    status,
    detail: message,
    errors: extras.errors,
  };
  return c.body(JSON.stringify(body), status, {
    "Content-Type": "application/problem+json",
    ...(extras.retryAfter && { "Retry-After": String(extras.retryAfter) }),
    ...extras.headers,
  });
}

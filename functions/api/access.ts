// Who may do what: API keys, workspace keys and rate limits.
import type { MiddlewareHandler } from "hono";
import { bearerAuth } from "hono/bearer-auth";
import { HTTPException } from "hono/http-exception";
import { InputError } from "../model/errors.ts";
import { hashOf } from "../store/keys.ts";
import type { Subject } from "../store/records.ts";
import type { AppContext, AppEnvironment } from "./environment.ts";
import { ApiError } from "./errors.ts";
import { isLimited } from "./settings.ts";

export const WORKSPACE_HEADER = "X-Workspace-Key";
export const SHORTEST_WORKSPACE_KEY = 16;

/** The `period` of the bindings in wrangler.toml, which do not say when they will admit a client again. */
const RATE_PERIOD_SECONDS = 60;

/** Lets everyone through unless the secret API_KEYS is set. */
export const requireApiKey: MiddlewareHandler<AppEnvironment> = async (c, next) => {
  if (!c.env.API_KEYS) return next();
  try {
    await bearerAuth<AppEnvironment>({ token: c.env.API_KEYS.split(/[\s,]+/).filter(Boolean) })(c, async () => {});
  } catch (error) {
    if (!(error instanceof HTTPException)) throw error;
    throw new ApiError(401, "This deployment is private. Send one of its API keys as Authorization: Bearer KEY.", {
      headers: { "WWW-Authenticate": 'Bearer realm="ratiopt"' },
    });
  }
  await next();
};

/** The hash of the request's workspace key, or null if it has none. */
export async function workspaceOf(c: AppContext): Promise<string | null> {
  const key = c.req.header(WORKSPACE_HEADER);
  if (key === undefined) return null;
  if (key.length >= SHORTEST_WORKSPACE_KEY) return hashOf(key);
  throw new InputError({
    path: WORKSPACE_HEADER,
    message: `A workspace key needs ${SHORTEST_WORKSPACE_KEY} or more characters. Use a random one, such as a UUID.`,
  });
}

export async function requireWorkspace(c: AppContext): Promise<string> {
  const owner = await workspaceOf(c);
  if (owner) return owner;
  const advice = `any secret of ${SHORTEST_WORKSPACE_KEY} or more characters, the same with every request`;
  throw new ApiError(401, `This needs a workspace. Send ${WORKSPACE_HEADER}: ${advice}.`, {
    headers: { "WWW-Authenticate": WORKSPACE_HEADER },
  });
}

export async function isOwner(c: AppContext, { owner }: Subject): Promise<boolean> {
  const key = c.req.header(WORKSPACE_HEADER);
  return key !== undefined && owner === (await hashOf(key));
}

export async function requireOwner(c: AppContext, subject: Subject): Promise<void> {
  if (await isOwner(c, subject)) return;
  throw new ApiError(403, `Only the workspace that made a solve may change it. Send its key as ${WORKSPACE_HEADER}.`);
}

/** One client has a whole /64 of IPv6 addresses to choose from, so that is what is counted. */
export function clientOf(address: string): string {
  if (!address.includes(":") || address.includes(".")) return address;
  const [head, tail = []] = address.split("::").map((half) => half.split(":").filter(Boolean));
  const zeros = Array<string>(Math.max(0, 8 - head.length - tail.length)).fill("0");
  return [...head, ...zeros, ...tail].slice(0, 4).join(":");
}

/** The hash by which a client's use is counted. */
export function addressOf(c: AppContext): Promise<string> {
  return hashOf(clientOf(c.req.header("CF-Connecting-IP") ?? "unknown"));
}

const RATES = { SOLVE_RATE: "solves", READ_RATE: "checks and conversions", LIST_RATE: "pages of history" };

export async function limitRate(c: AppContext, binding: keyof typeof RATES): Promise<void> {
  if (!isLimited(c.env)) return;
  const outcome = await c.env[binding]?.limit({ key: await addressOf(c) });
  if (outcome?.success !== false) return;
  throw new ApiError(429, `Too many ${RATES[binding]} from this address. Try again in ${RATE_PERIOD_SECONDS} s.`, {
    retryAfter: RATE_PERIOD_SECONDS,
  });
}

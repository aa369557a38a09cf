// Whether a solve can be stored, which is settled before any work is spent on it.
import type { Options } from "../../model/options.ts";
import type { Problem } from "../../model/problem.ts";
import { secondsToMidnight } from "../../store/quota.ts";
import type { Sources } from "../../store/records.ts";
import {
  boundPricesLength,
  LARGEST_SWEEP,
  LARGEST_VALUE,
  recordLength,
  sweepPointLength,
  utf8Bytes,
} from "../../store/room.ts";
import { addressOf } from "../access.ts";
import type { AppContext } from "../environment.ts";
import { ApiError, NO_LIMIT_LOCALLY } from "../errors.ts";
import { isLimited, setting } from "../settings.ts";

/** A saved search is kept for a week, and in cheaper storage, so its bytes count for this much. */
export const SEARCH_WEIGHT = 0.1;

type Storable = Sources & { problem: Problem; options: Options; sweep?: { values: unknown[] } };

function megabytes(bytes: number): string {
  return `${Number((bytes / 1e6).toPrecision(3))} MB`;
}

/** If each point's problem is of the model's own size. */
export function sweepBytes({ problem, sweep }: Storable): number {
  return sweep ? sweep.values.length * sweepPointLength(problem) : 0;
}

/** The bytes that a solve will take. Throws a 413 if a part of it is more than storage can hold. */
export function storedBytes(solve: Storable, largestResult: number = LARGEST_VALUE): number {
  const { text, data, problem, options } = solve;
  const sweep = sweepBytes(solve);
  const result = recordLength(problem, options) + sweep;
  const parts: [what: string, bytes: number, limit: number][] = [
    ["In UTF-8 this problem takes", utf8Bytes(text), LARGEST_VALUE],
    ["In UTF-8 this data takes", utf8Bytes(data ?? ""), LARGEST_VALUE],
    ["With a solution at each of its points, the sweep would take", sweep, LARGEST_SWEEP],
    ["With every variable's and row's name, the result would take", result, largestResult],
  ];
  for (const [what, bytes, limit] of parts)
    if (bytes > limit)
      throw new ApiError(
        413,
        `${what} ${megabytes(bytes)}, and ${megabytes(limit)} can be stored. ${NO_LIMIT_LOCALLY}`,
      );
  return parts[0][1] + parts[1][1] + Math.min(largestResult, result + boundPricesLength(problem));
}

function dailyBytes(c: AppContext): number {
  return isLimited(c.env) ? 1e6 * setting(c.env, "DAILY_STORAGE_MB") : Infinity;
}

/** Counts bytes against the client's day, if they fit it. A count that cannot be reached keeps nobody from solving. */
export async function mayStore(c: AppContext, bytes: number): Promise<boolean> {
  if (dailyBytes(c) === Infinity) return true;
  const quota = c.env.QUOTAS.getByName(await addressOf(c));
  return quota.spend(bytes, dailyBytes(c)).catch((error: Error) => {
    c.var.log.error = error.name;
    return true;
  });
}

export async function requireStorage(c: AppContext, bytes: number): Promise<void> {
  const limit = `One address may store ${megabytes(dailyBytes(c))} a day here`;
  if (bytes > dailyBytes(c))
    throw new ApiError(413, `${limit}, and this solve takes ${megabytes(bytes)}. ${NO_LIMIT_LOCALLY}`);
  if (await mayStore(c, bytes)) return;
  throw new ApiError(429, `${limit}, and this one has too little left until 00:00 UTC. ${NO_LIMIT_LOCALLY}`, {
    retryAfter: secondsToMidnight(Date.now()),
  });
}

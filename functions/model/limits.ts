import { InputError } from "./errors.ts";

/** The largest request body over HTTP. */
export const MAX_BODY_BYTES = 20_000_000;

/** The most nonzero coefficients in a problem sent over HTTP. */
export const MAX_NONZEROS = 2_500_000;

/** The deepest nesting of parentheses or of JSON, everywhere: the readers recurse, and a stack is finite. */
export const MAX_NESTING = 200;

/** The longest `timeLimit`, in seconds, of a solve that a request waits for. */
export const MAX_TIME_LIMIT = 25;

/** The `timeLimit`, in seconds, of a request that gives none. */
export const DEFAULT_TIME_LIMIT = 10;

/** Input that is well formed, but past a size limit. */
export class TooLargeError extends InputError {
  override readonly name: string = "TooLargeError";
}

export function checkNonzeros(count: number, limit: number = Infinity): void {
  if (count <= limit) return;
  throw new TooLargeError({
    message: `The problem has more than ${limit.toLocaleString("en-US")} nonzeros, the limit here. The command line and the library have no such limit.`,
  });
}

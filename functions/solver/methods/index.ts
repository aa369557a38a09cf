import { InputError } from "../../model/errors.ts";
import { Auto } from "../auto/auto.ts";
import type { Context, Method } from "../method.ts";

export function methodFor(context: Context): Method<unknown, unknown> {
  const { method = "auto" } = context.search.options;
  if (method !== "auto") throw new InputError({ path: "method", message: `${method} is not available: use auto.` });
  return new Auto(context);
}

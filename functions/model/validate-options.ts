// Options as a program gives them, or as flags and query strings spell them.

import * as z from "zod";
import { InputError } from "./errors.ts";
import { type Options, optionsSchema, type Sweep } from "./options.ts";
import { DECIMAL, pathTo, requireShape } from "./shape.ts";
import { quote } from "./wording.ts";

/** `undefined` stands for no options. */
export function validateOptions(value: unknown = {}): Options {
  return optionsSchema.parse(requireShape(optionsSchema, value, "options"));
}

const SWITCH_WORDS = new Map([
  ["true", true],
  ["1", true],
  ["false", false],
  ["0", false],
]);

/** `budget=800..1600:9`. What the values mean depends on the model, so they stay text. */
function sweepOf(text: string): Sweep {
  const [, name, values] = /^([^=]*)=(.*)$/s.exec(text)?.map((part) => part.trim()) ?? [];
  if (name && values) return { name, values };
  throw new InputError({
    path: "options.sweep",
    message: `Write a name and its values, such as budget=800..1600, not ${quote(text)}.`,
  });
}

function jsonOrText(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch {
    return text;
  }
}

/** Text that does not spell a value of the option's type is left as it is, for the schema to refuse. */
function typedValue(name: string, text: string): unknown {
  if (!Object.hasOwn(optionsSchema.shape, name)) return text;
  if (name === "sweep") return sweepOf(text);
  if (name === "start") return jsonOrText(text);
  const schema = optionsSchema.shape[name as keyof Options].unwrap();
  if (schema instanceof z.ZodNumber) return DECIMAL.test(text.trim()) ? Number(text) : text;
  if (schema instanceof z.ZodBoolean) return SWITCH_WORDS.get(text.toLowerCase()) ?? text;
  return text;
}

/** Options from flags or a query string, as pairs of an option's name and its text. */
export function optionsFromText(pairs: Iterable<[name: string, text: string]>): Options {
  const values = new Map<string, unknown>();
  for (const [name, text] of pairs) {
    if (values.has(name)) throw new InputError({ path: pathTo("options", name), message: "Give this option once." });
    values.set(name, typedValue(name, text));
  }
  return validateOptions(Object.fromEntries(values));
}

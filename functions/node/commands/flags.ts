import { type Command, Option } from "commander";
import * as z from "zod";
import { validateThreads } from "../../library/arguments.ts";
import { InputError } from "../../model/errors.ts";
import { type Options, optionsSchema } from "../../model/options.ts";
import { DECIMAL } from "../../model/shape.ts";
import { optionsFromText } from "../../model/validate-options.ts";

/** By their names in camel case. `repeats` holds the warnings about flags that were given twice. */
export type Flags = Record<string, string | string[] | boolean | undefined>;

/** `timeLimit` is `time-limit`. */
export function flagName(option: string): string {
  return option.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`);
}

export function refuseFlag(option: string, message: string): never {
  throw new InputError({ path: `options.${option}`, message });
}

/** Gives a command one flag for each of the solver's options, and a `--no-` flag beside each switch. */
export function addOptionFlags(command: Command, ...except: (keyof Options)[]): void {
  command.optionsGroup("Solver options:");
  for (const [name, schema] of Object.entries(optionsSchema.shape)) {
    if (except.includes(name as keyof Options)) continue;
    const flag = flagName(name);
    const inner = schema.unwrap();
    if (name === "start") {
      command.option("--start <file>", "A plan to set out from: a result or a solution as JSON, or the CSV of --csv");
    } else if (inner instanceof z.ZodBoolean) {
      command.option(`--${flag}`, schema.description).option(`--no-${flag}`, `Turn --${flag} off`);
    } else if (inner instanceof z.ZodEnum) {
      command.addOption(new Option(`--${flag} <name>`, schema.description).choices(inner.options.map(String)));
    } else if (inner instanceof z.ZodObject) {
      command.option(`--${flag} <name=values>`, schema.description);
    } else {
      command.option(`--${flag} <number>`, schema.description);
    }
  }
  command.option("--threads <number>", "Search on this many threads (default 1, which keeps results repeatable)");
}

export function threadsOf({ threads = "1" }: Flags): number {
  return validateThreads(DECIMAL.test(String(threads)) ? Number(threads) : threads);
}

/** All but `start`, whose file is read with the model. */
export function optionsOf(flags: Flags): Options {
  const given = Object.keys(optionsSchema.shape).filter((name) => name !== "start" && flags[name] !== undefined);
  return optionsFromText(given.map((name): [string, string] => [name, String(flags[name])]));
}

// What every command has: a model file, the flags for reading it, and how faults are reported.
import { type Command, Option } from "commander";
import { FORMATS } from "../../formats/index.ts";
import { InputError } from "../../model/errors.ts";
import { quote } from "../../model/wording.ts";
import { ServerError } from "../remote.ts";
import { safeLines } from "../terminal.ts";
import type { FileFault } from "./files.ts";
import { type Flags, flagName } from "./flags.ts";

export const EXIT = { success: 0, notOptimal: 1, notValid: 1, badInput: 2, internalFault: 3, serverFault: 4 } as const;

function shownName(file: string): string {
  return file === "-" ? "<stdin>" : file;
}

/** `FILE:LINE:COLUMN: message`, which editors can jump to. */
function faultLine(model: string, { message, path, line, column, file = model }: FileFault): string {
  const option = line === undefined ? /^options\.(\w+)(?:\.\w+)?$/.exec(path ?? "")?.[1] : undefined;
  if (option) return `--${flagName(option)}: ${message}`;
  const place = line === undefined ? "" : `:${line}:${column ?? 1}`;
  return `${shownName(file)}${place}: ${path ? `${path}: ` : ""}${message}`;
}

/** For output that has no place for them. */
export function printWarnings(file: string, warnings: string[]): void {
  process.stderr.write(safeLines(warnings.map((warning) => `${shownName(file)}: warning: ${warning}`)));
}

const repeated = (value: string, earlier: string[] = []): string[] => [...earlier, value];

/** Of a flag that takes one value, the last counts. Gives the warnings about the others, once the flags are parsed. */
function watchRepeats(command: Command): string[] {
  const warnings: string[] = [];
  for (const option of command.options.filter(({ required, parseArg }) => required && !parseArg)) {
    let earlier: string | undefined;
    command.on(`option:${option.name()}`, (value: string) => {
      // The flags that the environment can stand in for are keys, which are never printed.
      const dropped = option.envVar ? "The earlier" : quote(earlier ?? "");
      if (earlier !== undefined && earlier !== value)
        warnings.push(`${option.long} is given more than once, and only the last counts. ${dropped} is not used.`);
      earlier = value;
    });
  }
  return warnings;
}

/** A command that takes a model file. `act` gives the exit status. */
export function fileCommand(
  program: Command,
  name: string,
  description: string,
  act: (file: string, flags: Flags) => Promise<number>,
): Command {
  let repeats: string[] = [];
  // By then the command has all its flags.
  program.hook("preSubcommand", (_, command) => {
    if (command.name() === name) repeats = watchRepeats(command);
  });
  return program
    .command(name)
    .description(description)
    .argument("<file>", "A model as text, JSON, CPLEX LP, MPS or a table; - for standard input")
    .addOption(new Option("--format <name>", "The input's format, in place of the guess").choices(FORMATS))
    .option("--objective <text>", 'Another objective, over variables and rows: "maximize PROFIT / (HOURS + 1)"')
    .option(
      "--data <file>",
      "A table, a workbook or a .json file of data; NAME=FILE names a table. Repeatable",
      repeated,
    )
    .option(
      "--set <name=value>",
      "A number, text or list in place of the model's own: budget=1200. Repeatable",
      repeated,
    )
    .action(async function (this: Command, file: string) {
      try {
        process.exitCode = await act(file, { ...this.opts(), repeats });
      } catch (error) {
        if (error instanceof InputError) {
          process.stderr.write(safeLines(error.errors.map((fault) => faultLine(file, fault))));
          process.exitCode = EXIT.badInput;
        } else if (error instanceof ServerError) {
          process.stderr.write(safeLines([`--server: ${error.message}`]));
          process.exitCode = EXIT.serverFault;
        } else throw error;
      }
    });
}

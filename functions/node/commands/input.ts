import { readFile } from "node:fs/promises";
import { buffer } from "node:stream/consumers";
import { type Command, Option } from "commander";
import { FORMATS, type Format, type Reading, read } from "../../formats/index.ts";
import { InputError, type InputFault } from "../../model/errors.ts";
import { ServerError } from "../remote.ts";
import { safeLines } from "../terminal.ts";
import { type Flags, flagName } from "./flags.ts";

export const EXIT = { success: 0, notOptimal: 1, badInput: 2, internalFault: 3, serverFault: 4 } as const;

const UNREADABLE: Record<string, string> = {
  ENOENT: "There is no such file. Give a model's path, or - for standard input.",
  EISDIR: "This is a folder. Give the path of a model in it.",
  EACCES: "This file may not be read. Check its permissions.",
};

export function readBytes(file: string): Promise<Uint8Array> {
  if (file === "-" && process.stdin.isTTY) process.stderr.write("Type a model, then Ctrl-D.\n");
  return (file === "-" ? buffer(process.stdin) : readFile(file)).catch((error: NodeJS.ErrnoException) => {
    throw new InputError({ message: UNREADABLE[error.code ?? ""] ?? `This file cannot be read: ${error.message}.` });
  });
}

export async function readInput(file: string, flags: Flags, bytes?: Uint8Array): Promise<Reading> {
  const { format, objective } = flags as { format?: Format; objective?: string };
  return read(bytes ?? (await readBytes(file)), { format, objective, fileName: file });
}

function shownName(file: string): string {
  return file === "-" ? "<stdin>" : file;
}

/** `FILE:LINE:COLUMN: message`, which editors can jump to. */
function faultLine(file: string, { message, path, line, column }: InputFault): string {
  const option = line === undefined ? /^options\.(\w+)$/.exec(path ?? "")?.[1] : undefined;
  if (option) return `--${flagName(option)}: ${message}`;
  const place = line === undefined ? "" : `:${line}:${column ?? 1}`;
  return `${shownName(file)}${place}: ${path ? `${path}: ` : ""}${message}`;
}

/** For output that has no place for them. */
export function printWarnings(file: string, warnings: string[]): void {
  process.stderr.write(safeLines(warnings.map((warning) => `${shownName(file)}: warning: ${warning}`)));
}

/** A command that takes a model file. `act` gives the exit status. */
export function fileCommand(
  program: Command,
  name: string,
  description: string,
  act: (file: string, flags: Flags) => Promise<number>,
): Command {
  return program
    .command(name)
    .description(description)
    .argument("<file>", "A model as text, JSON, CPLEX LP, MPS or a table; - for standard input")
    .addOption(new Option("--format <name>", "The input's format, in place of the guess").choices(FORMATS))
    .option("--objective <text>", 'Another objective, over variables and rows: "maximize PROFIT / (HOURS + 1)"')
    .action(async (file: string, flags: Flags) => {
      try {
        process.exitCode = await act(file, flags);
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

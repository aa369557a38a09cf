import { accessSync, constants, statSync } from "node:fs";
import { readFile } from "node:fs/promises";
import { dirname } from "node:path";
import { buffer } from "node:stream/consumers";
import { InputError, type InputFault } from "../../model/errors.ts";
import { quote } from "../../model/wording.ts";
import { refuseFlag } from "./flags.ts";

/** A fault that may lie in another file than the model, or in a flag. */
export interface FileFault extends InputFault {
  file?: string;
}

type FileRole = "model" | "data" | "certificate" | "start";

const UNREADABLE: Record<FileRole, Record<string, string>> = {
  model: {
    ENOENT: "There is no such file. Give a model's path, or - for standard input.",
    EISDIR: "This is a folder. Give the path of a model in it.",
  },
  data: {
    ENOENT: "There is no such file. Give the path of a table, a workbook or a .json file; for a number, use --set.",
    EISDIR: "This is a folder. Give each of its files with --data.",
  },
  start: {
    ENOENT: "There is no such file. Give the path of what solve printed with --json or --csv.",
    EISDIR: "This is a folder. Give the path of a plan in it.",
  },
  certificate: {
    ENOENT: "There is no such file. Write a certificate with solve --certificate.",
    EISDIR: "This is a folder. Give the path of a certificate in it.",
  },
};

export function readBytes(file: string, content: FileRole = "model"): Promise<Uint8Array> {
  if (file === "-" && process.stdin.readableEnded)
    throw new InputError({ message: "Standard input can be read only once. Give a file's path." });
  if (file === "-" && process.stdin.isTTY) process.stderr.write(`Type the ${content}, then Ctrl-D.\n`);
  return (file === "-" ? buffer(process.stdin) : readFile(file)).catch(
    ({ code = "", message }: NodeJS.ErrnoException) => {
      if (code === "EACCES") throw new InputError({ message: "This file may not be read. Check its permissions." });
      throw new InputError({ message: UNREADABLE[content][code] ?? `This file cannot be read: ${message}.` });
    },
  );
}

/** Runs a step whose faults lie in `file`. */
export async function inFile<Outcome>(file: string, step: () => Promise<Outcome>): Promise<Outcome> {
  try {
    return await step();
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    throw new InputError(error.errors.map((fault): FileFault => ({ ...fault, file })));
  }
}

const UNWRITABLE: Record<string, string> = {
  ENOENT: "its folder does not exist",
  EBUSY: "another program has it open",
  EACCES: "permission is denied",
};

export function refuseUnwritable(flag: string, path: string, { code = "", message }: NodeJS.ErrnoException): never {
  refuseFlag(flag, `${quote(path)} cannot be written: ${UNWRITABLE[code] ?? message}.`);
}

/** Before the solve, so that none is lost to a mistyped path, and no input to its own answer. */
export function checkWritable(flag: string, path: string, inputs: string[]): void {
  try {
    const target = statSync(path, { throwIfNoEntry: false });
    accessSync(target ? path : dirname(path), constants.W_OK);
    if (target?.isDirectory()) refuseFlag(flag, `${quote(path)} is a folder. Give a file's path.`);
    const isTarget = (input: string): boolean => {
      const file = statSync(input, { throwIfNoEntry: false });
      return file?.ino === target?.ino && file?.dev === target?.dev;
    };
    if (target && inputs.some(isTarget))
      refuseFlag(flag, `${quote(path)} is an input, and would be overwritten. Give another name.`);
  } catch (error) {
    if (error instanceof InputError) throw error;
    refuseUnwritable(flag, path, error as NodeJS.ErrnoException);
  }
}

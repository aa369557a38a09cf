import { InputError, type InputFault } from "../../model/errors.ts";
import { validateProblem } from "../../model/validate.ts";
import { locate, type Parsed, type ReaderOptions } from "../source.ts";
import { JsonScanner } from "./scan.ts";

/** `JSON.parse`, with located errors, the limits on nesting and nonzeros, and a refusal of repeated keys. */
export function parseJson(text: string, { maxNonzeros }: ReaderOptions = {}): unknown {
  new JsonScanner(text, maxNonzeros).scan();
  return JSON.parse(text);
}

function isWithin(path: string, parent: string): boolean {
  return path.startsWith(parent) && (parent === "" || [undefined, ".", "["].includes(path[parent.length]));
}

/** Places each fault at its path, or for a missing field at the object that lacks it. */
export function placeFaults(text: string, faults: InputFault[]): InputFault[] {
  const offsets = faults.map(() => 0);
  const scanner = new JsonScanner(text);
  scanner.visit = (visited, offset) => {
    let wanted = false;
    faults.forEach(({ path = "" }, at) => {
      if (!isWithin(path, visited)) return;
      offsets[at] = offset;
      wanted ||= path !== visited;
    });
    return wanted;
  };
  scanner.scan();
  return faults.map((fault, at) => ({ ...fault, ...locate(text, offsets[at]) }));
}

export function readJson(text: string, options: ReaderOptions): Parsed {
  const value = parseJson(text, options);
  try {
    return { problem: validateProblem(value), warnings: [] };
  } catch (error) {
    throw error instanceof InputError ? new InputError(placeFaults(text, error.errors)) : error;
  }
}

import type { Command } from "commander";
import type { Model } from "../../analysis/model.ts";
import { writeJson } from "../../formats/json/write.ts";
import { solveOn } from "../../library/solving.ts";
import { InputError } from "../../model/errors.ts";
import { formatBound, formatCount, formatObjective } from "../../model/numbers.ts";
import { METHODS, type MethodName, type Options } from "../../model/options.ts";
import type { Result } from "../../model/result.ts";
import { statusText } from "../../model/wording.ts";
import { node } from "../platform.ts";
import { watched } from "../progress.ts";
import { columns, safeLines } from "../terminal.ts";
import { EXIT, fileCommand, printWarnings } from "./file-command.ts";
import { addOptionFlags, type Flags, optionsOf, threadsOf } from "./flags.ts";
import { readInput } from "./input.ts";

/** Seconds for each method, where no limit is given: a published method can need hours where auto needs none. */
const DEFAULT_TIME_LIMIT = 10;

const WARM_UP_WORK = 0.1;

interface MethodRun {
  method: MethodName;
  result?: Result;
  /** Why the method does not apply. */
  refusal?: string;
}

async function runMethod(reading: Model, method: MethodName, options: Options, threads: number): Promise<MethodRun> {
  try {
    const result = await watched(`${method}  `, (controls) =>
      solveOn(node, reading, { ...options, method }, { ...controls, threads }),
    );
    return { method, result };
  } catch (error) {
    if (!(error instanceof InputError) || method === "auto") throw error;
    return { method, refusal: error.message };
  }
}

function comparison(entries: MethodRun[]): string[] {
  const rows = entries.map(({ method, result }) => {
    if (!result) return [method, "does not apply", "", "", "", "", ""];
    const { objective, bound, stats } = result;
    const figures = [
      formatObjective(objective),
      formatBound(bound, objective),
      formatCount(stats.nodes),
      formatCount(stats.lpSolves),
    ];
    return [method, statusText(result), ...figures, stats.seconds?.toFixed(3) ?? "-"];
  });
  const reasons = entries.flatMap(({ method, result, refusal }) =>
    result?.status === "optimal" || result?.status === "limit" ? [] : [`${method}: ${refusal ?? result?.message}`],
  );
  const header = ["Method", "Status", "Value", "Bound", "Nodes", "LPs", "Seconds"];
  return [...columns([header, ...rows], 2), ...(reasons.length ? ["", ...reasons] : [])];
}

async function compareFile(file: string, flags: Flags): Promise<number> {
  const options = optionsOf(flags);
  const threads = threadsOf(flags);
  const { reading, start } = await readInput(file, flags, options);
  options.start = start;
  if (options.workLimit === undefined && options.nodeLimit === undefined) options.timeLimit ??= DEFAULT_TIME_LIMIT;
  // The first solve of a process also compiles the code that it runs, which would count against the first method.
  const { stats, status, message } = await solveOn(node, reading, { workLimit: WARM_UP_WORK }, {});
  if (status === "limit" && !stats.work) process.stderr.write(safeLines([message]));

  const entries: MethodRun[] = [];
  for (const method of METHODS) {
    entries.push(await runMethod(reading, method, options, threads));
    if (entries.at(-1)?.result?.stoppedBy === "cancelled") break;
  }
  if (flags.json) {
    process.stdout.write(writeJson(entries));
  } else {
    printWarnings(file, entries[0].result?.warnings ?? []);
    process.stdout.write(safeLines(comparison(entries)));
  }
  return entries.some(({ result }) => result?.status === "optimal") ? EXIT.success : EXIT.notOptimal;
}

export function addCompare(program: Command): void {
  const description = `Run every method that applies, for up to ${DEFAULT_TIME_LIMIT} s each unless a limit is given`;
  const command = fileCommand(program, "compare", description, compareFile);
  addOptionFlags(command.option("--json", "Print each method's result or refusal as JSON"), "method", "sweep");
}

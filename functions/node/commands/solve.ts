import { type Command, Option } from "commander";
import { writeJson } from "../../formats/json/write.ts";
import { solutionCsv } from "../../formats/solution-csv.ts";
import { sweepRows } from "../../formats/tables/answer.ts";
import { writeSheet } from "../../formats/tables/cells.ts";
import { solveOn } from "../../library/solving.ts";
import { statusText } from "../../model/wording.ts";
import { node } from "../platform.ts";
import { breakably, watched } from "../progress.ts";
import { report, workTable } from "../report/index.ts";
import { safeLines } from "../terminal.ts";
import { writeCertificate } from "./certificate.ts";
import { dataPaths } from "./data.ts";
import { EXIT, fileCommand, printWarnings } from "./file-command.ts";
import { checkWritable } from "./files.ts";
import { addOptionFlags, type Flags, optionsOf, threadsOf } from "./flags.ts";
import { readInput } from "./input.ts";
import { checkOut, writeOut } from "./out.ts";
import { addServerFlags, deploymentOf, solveThere } from "./server.ts";

async function solveFile(file: string, flags: Flags): Promise<number> {
  const options = optionsOf(flags);
  const threads = threadsOf(flags);
  const deployment = deploymentOf(flags);
  const { out, certificate } = flags as { out?: string; certificate?: string };
  const inputs = [file, ...dataPaths(flags), ...(flags.start === undefined ? [] : [String(flags.start)])];
  if (out !== undefined) checkOut(out, inputs);
  if (certificate !== undefined) checkWritable("certificate", certificate, inputs);
  // A file for a deployment is read here too, so that its faults are reported without an upload.
  const input = await readInput(file, flags, options);
  const { reading, meter } = input;
  options.start = input.start;
  const result =
    deployment && !reading.interruption
      ? await solveThere(deployment, file, input, options, flags)
      : await watched("", (controls) => solveOn(node, reading, options, { ...controls, threads, meter, breakably }));
  const optimal = result.status === "optimal";
  if (flags.json) {
    process.stdout.write(writeJson(result));
  } else if (flags.csv) {
    printWarnings(file, result.warnings);
    if (!optimal) process.stderr.write(safeLines([`${statusText(result)}: ${result.message}`]));
    process.stdout.write(result.sweep ? writeSheet(sweepRows(result.sweep)) : solutionCsv(result));
  } else {
    process.stdout.write(safeLines(report(result, reading, flags.all === true)));
  }
  if (flags.verbose) process.stderr.write(safeLines(workTable(result)));
  if (out !== undefined) await writeOut(out, result, reading);
  if (certificate !== undefined) await writeCertificate(certificate, reading.problem, result, options);
  return optimal ? EXIT.success : EXIT.notOptimal;
}

export function addSolve(program: Command): void {
  const command = fileCommand(
    program,
    "solve",
    "Find the global optimum and prove it; Ctrl-C prints the best so far",
    solveFile,
  )
    .option("--json", "Print the result as JSON, and nothing else")
    .addOption(new Option("--csv", "Print the solution, or the sweep, as CSV, and nothing else").conflicts("json"))
    .option("--out <file>", "Also write the answer beside the model's tables, as .xlsx or .csv")
    .option("--certificate <file>", "Also write a proof in exact arithmetic, which verify checks")
    .option("--all", "List every variable and row in the report, however many")
    .option("--verbose", "Also list where the work went and what found the solutions, on standard error");
  addOptionFlags(command);
  addServerFlags(command);
}

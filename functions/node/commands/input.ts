import { type Model, openModel, unreadModel } from "../../analysis/model.ts";
import { decode } from "../../formats/decode.ts";
import { unpack } from "../../formats/gzip.ts";
import type { Format, Reading } from "../../formats/index.ts";
import { InputError } from "../../model/errors.ts";
import { Meter } from "../../model/meter.ts";
import type { Options } from "../../model/options.ts";
import { now } from "../platform.ts";
import { breakably } from "../progress.ts";
import { GivenData, type GivenFile, loadDataFiles } from "./data.ts";
import { inFile, readBytes } from "./files.ts";
import type { Flags } from "./flags.ts";

export interface CommandInput {
  /** The model's file, as it is. */
  bytes: Uint8Array;
  /** Has run since the files arrived. */
  meter: Meter;
  reading: Model & Reading;
  /** What the model takes from --data and --set. */
  data?: Record<string, unknown>;
  /** What --start holds. */
  start?: Options["start"];
  /** About the flags and the files of data. A deployment, which sees only what came of them, cannot give these. */
  fileWarnings: string[];
}

async function interpret(
  file: string,
  flags: Flags,
  { bytes, meter }: Pick<CommandInput, "bytes" | "meter">,
  files: GivenFile[],
): Promise<CommandInput> {
  const { format, objective } = flags as { format?: Format; objective?: string };
  const model = (): string => decode(unpack(bytes));
  const given = await GivenData.read(files, flags, model, meter);
  try {
    const reading = meter.run(() => openModel(bytes, { format, objective, fileName: file, data: given.option() }));
    const fileWarnings = [...((flags.repeats ?? []) as string[]), ...given.warnings(reading)];
    const warnings = [...fileWarnings, ...reading.warnings];
    return { bytes, meter, reading: { ...reading, warnings }, data: given.option(reading), fileWarnings };
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    throw new InputError([...error.errors.map((fault) => given.place(fault)), ...given.strangers(model)]);
  }
}

async function withStart(input: CommandInput, file: string, bytes: Uint8Array): Promise<CommandInput> {
  const { readStart } = await import("../../formats/start.ts");
  const { reading, fileWarnings } = input;
  const { start, warnings: doubts } = await inFile(file, async () => readStart(bytes, reading.problem));
  const own = doubts.map((doubt) => `--start: ${doubt}`);
  const warnings = [...own, ...reading.warnings];
  return { ...input, start, reading: { ...reading, warnings }, fileWarnings: [...own, ...fileWarnings] };
}

/** With `limits`, the time limit or Ctrl-C may leave the model unread. The wait for a pipe or a typist does not count. */
export async function readInput(
  file: string,
  flags: Flags,
  limits?: Pick<Options, "timeLimit">,
): Promise<CommandInput> {
  const bytes = await readBytes(file);
  const files = await loadDataFiles(flags);
  const { start } = flags as { start?: string };
  const plan =
    start === undefined ? undefined : { start, bytes: await inFile(start, async () => readBytes(start, "start")) };
  const source = { bytes, meter: new Meter(limits && { timeLimit: limits.timeLimit, now, breakably }) };
  return interpret(file, flags, source, files)
    .then((input) => (plan ? withStart(input, plan.start, plan.bytes) : input))
    .catch((error) => ({
      ...source,
      reading: unreadModel(error),
      fileWarnings: [],
    }));
}

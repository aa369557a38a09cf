import { type Model, openModel } from "../../analysis/model.ts";
import { decode } from "../../formats/decode.ts";
import { unpack } from "../../formats/gzip.ts";
import type { Format, Reading } from "../../formats/index.ts";
import { InputError } from "../../model/errors.ts";
import { GivenData } from "./data.ts";
import { readBytes } from "./files.ts";
import type { Flags } from "./flags.ts";

export interface Input {
  /** The model's file, as it is. */
  bytes: Uint8Array;
  reading: Model & Reading;
  /** What the model takes from --data and --set. */
  data?: Record<string, unknown>;
  /** About the flags and the files of data. A deployment, which sees only what came of them, cannot give these. */
  fileWarnings: string[];
}

export async function readInput(file: string, flags: Flags): Promise<Input> {
  const { format, objective } = flags as { format?: Format; objective?: string };
  const bytes = await readBytes(file);
  const model = (): string => decode(unpack(bytes));
  const given = await GivenData.read(flags, model);
  try {
    const reading = openModel(bytes, { format, objective, fileName: file, data: given.option() });
    const fileWarnings = [...((flags.repeats ?? []) as string[]), ...given.warnings(reading)];
    const warnings = [...fileWarnings, ...reading.warnings];
    return { bytes, reading: { ...reading, warnings }, data: given.option(reading), fileWarnings };
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    throw new InputError([...error.errors.map((fault) => given.place(fault)), ...given.strangers(model)]);
  }
}

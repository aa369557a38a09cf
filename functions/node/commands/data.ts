// The flags --data and --set, as the option `data`.

import { existsSync } from "node:fs";
import { basename } from "node:path";
import { plainName } from "../../formats/characters.ts";
import type { Reading } from "../../formats/index.ts";
import { type FileEntry, readDataFile } from "../../formats/tables/files.ts";
import { readSetting } from "../../formats/tables/setting.ts";
import { InputError, type InputFault } from "../../model/errors.ts";
import type { Meter } from "../../model/meter.ts";
import { isRecord, pathTo } from "../../model/shape.ts";
import { listOf, quote } from "../../model/wording.ts";
import { type FileFault, inFile, readBytes } from "./files.ts";
import type { Flags } from "./flags.ts";

interface GivenEntry extends FileEntry {
  /** The path of its file, or the flag. */
  source: string;
  /** The flag with its value. */
  flag: string;
}

/** `NAME=FILE`, unless that is itself a file's path. */
function splitArgument(argument: string): { name?: string; path: string } {
  const [, name, path] = /^([^=/\\]+)=(.*)$/s.exec(argument) ?? [];
  return name === undefined || existsSync(argument) ? { path: argument } : { name: name.trim(), path };
}

export function dataPaths(flags: Flags): string[] {
  return ((flags.data ?? []) as string[]).map((argument) => splitArgument(argument).path);
}

export interface GivenFile extends ReturnType<typeof splitArgument> {
  argument: string;
  bytes: Uint8Array;
}

export async function loadDataFiles(flags: Flags): Promise<GivenFile[]> {
  const files: GivenFile[] = [];
  for (const argument of (flags.data ?? []) as string[]) {
    const { name, path } = splitArgument(argument);
    files.push({ argument, name, path, bytes: await inFile(path, async () => readBytes(path, "data")) });
  }
  return files;
}

function settingOf(argument: string): GivenEntry {
  const [, name, text] = /^\s*([^=]*[^=\s])\s*=(.*)$/s.exec(argument) ?? [];
  const read =
    name === undefined ? { fault: `Write NAME=VALUE, as in budget=1200, not ${quote(argument)}.` } : readSetting(text);
  if ("fault" in read) throw new InputError({ path: "options.set", message: read.fault });
  return { name, value: read.value, warnings: [], source: "--set", flag: `--set ${quote(argument)}` };
}

function isTable({ value }: GivenEntry): boolean {
  return isRecord(Array.isArray(value) ? value[0] : value);
}

/** What a command is given beside its model. Of two entries with one name the later counts, and --set comes last. */
export class GivenData {
  private readonly entries: Map<string, GivenEntry>;
  /** The warnings about a flag of which later ones leave nothing. */
  private readonly replaced: string[];

  private constructor(entries: GivenEntry[]) {
    this.entries = new Map(entries.map((entry) => [plainName(entry.name), entry]));
    const kept = new Set([...this.entries.values()].map(({ flag }) => flag));
    const lost = new Map(entries.filter(({ flag }) => !kept.has(flag)).map(({ flag, name }) => [flag, name]));
    this.replaced = [...lost].map(([flag, name]) => `${flag} is not used: a later flag gives ${quote(name)} too.`);
  }

  /** `model` gives the model's text, which is decoded only where there is a file to name. */
  static async read(files: GivenFile[], flags: Flags, model: () => string, meter: Meter): Promise<GivenData> {
    const entries: GivenEntry[] = [];
    for (const { argument, name, path, bytes } of files) {
      const text = model();
      const found = await inFile(path, () =>
        readDataFile({ fileName: basename(path), bytes, name, model: text }, meter),
      );
      for (const entry of found) entries.push({ ...entry, source: path, flag: `--data ${argument}` });
    }
    return new GivenData([...entries, ...((flags.set ?? []) as string[]).map(settingOf)]);
  }

  private usedBy(reading?: Reading): [string, GivenEntry][] {
    const mentioned = new Set(reading?.model?.tables.map(({ name }) => name));
    return [...this.entries].filter(([name, entry]) => !reading || !isTable(entry) || mentioned.has(name));
  }

  /** The option `data`. With a reading, it lacks the tables which that did not use, so that no other sheet is sent. */
  option(reading?: Reading): Record<string, unknown> | undefined {
    const used = this.usedBy(reading);
    return used.length ? Object.fromEntries(used.map(([name, { value }]) => [name, value])) : undefined;
  }

  /** A file that the model takes nothing from was probably meant to replace one of its tables. */
  warnings(reading: Reading): string[] {
    const used = this.usedBy(reading).map(([, entry]) => entry);
    const unused = new Map<string, string[]>();
    const sources = new Set(used.map(({ source }) => source));
    for (const { source, name } of this.entries.values())
      if (!sources.has(source)) unused.set(source, [...(unused.get(source) ?? []), quote(name)].slice(0, 5));
    return [
      ...this.replaced,
      ...new Set(used.flatMap(({ source, warnings }) => warnings.map((warning) => `${source}: ${warning}`))),
      ...[...unused].map(
        ([source, names]) =>
          `${source} is not used: the model has no table ${listOf(names, "or")}. Give the model's name for it, as in --data NAME=${source}.`,
      ),
    ];
  }

  /** Beside a fault of the model: the files whose tables it never names, since that is the likely cause. */
  strangers(model: () => string): FileFault[] {
    const entries = [...this.entries.values()];
    const words = new Set(entries.some(isTable) ? model().match(/[\p{L}\p{N}_]+/gu) : []);
    const known = new Set(entries.filter((each) => !isTable(each) || words.has(each.name)).map(({ source }) => source));
    const strangers = new Map(entries.filter(({ source }) => !known.has(source)).map((each) => [each.source, each]));
    return [...strangers].map(([file, { name }]) => ({
      file,
      message: `This gives the table ${quote(name)}. For another name, write --data NAME=${file}.`,
    }));
  }

  /** A fault of an entry, as one of the file or flag that it came from. */
  place(fault: InputFault): FileFault {
    for (const [name, { source }] of this.entries) {
      const path = pathTo("data", name);
      if (!fault.path?.startsWith(path) || /^[^.[]/.test(fault.path.slice(path.length))) continue;
      const isNamed = fault.message.includes(quote(name)) && fault.path === path;
      return { message: fault.message, file: source, path: isNamed ? undefined : fault.path.replace(/^data\.?/, "") };
    }
    return fault;
  }
}

// A file or a pasted range as named entries of the data: new ones, or updates of those that the draft holds.
import { outlineText } from "../../functions/formats/ratio/syntax/outline.ts";
import { isBareName } from "../../functions/formats/ratio/tokens.ts";
import { type FileEntry, readDataFile } from "../../functions/formats/tables/files.ts";
import { readData, Table } from "../../functions/formats/tables/index.ts";
import { InputError } from "../../functions/model/errors.ts";
import { quote } from "../../functions/model/wording.ts";
import { freshName, pluralOf, wantedTables } from "./naming.ts";

/** An entry that the draft has already. Without headings, only its name can have it replaced. */
export interface Held {
  name: string;
  source?: string;
  headings?: string[];
}

export interface Intake {
  /** Empty for a paste. */
  fileName: string;
  bytes: Uint8Array;
  /** The model's text. */
  text: string;
  held: Held[];
}

export interface Arrival {
  name: string;
  value: unknown;
  source?: string;
  /** What it would be called on its own, and how a question calls it. */
  ownName: string;
  label: string;
  /** The tables that it may be meant to replace, in place of taking `name`. Only the user can tell. */
  rivals: string[];
}

/** What a spreadsheet calls a sheet that nobody has named. */
const UNNAMED = /^(?:|(?:sheet|tabelle|feuil|hoja|foglio|blad|book|untitled) ?\d*)$/i;

/** A browser saves a second download of `ads.csv` as `ads (1).csv`. */
const stemOf = (fileName: string): string => fileName.replace(/\..*/s, "").replace(/ ?\(\d+\)$/, "");

/** The share of two tables' headings that both have. */
function likeness(ours: string[], theirs: string[] = []): number {
  const [first, second] = [ours, theirs].map((headings) => new Set(headings.map((each) => each.toLowerCase())));
  const shared = [...first].filter((heading) => second.has(heading)).length;
  return shared / (first.size + second.size - shared);
}

/** One heading of three may have been changed. */
const LEAST_LIKENESS = 0.5;

/** What the draft has and lacks. */
interface Scene {
  held: Held[];
  /** The tables that the model has in its own text. */
  inline: Held[];
  /** The tables that the model takes from outside. */
  wanted: string[];
  /** The names that the file's other sheets have taken. */
  claimed: string[];
  isAlone: boolean;
}

interface Sheet {
  given: string;
  headings: string[];
  source?: string;
  /** Its sheet's or file's name, if someone chose that. */
  chosen?: string;
}

/** The name that is this sheet's whatever the others are: the model's own word for it, or its earlier self's. */
function certainName({ given, headings, source }: Sheet, { held, wanted, isAlone }: Scene): string | undefined {
  if (wanted.includes(given)) return given;
  const mayBeLacking = isAlone && wanted.some((name) => !held.some((each) => each.name === name));
  const earlier = held.filter((each) => source && each.source === source);
  const isUpdate = earlier.length === 1 && likeness(headings, earlier[0].headings) >= LEAST_LIKENESS;
  if (isUpdate && !mayBeLacking) return earlier[0].name;
  return held.find(({ name }) => name === given)?.name;
}

function placeOf(sheet: Sheet, { held, inline, wanted, claimed, isAlone }: Scene): Pick<Arrival, "name" | "rivals"> {
  const { headings, source, chosen } = sheet;
  const taken = held.map(({ name }) => name);
  const plural = pluralOf(headings[0]);
  const missing = isAlone ? wanted.filter((name) => !taken.includes(name)) : [];
  const own = chosen !== undefined && (isBareName(chosen) ? chosen : freshName(chosen, []));
  if (own && missing.length === 0 && taken.includes(own) && !claimed.includes(own)) return { name: own, rivals: [] };

  // A sheet with a name of its own leaves alone a table that the model does not use.
  const isRival = (each: Held): boolean =>
    !claimed.includes(each.name) &&
    ((source !== undefined && each.source === source) ||
      (likeness(headings, each.headings) >= LEAST_LIKENESS &&
        (!own || wanted.includes(each.name) || inline.some(({ name }) => name === each.name))));
  const rivals = [...held, ...inline.filter(({ name }) => !taken.includes(name))].filter(isRival);
  const [first] = rivals;
  const isTwin = rivals.length === 1 && held.includes(first) && likeness(headings, first.headings) === 1;
  if (isTwin && isAlone && missing.length === 0) return { name: first.name, rivals: [] };

  const busy = [...taken, ...claimed, ...rivals.map(({ name }) => name)];
  const fresh =
    own && !busy.includes(own) ? own : freshName(own || plural, [...busy, ...inline.map(({ name }) => name)]);
  return { name: missing.includes(plural) ? plural : (missing[0] ?? fresh), rivals: rivals.map(({ name }) => name) };
}

/** A workbook's sheet that is no table is left out, with a warning. Throws an `InputError` where nothing is left. */
export async function arrivalsOf(intake: Intake): Promise<{ arrivals: Arrival[]; warnings: string[] }> {
  const { fileName, bytes, text, held } = intake;
  const found: FileEntry[] = await readDataFile({ fileName, bytes, model: text });
  const isAlone = found.length === 1;
  const faults: InputError[] = [];
  const sheets = found.flatMap(({ name: given, value }) => {
    try {
      const [datum] = readData({ [given || "pasted"]: value }).values();
      const chosen = [given, isAlone ? fileName.replace(/\..*/s, "") : ""].find((name) => !UNNAMED.test(name));
      const source = fileName ? `${stemOf(fileName)}/${isAlone ? "" : given}` : undefined;
      return { given, value, chosen, source, headings: datum instanceof Table ? datum.headings : [] };
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      faults.push(error);
      return [];
    }
  });
  if (sheets.length === 0) throw faults[0] ?? new InputError({ message: "It is empty." });

  const inline = outlineText(text).names.filter(({ kind }) => kind === "table");
  const scene: Scene = { held, inline, wanted: wantedTables(text), claimed: [], isAlone };
  const certain = sheets.map((sheet) => {
    const name = sheet.headings.length > 0 ? certainName(sheet, scene) : sheet.given;
    if (name === undefined || scene.claimed.includes(name)) return undefined;
    scene.claimed.push(name);
    return name;
  });
  const arrivals = sheets.map((sheet, position): Arrival => {
    const { given, value, source, chosen, headings } = sheet;
    const name = certain[position];
    const place = name === undefined ? placeOf(sheet, scene) : { name, rivals: [] };
    scene.claimed.push(place.name);
    const label = isAlone ? fileName || "what you pasted" : `the sheet ${quote(given)}`;
    return { ...place, value, source, label, ownName: chosen ?? pluralOf(headings[0] ?? "") };
  });
  const leftOut = faults.map(({ errors }) => `${errors[0].message} It was left out.`);
  return { arrivals, warnings: [...found.flatMap((entry) => entry.warnings), ...leftOut] };
}

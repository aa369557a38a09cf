// Opens files and pastes into the draft, and asks where one could be meant in two ways.
import { decodeWithWarnings } from "../../functions/formats/decode.ts";
import { unpack } from "../../functions/formats/gzip.ts";
import { InputError } from "../../functions/model/errors.ts";
import { quote } from "../../functions/model/wording.ts";
import { inThread } from "../reading/thread.ts";
import { addEntries, draft, type Entry, entryNamed, openText } from "../storage/draft.ts";
import { messageOf } from "../text/names.ts";
import { formatBytes } from "../text/numbers.ts";
import { isOpening } from "./examples.ts";
import type { Arrival } from "./intake.ts";
import { freshName } from "./naming.ts";
import { isJsonData, kindOfText } from "./recognize.ts";
import { readEntry } from "./shown.ts";

/** Well past what the API takes, which it says itself. This only keeps a stray video from being read into memory. */
const LARGEST_FILE_BYTES = 64e6;
const LONGEST_QUOTED = 200;

export interface Question {
  title: string;
  detail: string;
  choices: string[];
}

/** Gives the position of the choice, or nothing where the user backs out. */
export type Ask = (question: Question) => Promise<number | undefined>;

export interface Report {
  errors: string[];
  warnings: string[];
  /** Each entry that lost its place, and a free name for the one that took it. */
  replaced: { earlier: Entry; spare: string }[];
  /** The entries that it has added so far, none of which a later file of it replaces unasked. */
  added: string[];
}

/** One drop, pick or paste. */
interface Opening extends Report {
  ask: Ask;
}

/** A problem's text or a file of data, read but not yet opened. A paste has no name. */
type Content = { name: string } & ({ text: string; warnings: string[] } | { bytes: Uint8Array });

function admitUnpacked(length: number): void {
  if (length <= LARGEST_FILE_BYTES) return;
  const limit = formatBytes(LARGEST_FILE_BYTES);
  throw new Error(`It unpacks to over ${limit}, too much for a browser. Solve it with the command line.`);
}

/** Nothing where the user backs out of the question. */
async function isData(text: string, name: string, ask: Ask): Promise<boolean | undefined> {
  const kind = kindOfText(text, name);
  if (kind !== "either") return kind === "data";
  const [firstLine] = text.trimStart().split(/[\r\n]/, 1);
  const start = firstLine
    .slice(0, LONGEST_QUOTED)
    .replaceAll("\t", " ")
    .replace(/[\s,;|]+$/, "");
  const choice = await ask({
    title: `Is ${name || "what you pasted"} data, or a whole problem?`,
    detail: `It has rows like a table, and words like a problem. It starts ${quote(start)}.`,
    choices: ["A table of data", "A whole problem"],
  });
  return choice === undefined ? undefined : choice === 0;
}

async function contentOf(file: File, ask: Ask): Promise<Content | undefined> {
  const { name, size } = file;
  if (size > LARGEST_FILE_BYTES)
    throw new Error(`It has ${formatBytes(size)}, too much for a browser. Solve it with the command line.`);
  const bytes = unpack(new Uint8Array(await file.arrayBuffer()), admitUnpacked);
  const isZip = bytes[0] === 0x50 && bytes[1] === 0x4b && bytes[2] === 3;
  if (isZip) return { name, bytes };
  const { text, warnings } = decodeWithWarnings(bytes);
  if (text.includes("\0")) throw new Error("This is not a text file. Save it as plain text, as CSV or as .xlsx.");
  if (!text.trim()) throw new Error("It is empty.");
  const holdsData = isJsonData(text) || (await isData(text, name, ask));
  if (holdsData === undefined) return undefined;
  return holdsData ? { name, bytes } : { name, text, warnings };
}

async function chosenName({ name, label, rivals }: Arrival, ask: Ask): Promise<string | undefined> {
  if (rivals.length === 0) return name;
  const choice = await ask({
    title: `Does ${label} replace a table?`,
    detail: "It is much like a table that you have already.",
    choices: [...rivals.map((rival) => `Replace ${rival}`), `Add it as ${name}`],
  });
  return choice === undefined ? undefined : (rivals[choice] ?? name);
}

async function openData(fileName: string, bytes: Uint8Array, opening: Opening): Promise<void> {
  const { text, data, isEdited } = draft.current.peek();
  // The example that the page opens on is nobody's work, and makes way for a sheet that is.
  const makesWay = !isEdited && isOpening(text);
  const held = await Promise.all(
    data.map(async (entry) => {
      const headings = opening.added.includes(entry.name) ? undefined : (await readEntry(entry)).sheet?.headings;
      return { name: entry.name, source: entry.source, headings };
    }),
  );
  const { arrivals, warnings } = await inThread("arrivalsOf", { fileName, bytes, text: makesWay ? "" : text, held });

  const named: Arrival[] = [];
  for (const arrival of arrivals) {
    const rivals = arrival.rivals.filter((rival) => !named.some(({ name }) => name === rival));
    const name = await chosenName({ ...arrival, rivals }, opening.ask);
    if (name === undefined) return;
    named.push({ ...arrival, name });
  }
  const taken = [...held, ...named].map(({ name }) => name);
  for (const { name, ownName } of named) {
    const earlier = entryNamed(name);
    if (!earlier || opening.replaced.some((pair) => pair.earlier.name === name)) continue;
    const spare = freshName(ownName, [...taken, ...opening.replaced.map((pair) => pair.spare)]);
    opening.replaced.push({ earlier, spare });
  }
  addEntries(named, makesWay ? { text: "" } : {});
  opening.added.push(...named.map(({ name }) => name));
  opening.warnings.push(...warnings);
}

/** Notes why a file or a paste could not be opened. */
function refusalIn({ errors }: Report, name: string): (error: unknown) => undefined {
  return (error) => {
    const reason = error instanceof InputError ? error.errors[0].message : messageOf(error);
    errors.push(`${name || "What you pasted"} was not opened. ${reason}`);
  };
}

const begin = (ask: Ask): Opening => ({ ask, errors: [], warnings: [], replaced: [], added: [] });

/** The problem is opened first, so that the tables get the names that it has for them. */
export async function openFiles(files: File[], ask: Ask): Promise<Report> {
  const opening = begin(ask);
  const contents: Content[] = [];
  for (const file of files) {
    const content = await contentOf(file, ask).catch(refusalIn(opening, file.name));
    if (content) contents.push(content);
  }
  const [problem, ...others] = contents.filter((content) => "text" in content);
  if (problem) {
    await openText(problem.text, { fileName: problem.name });
    opening.warnings.push(...problem.warnings);
    if (others.length > 0) opening.warnings.push(`A problem is one file, so only ${problem.name} was opened.`);
  }
  for (const { name, bytes } of contents.filter((content) => "bytes" in content))
    await openData(name, bytes, opening).catch(refusalIn(opening, name));
  return opening;
}

export async function openPaste(text: string, ask: Ask): Promise<Report> {
  const opening = begin(ask);
  const holdsData = await isData(text, "", ask);
  if (holdsData) await openData("", new TextEncoder().encode(text), opening).catch(refusalIn(opening, ""));
  else if (holdsData === false) await openText(text, { isEdited: true });
  return opening;
}

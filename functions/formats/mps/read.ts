import { InputError } from "../../model/errors.ts";
import { TooLargeError } from "../../model/limits.ts";
import type { Problem } from "../../model/problem.ts";
import { quote } from "../../model/wording.ts";
import { SENSES } from "../ratio/tokens.ts";
import { failAt, type Parsed, type ReaderOptions } from "../source.ts";
import { type Line, linesOf } from "./lines.ts";
import { MpsSections } from "./sections.ts";

const DATA_SECTIONS = new Set(["ROWS", "LAZYCONS", "COLUMNS", "RHS", "RANGES", "BOUNDS", "ENDATA"]);
/** These may carry their one value on the heading's own line. */
const VALUE_SECTIONS = new Set(["OBJSENSE", "OBJSENS", "OBJNAME"]);

/** A data line may start with a heading's word, as in `RHS LIMIT 4`, and a pasted file may have lost its indent. */
function headingOf({ fields }: Line, section: string | undefined): string | undefined {
  if (fields.length > 2 && section !== undefined) return undefined;
  const word = fields[0].toUpperCase();
  if (word === "NAME") return section === undefined ? word : undefined;
  return VALUE_SECTIONS.has(word) || (DATA_SECTIONS.has(word) && fields.length === 1) ? word : undefined;
}

/** No data line has a single field. The sections of quadratic and conic rows have more. */
function isForeignHeading({ fields, text }: Line): boolean {
  return fields.length === 1 || (text[0] !== " " && /^(?:QSECTION|QCMATRIX|CSECTION)\s/i.test(text));
}

function senseOf(line: Line): Problem["sense"] {
  const field = line.fields.length - 1;
  return SENSES.get(line.fields[field].toLowerCase()) ?? line.fail(field, "Write MAX or MIN after OBJSENSE.");
}

function readLayout(text: string, fixed: boolean, { maxNonzeros }: ReaderOptions): Parsed {
  const sections = new MpsSections(maxNonzeros);
  let section: string | undefined;
  let name: string | undefined;
  let sense: Problem["sense"] | undefined;
  let objectiveLine: Line | undefined;
  let remarkLine: number | undefined;

  for (const line of linesOf(text)) {
    if (line.text.startsWith("*") || line.fields[0] === "*") {
      if (/^\*SENSE: ?Max/i.test(line.text)) remarkLine = line.number;
      continue;
    }
    if (section === "ENDATA") line.fail(0, "Nothing may follow ENDATA. Keep one problem in a file.");
    const heading = headingOf(line, section);
    section = heading ?? section;
    if (heading === "NAME") name = line.text.trim().slice("NAME".length).trim();
    if (heading === "NAME" || (heading && line.fields.length === 1)) continue;

    if (section === "OBJSENSE" || section === "OBJSENS") sense = senseOf(line);
    else if (section === "OBJNAME") objectiveLine = line;
    else if (section === undefined || section === "NAME" || isForeignHeading(line))
      line.fail(
        0,
        `${quote(line.fields[0])} is not a section that Ratiopt reads. These are NAME, OBJSENSE, OBJNAME, ROWS, COLUMNS, RHS, RANGES, BOUNDS and ENDATA; a comment starts with *.`,
      );
    else {
      if (fixed) line.useFixedColumns();
      if (section === "COLUMNS") sections.column(line);
      else if (section === "RHS" || section === "RANGES") sections.limit(section, line);
      else if (section === "BOUNDS") sections.bound(line);
      else sections.row(line);
    }
  }

  const end = text.trimEnd().length;
  if (section !== "ENDATA")
    failAt(text, end, "The file may have been cut short. If it is whole, close it with ENDATA.");
  if (!sections.builder.variables.length) failAt(text, end, "The problem has no variables. List them under COLUMNS.");
  if (sense === undefined && remarkLine !== undefined) {
    sense = "max";
    sections.builder.warn(
      remarkLine,
      "The problem is maximized, as this comment by PuLP says. Add OBJSENSE to be sure.",
    );
  }
  return sections.finish(name, sense ?? "min", objectiveLine);
}

/** Free MPS reads every fixed file too, unless a name holds a space; such a file then fails, and is read by columns. */
export function readMps(text: string, options: ReaderOptions): Parsed {
  const failures: InputError[] = [];
  for (const fixed of [false, true]) {
    try {
      return readLayout(text, fixed, options);
    } catch (error) {
      if (!(error instanceof InputError) || error instanceof TooLargeError) throw error;
      failures.push(error);
    }
  }
  const [free, fixed] = failures.map(({ errors }) => errors[0].line ?? 0);
  throw failures[fixed > free ? 1 : 0];
}

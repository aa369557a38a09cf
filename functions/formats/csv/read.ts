import { Builder } from "../builder.ts";
import { failAt, type Parsed, type ReaderOptions } from "../source.ts";
import { trimCell } from "../tables/cells.ts";
import { maySplitNumber, type SheetRow } from "../tables/rows.ts";
import { findDelimiter, GOAL, KINDS, keywordOf, nameOfCell } from "./layout.ts";
import { Sheet } from "./sheet.ts";
import { ProblemTable } from "./table.ts";

const NO_HEADER =
  'A table needs a header such as: kind, name, x, y, constant, lower, upper. Add one with a column headed "kind", or start a model in text with "maximize" or "minimize".';

/** Rows above the header are a title and remarks. A row of the model there would be lost without a word. */
function checkPreamble(sheet: Sheet, row: SheetRow): void {
  const filled = row.cells.filter(trimCell).map(keywordOf);
  if (filled.length > 1 && filled.some((word) => GOAL.test(word) || KINDS.some((kind) => kind === word)))
    sheet.fail(row, 0, "This row stands above the header. Move it below.");
}

export function readCsv(text: string, { maxNonzeros }: ReaderOptions): Parsed {
  const sheet = new Sheet(text, findDelimiter(text) ?? failAt(text, 0, NO_HEADER));
  const builder = new Builder(maxNonzeros);
  let table: ProblemTable | undefined;
  let title: string | undefined;
  let headerWidth = 0;
  let narrowest = Infinity;
  let widest: SheetRow | undefined;

  sheet.forEachRow((row) => {
    if (table) {
      if (table.isComment(row)) return;
      table.read(row);
      narrowest = Math.min(narrowest, row.cells.length);
      if (row.cells.length > (widest?.cells.length ?? headerWidth) && maySplitNumber(row)) widest = row;
      return;
    }
    const filled = row.cells.filter(trimCell);
    if (filled.length > 1 && filled.some((cell) => keywordOf(cell) === "kind")) {
      table = new ProblemTable(sheet, builder, row);
      headerWidth = row.cells.length;
    } else {
      checkPreamble(sheet, row);
      if (!/^sep=/i.test(filled[0])) title ??= nameOfCell(filled[0].replace(/^#+/, ""));
    }
  });

  if (!table) failAt(text, 0, NO_HEADER);
  if (sheet.delimiter === "," && widest && widest.cells.length > narrowest)
    sheet.fail(
      widest,
      headerWidth,
      "This row has more cells than the header. Write decimals with a point, or remove the extra comma.",
    );
  if (sheet.guess) builder.warn(sheet.guess.line, sheet.guess.warning);
  return table.finish(title);
}

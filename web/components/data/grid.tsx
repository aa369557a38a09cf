import type { VNode } from "preact";
import { useId, useLayoutEffect, useMemo, useRef, useState } from "preact/hooks";
import { blockOf, overflowOf, repeatsHeadings } from "../../data/block.ts";
import type { Place, Sheet } from "../../data/sheet.ts";
import { correctCells } from "../../data/shown.ts";
import { isRevisited, noteTyping } from "../../storage/timeline.ts";
import { counted, formatCount } from "../../text/numbers.ts";
import { MOST_SHOWN_COLUMNS } from "../../text/sizes.ts";
import { Scroller } from "../card.tsx";
import { Warnings } from "../notice.tsx";
import { CellInput } from "./cell-input.tsx";
import { type Cursor, type Move, moved } from "./moves.ts";

/** Of a row of one line, and of each further line, in pixels; the style sheet is told through a custom property. */
const [ROW_HEIGHT, LINE_HEIGHT] = [32, 18];
const MOST_LINES = 4;
const NEW_ROW = "New";
const WINDOW = 50;
const ROWS_ABOVE = 20;
const WIDTH = { least: 5, most: 32, sampledRows: 200 };

const clamp = (value: number, least: number, most: number): number => Math.max(least, Math.min(value, most));

/** In characters, from the first rows alone, so that scrolling moves no column. */
function widthOf({ headings, rows }: Sheet, column: number): number {
  const lengths = [headings, ...rows.slice(0, WIDTH.sampledRows)].map((cells) => cells[column].length);
  return clamp(Math.max(...lengths), WIDTH.least, WIDTH.most) + 4;
}

/** Names often differ only at their ends, so those of the first column wrap. Every row is as tall as the longest needs. */
function linesOf({ rows }: Sheet): number {
  const longest = rows.reduce((most, [name]) => Math.max(most, name.length), 0);
  return clamp(Math.ceil(longest / WIDTH.most), 1, MOST_LINES);
}

function firstDifference(before: Sheet, after: Sheet): Place | undefined {
  const [old, now] = [before, after].map(({ headings, rows }) => [headings, ...rows]);
  for (let line = 0; line < Math.max(old.length, now.length); line++) {
    const column = after.headings.findIndex((_, at) => (old[line]?.[at] ?? "") !== (now[line]?.[at] ?? ""));
    if (column >= 0) return { row: line - 1, column };
  }
  return undefined;
}

interface GridProps {
  name: string;
  sheet: Sheet;
  /** Of the last correction. */
  notes: string[];
}

/** A table whose cells can be corrected, with an empty row at its end. Only the rows near those in view are drawn. */
export function Grid({ name, sheet, notes }: GridProps): VNode {
  const { headings, rows } = sheet;
  const columns = sheet.columns.slice(0, MOST_SHOWN_COLUMNS);
  const frame = useRef<HTMLDivElement>(null);
  const wantsFocus = useRef(false);
  const [topRow, setTopRow] = useState(0);
  const [cursor, setCursor] = useState<Cursor>({ row: 0, column: 0 });
  const [refusal, setRefusal] = useState("");
  const hintId = useId();
  const lines = useMemo(() => linesOf(sheet), [sheet]);
  const rowHeight = ROW_HEIGHT + (lines - 1) * LINE_HEIGHT;
  // Undo or an update may have taken rows and columns away.
  const current = {
    ...cursor,
    row: Math.min(cursor.row, rows.length),
    column: Math.min(cursor.column, columns.length - 1),
  };
  const first = clamp(topRow - ROWS_ABOVE, 0, rows.length + 1 - WINDOW);
  const drawn = Array.from({ length: Math.min(WINDOW, rows.length + 1 - first) }, (_, offset) => first + offset);

  function goTo(place: Cursor, takesFocus = true): void {
    const isThere = place.row === current.row && place.column === current.column;
    const field = isThere ? frame.current?.querySelector("input") : undefined;
    if (takesFocus) field?.focus();
    wantsFocus.current = takesFocus && !field;
    setCursor(place);
    setRefusal("");
    if (place.row >= 0 && !drawn.includes(place.row)) setTopRow(place.row);
  }

  const shown = useRef(sheet);
  useLayoutEffect(() => {
    const changed = isRevisited() && shown.current !== sheet && firstDifference(shown.current, sheet);
    shown.current = sheet;
    if (changed && changed.column < columns.length) goTo(changed, frame.current?.matches(":focus-within"));
  }, [sheet]);

  function leave(place: Place, typed: string | null, move?: Move): void {
    const after = (typed !== null && correctCells(name, place, [[typed]])) || sheet;
    if (!move) return;
    // The row below one that was emptied has come up already.
    const row = after.rows.length < rows.length && move.rows === 1 ? current.row - 1 : current.row;
    goTo(moved({ ...current, row }, move, after.rows.length, columns.length));
  }

  /** False for a whole table, which the page takes as an update. */
  function fill(corner: Place, text: string): boolean {
    const block = blockOf(text);
    if (repeatsHeadings(sheet, text)) return false;
    const overflow = overflowOf(sheet, corner, block);
    setRefusal(overflow);
    if (!overflow) correctCells(name, corner, block);
    return true;
  }

  function takesFocus(): boolean {
    const wanted = wantsFocus.current;
    wantsFocus.current = false;
    return wanted;
  }

  function cellAt(row: number, column: number): VNode {
    const text = (row < 0 ? headings : rows[row])?.[column] ?? "";
    const { isNumeric, strays } = columns[column];
    const isCurrent = row === current.row && column === current.column;
    const isWrapped = lines > 1 && column === 0 && row >= 0;
    const Cell = row < 0 ? "th" : "td";
    const label = row < 0 ? `Heading ${column + 1}` : `${headings[column]}, row ${row + 1}`;
    return (
      <Cell
        key={column}
        class={`${isNumeric ? "number" : ""} ${strays.has(row) ? "stray" : ""}`}
        onClick={() => goTo({ row, column })}
      >
        {isCurrent && (
          <CellInput
            label={label}
            value={text}
            takesFocus={takesFocus}
            hintId={hintId}
            onType={(typed) => noteTyping(typed === null ? null : { name, row, column, text: typed })}
            onLeave={(typed, move) => leave({ row, column }, typed, move)}
            onBlock={(pasted) => fill({ row, column }, pasted)}
          />
        )}
        {isWrapped && (
          <span class="name" aria-hidden={isCurrent}>
            {text}
          </span>
        )}
        {!isCurrent && !isWrapped && (text || (row < 0 && <span class="visually-hidden">{label}</span>))}
      </Cell>
    );
  }

  const widths = [
    Math.max(NEW_ROW.length, String(rows.length).length) + 4,
    ...columns.map((_, column) => widthOf(sheet, column)),
  ];
  const strays = columns.flatMap(({ strays }, column) => [...strays].map((row) => ({ row, column })));
  const nextStray =
    strays[
      (strays.findIndex(({ row, column }) => row === current.row && column === current.column) + 1) % strays.length
    ];
  const padding = {
    "--row-height": `${rowHeight}px`,
    "--lines": lines,
    paddingTop: `${first * rowHeight}px`,
    paddingBottom: `${(rows.length + 1 - first - drawn.length) * rowHeight}px`,
  };
  return (
    <>
      <Scroller
        label={`Table ${name}`}
        class="long-table grid"
        onScroll={(top) => setTopRow(Math.floor(top / rowHeight))}
      >
        <div ref={frame} style={padding}>
          <table aria-rowcount={rows.length + 2} style={{ minWidth: `${widths.reduce((a, b) => a + b, 0)}ch` }}>
            <colgroup>
              {widths.map((width, column) => (
                <col key={column} style={{ width: `${width}ch` }} />
              ))}
              <col />
            </colgroup>
            <thead>
              <tr aria-rowindex={1}>
                <th scope="col">
                  <span class="visually-hidden">Row</span>
                </th>
                {columns.map((_, column) => cellAt(-1, column))}
                <td />
              </tr>
            </thead>
            <tbody>
              {drawn.map((row) => (
                <tr key={row} aria-rowindex={row + 2}>
                  <th scope="row">{row < rows.length ? row + 1 : NEW_ROW}</th>
                  {columns.map((_, column) => cellAt(row, column))}
                  <td />
                </tr>
              ))}
            </tbody>
          </table>
        </div>
      </Scroller>
      <div class="row spread table-foot">
        <Warnings warnings={refusal ? [refusal] : notes} />
        <span class="muted small">
          {counted(rows.length, "row")}, {counted(headings.length, "column")}
          {headings.length > columns.length && ` (the first ${formatCount(columns.length)} are shown)`}.{" "}
          <span id={hintId}>
            Type or paste into any cell. <kbd>Esc, then Tab, leaves the table.</kbd>
          </span>
        </span>
        {nextStray && (
          <button type="button" class="stray" onClick={() => goTo(nextStray)}>
            {strays.length === 1 ? "1 cell is not a number" : `${formatCount(strays.length)} cells are not numbers`}
          </button>
        )}
      </div>
    </>
  );
}

import type { ComponentChildren, VNode } from "preact";
import { useLayoutEffect, useRef, useState } from "preact/hooks";
import { Scroller } from "./card.tsx";

export interface Column<Row> {
  title: string;
  class?: string;
  cell(row: Row): ComponentChildren;
}

interface LongTableProps<Row> {
  label: string;
  /** The title of the first column, which holds each row's name. */
  noun: string;
  columns: Column<Row>[];
  rows: Row[];
}

/** Of a row of one line, in pixels; the style sheet is told through a custom property. */
const ROW_HEIGHT = 36;
/** Up to this many rows are all in the page, where the browser's own search and a screen reader can reach them. */
const WINDOW = 100;
const ROWS_ABOVE = 40;
/** In characters. A longer name wraps before it pushes the figures out of sight. */
const LONG_NAME = 24;

/** A table of any length, which renders only the rows near those in view. */
export function LongTable<Row extends { name: string }>({ label, noun, columns, rows }: LongTableProps<Row>): VNode {
  const [scrolled, setScrolled] = useState(0);
  const [rowHeight, setRowHeight] = useState(ROW_HEIGHT);
  const body = useRef<HTMLTableSectionElement>(null);
  const isWindowed = rows.length > WINDOW;
  // Long names wrap. Rows that are not in the page can only be counted if all are as tall as the tallest.
  useLayoutEffect(() => {
    if (isWindowed)
      setRowHeight(Math.max(rowHeight, ...[...(body.current?.rows ?? [])].map((row) => row.offsetHeight)));
  });
  const topRow = Math.floor(scrolled / rowHeight);
  const first = Math.max(0, Math.min(topRow - ROWS_ABOVE, rows.length - WINDOW));
  const shown = rows.slice(first, first + WINDOW);
  const padding = {
    "--row-height": `${rowHeight}px`,
    paddingTop: `${first * rowHeight}px`,
    paddingBottom: `${(rows.length - first - shown.length) * rowHeight}px`,
  };
  return (
    <Scroller label={label} class="long-table" onScroll={setScrolled}>
      <div style={padding}>
        <table class={isWindowed ? "figures windowed" : "figures"} aria-rowcount={rows.length + 1}>
          <thead>
            <tr aria-rowindex={1}>
              <th scope="col">
                <span class="wraps">{noun}</span>
              </th>
              {columns.map((column, position) => (
                <th key={position} scope="col" class={column.class}>
                  <span class="wraps">{column.title}</span>
                </th>
              ))}
            </tr>
          </thead>
          <tbody ref={body}>
            {shown.map((row, offset) => (
              <tr key={first + offset} aria-rowindex={first + offset + 2}>
                <th scope="row" title={row.name}>
                  <span class={row.name.length > LONG_NAME ? "wraps yields" : "wraps"}>{row.name}</span>
                </th>
                {columns.map((column, position) => (
                  <td key={position} class={column.class}>
                    {column.cell(row)}
                  </td>
                ))}
              </tr>
            ))}
          </tbody>
        </table>
      </div>
      {rows.length === 0 && <p class="empty">Nothing matches.</p>}
    </Scroller>
  );
}

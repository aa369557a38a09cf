import type { VNode } from "preact";
import { useMemo } from "preact/hooks";
import { type AnswerTable, pasteText } from "../../../functions/formats/tables/answer.ts";
import type { CellValue } from "../../../functions/formats/tables/cells.ts";
import { counted, decimalMark, formatCount, formatNumber, grouped, plainNumber } from "../../text/numbers.ts";
import { MOST_SHOWN_COLUMNS } from "../../text/sizes.ts";
import { CopyButton } from "../copy-button.tsx";
import type { Column } from "../long-table.tsx";
import { FilteredTable } from "./solution-tables.tsx";

interface Row {
  name: string;
  cells: CellValue[];
}

/** A table's whole numbers may be years or codes, so only others are grouped. Cents line up. */
function styleOf(numbers: number[]): (value: number) => string {
  const hasPlaces = (places: number): boolean => numbers.every((value) => Number(value.toFixed(places)) === value);
  if (hasPlaces(0)) return (value) => plainNumber(value, 12);
  const places = [1, 2].find(hasPlaces);
  return (value) => (places ? grouped(value.toFixed(places)) : formatNumber(value, 12));
}

function columnAt({ rows, ownColumns }: AnswerTable, column: number): Column<Row> {
  const isDecision = column >= ownColumns;
  const isText = rows.slice(1, 50).every((cells) => typeof cells[column] !== "number");
  const ownNumber = styleOf(rows.map((cells) => cells[column]).filter((cell) => typeof cell === "number"));
  return {
    title: String(rows[0][column] || `Column ${column + 1}`),
    class: isDecision ? "decision" : isText ? "text" : undefined,
    cell({ cells: { [column]: cell } }) {
      if (typeof cell !== "number") return <span class="wraps">{cell}</span>;
      if (!isDecision) return ownNumber(cell);
      return (
        <span class={cell === 0 ? "muted" : "taken"} title={String(cell)}>
          {formatNumber(cell)}
        </span>
      );
    },
  };
}

/** A table of the model. The decisions stand next to the names here, to be in view on a phone; in a copy they come last. */
export function AnswerCard({ table }: { table: AnswerTable }): VNode {
  const { name, ownColumns } = table;
  const [headings] = table.rows;
  const rows = useMemo(
    () => table.rows.slice(1).map((cells): Row => ({ name: String(cells[0]) || "—", cells })),
    [table],
  );
  const places = [...headings.keys()];
  const order = [...places.slice(ownColumns), ...places.slice(1, ownColumns)];
  const isDecided = headings.length > ownColumns;
  const keeps = ({ cells }: Row): boolean => cells.slice(ownColumns).some(Boolean);
  return (
    <FilteredTable
      title={name}
      class="answer"
      noun={String(headings[0] || "Name")}
      rows={rows}
      columns={order.slice(0, MOST_SHOWN_COLUMNS).map((column) => columnAt(table, column))}
      textOf={({ cells }) => cells.filter((cell, column) => column === 0 || typeof cell === "string").join("\n")}
      narrowing={isDecided ? { label: "Hide zeros", keeps } : undefined}
    >
      <div class="row spread table-foot">
        <span class="muted small">
          {counted(rows.length, "row")}
          {order.length > MOST_SHOWN_COLUMNS && `; a copy has all ${formatCount(headings.length)} columns`}
        </span>
        <CopyButton label="Copy for a spreadsheet" text={() => pasteText(table.rows, decimalMark())} />
      </div>
    </FilteredTable>
  );
}

import type { Model } from "highs";
import type { Row } from "./types.ts";

type PackedMatrix = Parameters<Model["addCols"]>[0]["matrix"];

/**
 * The scaled entries of new columns in the rows that HiGHS holds, by a counting sort. `positions` gives each column's
 * position in HiGHS, or −1. Those of `columns` must be the last, and in order.
 */
export function columnMatrix(
  rows: readonly Pick<Row, "terms" | "unit">[],
  columns: readonly number[],
  positions: Int32Array,
  scale: Float64Array,
): PackedMatrix {
  const first = positions[columns[0]];
  const forEachEntry = (visit: (row: number, column: number, entry: number) => void): void => {
    for (let i = 0; i < rows.length; i++) {
      const { index, value, dense } = rows[i].terms;
      const from = dense ? columns : index;
      for (let k = 0; k < from.length; k++) {
        // A dense row ends before any columns that were added after it.
        const entry = value[dense ? from[k] : k] ?? 0;
        if (positions[from[k]] >= first && entry !== 0) visit(i, from[k], entry);
      }
    }
  };
  const starts = new Int32Array(columns.length + 1);
  forEachEntry((_, j) => starts[positions[j] - first + 1]++);
  for (let at = 0; at < columns.length; at++) starts[at + 1] += starts[at];
  const next = starts.slice();
  const indices = new Int32Array(starts[columns.length]);
  const values = new Float64Array(indices.length);
  forEachEntry((i, j, entry) => {
    const at = next[positions[j] - first]++;
    indices[at] = i;
    values[at] = (entry * scale[j]) / (rows[i].unit as number);
  });
  return { format: "csc", numRows: rows.length, numCols: columns.length, starts, indices, values };
}

/** Row i has the entries from `starts[i]` up to `starts[i + 1]`. */
export function rowMatrix(numCols: number, starts: number[], indices: number[], values: number[]): PackedMatrix {
  const packed = { starts: new Int32Array(starts), indices: new Int32Array(indices), values: new Float64Array(values) };
  return { format: "csr", numRows: starts.length - 1, numCols, ...packed };
}

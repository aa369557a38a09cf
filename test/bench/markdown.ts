/** A Markdown table, its first column to the left and the others to the right. */
export function table(header, rows) {
  const rule = header.map((_, column) => (column ? "---:" : "---"));
  return [header, rule, ...rows].map((cells) => `| ${cells.join(" | ")} |\n`).join("");
}

/** Two or three significant digits, with no exponent. */
export const figure = (value) => (value >= 100 ? value.toFixed(0) : value.toPrecision(value >= 10 ? 3 : 2));

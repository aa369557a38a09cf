// Random tables, saved in random ways. Each is read as it was, or refused for a number with two readings.
import fc from "fast-check";
import { expect, test } from "vitest";
import { readTable } from "../../../functions/formats/tables/index.ts";

const NAMES = [
  "Oak chair",
  "007",
  "Smith, J",
  'The "Big" one',
  "a;b",
  "#4",
  "Café",
  "x|y",
  "TOP 10",
  "B-2",
  "=A1",
  "5 mm",
];
const HEADINGS = ["spend", "unit cost", "Price, net", "2027", "Weight (kg)", "rate %"];

const LOCALES = ["en-US", "de-DE", "fr-FR", "de-CH", "en-IN", "sv-SE", "pt-BR", "nl-NL", "ja-JP", "pl-PL"];
const CURRENCIES = ["USD", "EUR", "EUR", "CHF", "INR", "SEK", "BRL", "EUR", "JPY", "PLN"];

const column = fc.record({
  digits: fc.integer({ min: 0, max: 3 }),
  style: fc.constantFrom("decimal", "currency", "percent"),
  useGrouping: fc.boolean(),
  isPadded: fc.boolean(),
  units: fc.array(fc.oneof(fc.integer({ min: -50, max: 5000 }), fc.nat(20_000_000)), { minLength: 6, maxLength: 6 }),
});

const saving = fc.record({
  names: fc.shuffledSubarray(NAMES, { minLength: 1, maxLength: 6 }),
  headings: fc.shuffledSubarray(HEADINGS, { minLength: 1, maxLength: 4 }),
  columns: fc.array(column, { minLength: 4, maxLength: 4 }),
  locale: fc.nat(LOCALES.length - 1),
  separator: fc.constantFrom(",", ", ", ";", "\t", "markdown"),
  title: fc.constantFrom("", "Plan 2027", "Plan, second draft"),
  hasNotes: fc.boolean(),
  hasTotal: fc.boolean(),
  hasGaps: fc.boolean(),
  quotesAll: fc.boolean(),
  lineEnd: fc.constantFrom("\n", "\r\n"),
});

function save({ names, headings, columns, locale, separator, title, hasNotes, hasTotal, hasGaps, quotesAll, lineEnd }) {
  const numbers = headings.map((_, at) => {
    const { digits, style, useGrouping, isPadded, units } = columns[at];
    const format = new Intl.NumberFormat(LOCALES[locale], {
      style,
      useGrouping,
      currency: CURRENCIES[locale],
      minimumFractionDigits: isPadded ? digits : 0,
      maximumFractionDigits: digits,
    });
    const shown = units.slice(0, names.length);
    const values = [...shown, shown.reduce((sum, each) => sum + each)].map((each) =>
      Number(`${each}e-${digits + (style === "percent" ? 2 : 0)}`),
    );
    return { values: values.slice(0, -1), cells: values.map(format.format), hasSum: values.at(-1) !== 0 };
  });
  const notes = (cell: string) => (hasNotes ? [cell] : []);
  const labels = hasTotal && numbers.some(({ hasSum }) => hasSum) ? [...names, "Total"] : names;
  const rows = [
    ["item", ...headings, ...notes("notes")],
    ...labels.map((name, row) => [
      name,
      ...numbers.map(({ cells }) => cells[row]),
      ...notes(row % 2 ? "" : "v1.2; new"),
    ]),
  ];
  const quoted = (cell: string) =>
    quotesAll || cell.includes(separator[0]) || cell.includes('"') ? `"${cell.replaceAll('"', '""')}"` : cell;
  const lineOf = (cells: string[]) =>
    separator === "markdown"
      ? `| ${cells.map((cell) => cell.replaceAll("|", "\\|")).join(" | ")} |`
      : cells.map(quoted).join(separator);
  const lines = rows.map(lineOf);
  if (separator === "markdown") lines.splice(1, 0, lineOf(rows[0].map(() => "---")));
  if (title) lines.unshift(separator === "markdown" ? title : quoted(title));
  return { text: lines.join(hasGaps ? lineEnd + lineEnd : lineEnd), values: numbers.map(({ values }) => values) };
}

/** Between commas `1.234` is a decimal, unless some cell proves a decimal comma: that is how nearly all CSV is meant. */
const hidesThousands = ({ separator, locale }, text: string) =>
  separator[0] === "," && (1234).toLocaleString(LOCALES[locale]) === "1.234" && !/\d,\d\d?\D{0,2}"/.test(text);

test("a table is never misread", () => {
  let [read, refused] = [0, 0];
  const property = fc.property(saving, (how) => {
    const { text, values } = save(how);
    fc.pre(!hidesThousands(how, text));
    const table = readTable("t", text);
    expect(table.keys, text).toEqual(how.names);
    how.headings.forEach((heading, at) => {
      let numbers: number[];
      try {
        numbers = how.names.map((_, row) => table.number(row, table.column(heading)));
      } catch (error) {
        expect(error.message, text).toMatch(/may be .* or /);
        refused++;
        return;
      }
      expect(numbers, text).toEqual(values[at]);
      read++;
    });
  });
  fc.assert(property, { seed: 1, numRuns: 600 });
  expect(refused).toBeLessThan(read / 10);
});

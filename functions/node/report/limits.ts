// What holds the optimum back: the rows and the bounds, with their prices.
import { isBinding } from "../../model/binding.ts";
import { formatNumber, formatPrice } from "../../model/numbers.ts";
import type { Kink, Result, RowResult } from "../../model/result.ts";
import { table } from "./table.ts";

function limitText({ lower, upper }: RowResult): string {
  const [least, most] = [formatNumber(lower), formatNumber(upper)];
  if (lower === null) return upper === null ? "" : `<= ${most}`;
  if (upper === null) return `>= ${least}`;
  return lower === upper ? `= ${most}` : `${least} to ${most}`;
}

function kinkText(kink?: Kink): string {
  if (!kink) return "";
  if (kink.rising === null) return "cannot rise";
  return kink.falling === null ? "cannot fall" : `${formatPrice(kink.falling)} as it falls`;
}

export function limitTables({ constraints, boundPrices, kinks, priceSide, solution }: Result, all: boolean): string[] {
  const kinkOf = new Map(kinks.map((kink) => [`${kink.of} ${kink.name}`, kink]));
  const priced = (of: Kink["of"], name: string, price: number | null): string[] => [
    price === null ? "" : formatPrice(price),
    kinkText(kinkOf.get(`${of} ${name}`)),
  ];
  const rows = table(
    {
      header: ["Row", "Value", "Limit", "Slack", "Price", "Kink"],
      items: constraints.toSorted((a, b) => Number(isBinding(b)) - Number(isBinding(a))),
      cells: (row) => [
        ...[row.name, formatNumber(row.value), limitText(row), isBinding(row) ? "binds" : formatNumber(row.slack)],
        ...priced("row", row.name, row.price),
      ],
      dull: { test: (row) => !isBinding(row), words: "with slack" },
    },
    all,
  );
  const bounds = table(
    {
      header: ["On a bound", "Value", "Price", "Kink"],
      items: Object.entries(boundPrices),
      cells: ([name, price]) => [name, formatNumber(solution?.[name]), ...priced("bound", name, price)],
      dull: { test: ([name]) => solution?.[name] === 0, words: "at zero" },
    },
    all,
  );
  const hasPrices = bounds.length > 0 || constraints.some(({ price }) => price !== null);
  const notes = [
    "A price is the rate at which the objective changes as the limit rises.",
    ...(priceSide === "between"
      ? ["Kinks were not all sought: at one, it may lie between that and the rate for a fall."]
      : []),
  ];
  return [...rows, ...bounds, ...(hasPrices ? ["", ...notes] : [])];
}

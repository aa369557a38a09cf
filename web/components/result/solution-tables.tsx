import type { ComponentChildren, VNode } from "preact";
import { useMemo, useState } from "preact/hooks";
import { isBinding } from "../../../functions/model/binding.ts";
import type { Result } from "../../../functions/model/result.ts";
import type { Values } from "../../reading/answer.ts";
import type { Words } from "../../reading/words.ts";
import { sharesOf } from "../../text/breakdown.ts";
import { ruleOf } from "../../text/limits.ts";
import { rowLabelOf } from "../../text/names.ts";
import { formatAmount, formatCount, formatNumber, formatPercent, formatPrice } from "../../text/numbers.ts";
import { Card } from "../card.tsx";
import { type Column, LongTable } from "../long-table.tsx";

interface FilteredTableProps<Row> {
  title: string;
  noun: string;
  columns: Column<Row>[];
  rows: Row[];
  /** A checkbox that narrows the rows. */
  narrowing?: { label: string; keeps(row: Row): boolean };
  /** What the search looks through, if more than the name. */
  textOf?(row: Row): string;
  class?: string;
  /** Stands below the table. */
  children?: ComponentChildren;
}

export function FilteredTable<Row extends { name: string }>(props: FilteredTableProps<Row>): VNode {
  const { title, noun, columns, rows, narrowing, textOf = ({ name }) => name, children } = props;
  const [search, setSearch] = useState("");
  const [isNarrowed, setIsNarrowed] = useState(false);
  const shown = useMemo(() => {
    const wanted = search.trim().toLowerCase();
    return rows.filter((row) => textOf(row).toLowerCase().includes(wanted) && (!isNarrowed || narrowing?.keeps(row)));
  }, [rows, search, isNarrowed]);
  const controls = (
    <div class="row table-controls">
      <span class="count muted small" role="status">
        {shown.length < rows.length && `${formatCount(shown.length)} of ${formatCount(rows.length)}`}
      </span>
      <input
        type="search"
        class="table-search"
        aria-label={`Search ${title.toLowerCase()}`}
        placeholder="Search"
        onInput={(event) => setSearch(event.currentTarget.value)}
      />
      {narrowing && (
        <label class="check">
          <input type="checkbox" onChange={(event) => setIsNarrowed(event.currentTarget.checked)} />
          {narrowing.label}
        </label>
      )}
    </div>
  );
  return (
    <Card title={title} aside={controls} class={props.class}>
      <LongTable key={`${isNarrowed} ${search}`} label={title} noun={noun} columns={columns} rows={shown} />
      {children}
    </Card>
  );
}

export function NamedValues({ title, noun, values }: { title: string; noun: string; values: Values }): VNode | null {
  const rows = useMemo(() => values.map(([name, value]) => ({ name, value })), [values]);
  if (rows.length === 0) return null;
  return (
    <FilteredTable
      title={title}
      noun={noun}
      rows={rows}
      columns={[{ title: "Value", cell: ({ value }) => <span title={String(value)}>{formatNumber(value)}</span> }]}
      narrowing={{ label: "Hide zeros", keeps: ({ value }) => value !== 0 }}
    />
  );
}

export function Rows({ constraints, words }: { constraints: Result["constraints"]; words?: Words }): VNode {
  const rows = useMemo(
    () =>
      constraints.map((row) => ({
        ...row,
        name: rowLabelOf(row.name, words),
        isPercent: words?.percent.has(row.name),
      })),
    [constraints, words],
  );
  type Row = (typeof rows)[number];
  const priceOf = ({ price, isPercent }: Row): string =>
    isPercent && price ? `${formatPrice(price / 100)} a point` : formatPrice(price);
  return (
    <FilteredTable<Row>
      title="Rows"
      noun="Row"
      rows={rows}
      columns={[
        { title: "Value", cell: ({ value, isPercent }) => formatAmount(value, isPercent) },
        ...(rows.some(({ lower, upper }) => lower !== null || upper !== null)
          ? [{ title: "Limit", cell: (row: Row) => ruleOf(row, row.isPercent) }]
          : []),
        {
          title: "Slack",
          cell: (row) =>
            isBinding(row) ? <span class="badge busy">Binding</span> : formatAmount(row.slack, row.isPercent),
        },
        ...(rows.some(({ price }) => price) ? [{ title: "Price", cell: priceOf }] : []),
      ]}
      narrowing={{ label: "Binding only", keeps: isBinding }}
    />
  );
}

function Share({ share }: { share: number | null }): VNode {
  return (
    <>
      {formatPercent(share)}
      <span class="share" style={{ "--share": `${(share ?? 0) * 100}%` }} />
    </>
  );
}

export function Ratios({ ratios }: { ratios: Result["ratios"] }): VNode {
  const shares = sharesOf(ratios);
  const hasNegative = ratios.some(({ weight, value }) => weight * (value ?? 0) < 0);
  const rows = ratios.map((ratio, position) => ({ ...ratio, share: shares[position] }));
  const figure = (
    title: string,
    field: "weight" | "numerator" | "denominator" | "value",
  ): Column<(typeof rows)[0]> => ({
    title,
    cell: (row) => formatNumber(row[field], 6),
  });
  const columns = [
    ...(ratios.some(({ weight }) => weight !== 1) ? [figure("Weight", "weight")] : []),
    figure("Numerator", "numerator"),
    figure("Denominator", "denominator"),
    figure("Value", "value"),
  ];
  return (
    <Card title="Ratios" aside={hasNegative && <span class="muted small">Shares go by size, ignoring sign</span>}>
      <LongTable
        label="Ratios"
        noun="Ratio"
        rows={rows}
        columns={[...columns, { title: "Share", cell: ({ share }) => <Share share={share} /> }]}
      />
    </Card>
  );
}

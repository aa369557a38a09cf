import type { VNode } from "preact";
import type { Inspection } from "../../reading/reading.ts";
import { counted } from "../../text/numbers.ts";
import { describeSizes } from "../../text/sizes.ts";
import { Card, Scroller } from "../card.tsx";
import { Typeset } from "../model/typeset.tsx";
import { Loading, Warnings } from "../notice.tsx";

const PRIMER = [
  ["# Two plants", "A first comment is the problem’s name."],
  ["maximize x/(y + 1) + 2y", "Ratios of linear terms, added up. Or minimize."],
  ["subject to", "Then one row a line, with <=, >= or =."],
  ["budget: x + 2y <= 6", "A row can have a name."],
  ["0 <= x, y <= 4", "A variable is free until you bound it."],
  ["integer y", "Or binary, for yes and no."],
  ["abs(x/y - 1.5)", "The distance from a target."],
  ["min(x/y, y/z)", "The smallest of several ratios. Or max."],
];

function Primer(): VNode {
  return (
    <Card title="How to write one" class="preview">
      <dl class="primer">
        {PRIMER.map(([sample, meaning]) => (
          <div key={sample}>
            <dt>
              <code>{sample}</code>
            </dt>
            <dd>{meaning}</dd>
          </div>
        ))}
      </dl>
      <p class="preview-foot muted small">Or drop or paste a file: JSON, CPLEX LP, MPS or a spreadsheet table.</p>
    </Card>
  );
}

const FORMAT_NAMES: Record<string, string> = { ratio: "", lp: "CPLEX LP" };

export function Preview({ inspection, isEmpty }: { inspection: Inspection; isEmpty: boolean }): VNode {
  const { reading, faults } = inspection;
  if (isEmpty) return <Primer />;
  if (!reading)
    return (
      <Card title="As Ratiopt reads it" class="preview">
        {faults.length > 0 ? (
          <p class="empty">The mathematics appears here once the problem can be read.</p>
        ) : (
          <Loading>Reading…</Loading>
        )}
      </Card>
    );
  const format = FORMAT_NAMES[reading.format] ?? reading.format.toUpperCase();
  return (
    <Card
      title="As Ratiopt reads it"
      class="preview"
      aside={faults.length > 0 && <span class="badge">Before the error</span>}
    >
      <Scroller label="Mathematics">
        <Typeset outline={reading.outline} />
      </Scroller>
      <div class="preview-foot stack">
        <Warnings warnings={reading.warnings} />
        <p class="muted small">
          {format && `${format} · `}
          {describeSizes(reading.sizes)}, {counted(reading.sizes.nonzeros, "nonzero")}
        </p>
      </div>
    </Card>
  );
}

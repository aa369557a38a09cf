import type { VNode } from "preact";
import type { Limits, Outline } from "../../reading/outline.ts";
import { formatCount } from "../../text/numbers.ts";
import { Formula, Infix, Numeral, namePieces, sumPieces } from "./formula.tsx";
import "../../styles/typeset.css";

function Comparison({ sign, value, isLeading }: { sign: string; value: number; isLeading?: boolean }): VNode {
  return (
    <mrow>
      {isLeading && <Numeral value={value} />}
      <Infix sign={sign} />
      {!isLeading && <Numeral value={value} />}
    </mrow>
  );
}

function limitPieces({ lower, upper, subject }: Limits): VNode[] {
  const middle = "terms" in subject ? sumPieces(subject.terms) : namePieces(subject.names);
  if (lower === upper) return [...middle, <Comparison key="" sign="=" value={upper} />];
  if (upper === Infinity) return [...middle, <Comparison key="" sign="≥" value={lower} />];
  const left = lower === -Infinity ? [] : [<Comparison key="" sign="≤" value={lower} isLeading />];
  return [...left, ...middle, <Comparison key="" sign="≤" value={upper} />];
}

/** A problem as Ratiopt understood it, in mathematical notation. */
export function Typeset({ outline }: { outline: Outline }): VNode {
  const { sense, objective, limits, omittedLimits, kinds } = outline;
  return (
    <dl class="typeset">
      <dt>{sense === "max" ? "maximize" : "minimize"}</dt>
      <dd>
        <Formula pieces={sumPieces(objective)} />
      </dd>
      {limits.length > 0 && <dt>subject to</dt>}
      {limits.map((row, position) => (
        <dd key={position} class={row.isInConflict ? "conflict" : undefined}>
          <Formula pieces={limitPieces(row)} />
          <span class="row-label">
            {row.label} {row.isInConflict && <strong>in conflict</strong>}
          </span>
        </dd>
      ))}
      {omittedLimits > 0 && <dd class="muted small">and {formatCount(omittedLimits)} more rows and bounds</dd>}
      {kinds.flatMap(({ kind, names }) => [
        <dt key={kind}>{kind}</dt>,
        <dd key={`${kind} names`}>
          <Formula pieces={namePieces(names)} />
        </dd>,
      ])}
    </dl>
  );
}

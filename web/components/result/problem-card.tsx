import type { VNode } from "preact";
import { useLayoutEffect, useRef, useState } from "preact/hooks";
import type { Solve } from "../../../functions/api/schemas.ts";
import { describeSizes, LONGEST_SHOWN_TEXT } from "../../text/sizes.ts";
import { Card, Scroller } from "../card.tsx";
import { type Loaded, useAction } from "../hooks.ts";
import { Mathematics } from "../model/mathematics.tsx";
import { Failure, Loading } from "../notice.tsx";
import { Switch } from "../switch.tsx";
import { saveData, saveProblem } from "./files.ts";
import type { Solved } from "./solved.ts";

function Listing({ text, reading }: Solved): VNode {
  const listing = useRef<HTMLOListElement>(null);
  const marked = new Set(reading.conflictLines);
  useLayoutEffect(() => {
    const scroller = listing.current?.parentElement;
    const first = listing.current?.querySelector("mark")?.parentElement;
    if (scroller && first) scroller.scrollTop = first.offsetTop - scroller.clientHeight / 2;
  }, [reading]);
  return (
    <ol class="listing" ref={listing}>
      {text
        .trimEnd()
        .split(/\r\n?|\n/)
        .map((line, position) => (
          <li key={position} class={marked.has(position + 1) ? "conflict" : undefined}>
            {marked.has(position + 1) ? <mark>{line}</mark> : <span>{line}</span>}
          </li>
        ))}
    </ol>
  );
}

const VIEWS = ["Mathematics", "As written"] as const;

/** The problem behind a result. Without a `source`, it is too large to fetch unasked. */
export function ProblemCard({ solve, source }: { solve: Solve; source?: Loaded<Solved | undefined> }): VNode {
  const [chosen, setChosen] = useState<(typeof VIEWS)[number]>();
  const action = useAction();
  const loaded = source?.value;
  const canList = loaded !== undefined && loaded.text.length <= LONGEST_SHOWN_TEXT;
  const isTextWanted = solve.reading === "changed" || Boolean(loaded?.reading.conflictLines.length);
  const view = chosen ?? (canList && isTextWanted ? "As written" : "Mathematics");

  const controls = (
    <div class="row">
      <button type="button" class="quiet" onClick={() => action.run(() => saveProblem(solve))}>
        Save problem
      </button>
      {solve.hasData && (
        <button type="button" class="quiet" onClick={() => action.run(() => saveData(solve))}>
          Save data
        </button>
      )}
      {canList && <Switch choices={VIEWS} chosen={view} onChoose={setChosen} />}
    </div>
  );
  return (
    <Card title="Problem" aside={controls}>
      {(action.error || source?.error) && (
        <div class="padded">
          <Failure message={action.error || source?.error} />
        </div>
      )}
      {!source && <p class="padded muted">With {describeSizes(solve.sizes)}, it is too large to show here.</p>}
      {source && !loaded && !source.error && <Loading />}
      {loaded && view === "As written" && solve.options.objective && (
        <p class="padded muted">
          Solved with the objective <code>{solve.options.objective}</code>
        </p>
      )}
      {loaded && (
        <Scroller label="Problem" class="problem">
          {view === "As written" ? <Listing {...loaded} /> : <Mathematics reading={loaded.reading} />}
        </Scroller>
      )}
    </Card>
  );
}

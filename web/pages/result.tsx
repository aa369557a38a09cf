import type { VNode } from "preact";
import { useEffect, useLayoutEffect, useState } from "preact/hooks";
import type { Solve } from "../../functions/api/schemas.ts";
import { getSolve } from "../api/client.ts";
import { noteChanged, ownSolve } from "../api/own-solves.ts";
import { type Watched, watchSolve } from "../api/watch-solve.ts";
import { useTitle } from "../components/hooks.ts";
import { Failure, Loading, Warnings } from "../components/notice.tsx";
import { onDemand } from "../components/on-demand.tsx";
import { RenameButton } from "../components/rename.tsx";
import { SolveAgain } from "../components/result/search-controls.tsx";
import { Sharing } from "../components/result/sharing.tsx";
import { useIsOwner } from "../components/result/use-is-owner.ts";
import { useSolved } from "../components/result/use-solved.ts";
import { Verdict } from "../components/result/verdict.tsx";
import { correctNote } from "../storage/recent.ts";
import { titleOf } from "../text/names.ts";
import { formatDate, formatObjective } from "../text/numbers.ts";
import { describeSizes } from "../text/sizes.ts";
import { isReadAlike, OUTCOMES, objectiveOf, outcomeOf } from "../text/verdict.ts";
import { DeadEnd } from "./not-found.tsx";

const Details = onDemand(async () => (await import("../components/result/details.tsx")).Details);

export function ResultPage({ id }: { id: string }): VNode {
  return <WatchedResult key={id} id={id} />;
}

function WatchedResult({ id }: { id: string }): VNode {
  const [{ solve, trouble }, setWatched] = useState<Watched>({ solve: ownSolve(id) });
  // Watching starts over from the answer to a change, so that a poll from before it cannot undo it.
  const [known, setKnown] = useState(ownSolve(id));
  useLayoutEffect(() => watchSolve(() => getSolve(id), setWatched, known), [known]);
  useEffect(() => {
    if (solve) correctNote(solve);
  }, [solve?.state]);

  function showChanged(changed: Solve): void {
    noteChanged(changed);
    setKnown(changed);
    setWatched({ solve: changed });
  }

  const failure = trouble?.kind === "failed" ? `${trouble.message} This page keeps trying.` : "";
  if (solve) return <SolveView solve={solve} failure={failure} onChanged={showChanged} />;
  if (failure) return <DeadEnd title="The result could not be loaded">{failure}</DeadEnd>;
  if (trouble?.kind === "missing")
    return <DeadEnd title="Result not found">It was deleted or has expired, or the link is cut short.</DeadEnd>;
  if (trouble?.kind === "late")
    return (
      <DeadEnd title="Result not found yet">
        It may have been deleted. But a new link can take a minute to work everywhere, so this page keeps looking.
      </DeadEnd>
    );
  return <Loading>{trouble ? "Looking for this result. A new link takes a moment to spread…" : undefined}</Loading>;
}

interface SolveViewProps {
  solve: Solve;
  failure: string;
  onChanged(solve: Solve): void;
}

function SolveView({ solve, failure, onChanged }: SolveViewProps): VNode {
  const { result } = solve;
  const source = useSolved(solve);
  const isOwner = useIsOwner(solve);
  const { label } = OUTCOMES[outcomeOf(solve.state, result.status)];
  const objective = objectiveOf(result);
  useTitle(`${titleOf(solve)}: ${label}${objective === null ? "" : `, ${formatObjective(objective)}`}`);
  return (
    <div class="page">
      <div class="heading">
        <div class="row">
          <h1>{titleOf(solve)}</h1>
          {isOwner && <RenameButton solve={solve} onRenamed={onChanged} />}
        </div>
        <p>
          {describeSizes(solve.sizes)} · <time dateTime={solve.createdAt}>{formatDate(solve.createdAt)}</time>
          {solve.expiresAt && ` · kept until ${formatDate(solve.expiresAt)}`}
        </p>
      </div>
      <Failure message={failure} />
      {!solve.saved && <Failure message="This result was not saved. Download it before you leave the page." />}
      {solve.notice && <SolveAgain solve={solve} />}
      <Verdict
        solve={solve}
        words={isReadAlike(solve) ? source?.value?.words : undefined}
        isOwner={isOwner}
        onChanged={onChanged}
      >
        <Sharing solve={solve} />
      </Verdict>
      <Warnings warnings={result.warnings.filter((warning) => warning !== solve.notice)} />
      <Details solve={solve} source={source} />
    </div>
  );
}

import type { VNode } from "preact";
import { useEffect, useState } from "preact/hooks";
import type { Solve } from "../../functions/api/schemas.ts";
import { getSolve } from "../api/client.ts";
import { ownSolve } from "../api/own-solves.ts";
import { type Watched, watchSolve } from "../api/watch-solve.ts";
import { useTitle } from "../components/hooks.ts";
import { Failure, Loading, Warnings } from "../components/notice.tsx";
import { onDemand } from "../components/on-demand.tsx";
import { RenameButton } from "../components/rename.tsx";
import { SolveAgain } from "../components/result/search-controls.tsx";
import { Sharing } from "../components/result/sharing.tsx";
import { useSolved } from "../components/result/use-solved.ts";
import { Verdict } from "../components/result/verdict.tsx";
import { keys } from "../storage/keys.ts";
import { isRecent, noteSaved } from "../storage/recent.ts";
import { titleOf } from "../text/names.ts";
import { formatDate, formatObjective } from "../text/numbers.ts";
import { describeSizes } from "../text/sizes.ts";
import { OUTCOMES, outcomeOf } from "../text/verdict.ts";
import { DeadEnd } from "./not-found.tsx";

const Details = onDemand(async () => (await import("../components/result/details.tsx")).Details);

export function ResultPage({ id }: { id: string }): VNode {
  return <WatchedResult key={id} id={id} />;
}

function WatchedResult({ id }: { id: string }): VNode {
  const [{ solve, trouble }, setWatched] = useState<Watched>({ solve: ownSolve(id) });
  useEffect(() => watchSolve(() => getSolve(id), setWatched, ownSolve(id)), [id]);
  useEffect(() => {
    if (solve && isRecent(id)) noteSaved(solve);
  }, [solve?.state]);

  const failure = trouble?.kind === "failed" ? `${trouble.message} This page keeps trying.` : "";
  if (solve)
    return (
      <SolveView solve={solve} failure={failure} onRenamed={({ name }) => setWatched({ solve: { ...solve, name } })} />
    );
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
  onRenamed(solve: Solve): void;
}

function SolveView({ solve, failure, onRenamed }: SolveViewProps): VNode {
  const { result } = solve;
  const source = useSolved(solve);
  // A browser without a workspace has made no solve.
  const mayRename = solve.saved && solve.state === "done" && keys.current.value.workspace !== "";
  const { label } = OUTCOMES[outcomeOf(solve.state, result.status)];
  useTitle(`${titleOf(solve)}: ${label}${result.objective === null ? "" : `, ${formatObjective(result.objective)}`}`);
  return (
    <div class="page">
      <div class="heading">
        <div class="row">
          <h1>{titleOf(solve)}</h1>
          {mayRename && <RenameButton solve={solve} onRenamed={onRenamed} />}
        </div>
        <p>
          {describeSizes(solve.sizes)} · <time dateTime={solve.createdAt}>{formatDate(solve.createdAt)}</time>
          {solve.expiresAt && ` · kept until ${formatDate(solve.expiresAt)}`}
        </p>
      </div>
      <Failure message={failure} />
      {!solve.saved && <Failure message="This result was not saved. Download it before you leave the page." />}
      {solve.notice && <SolveAgain solve={solve} />}
      <Verdict solve={solve} words={source?.value?.words}>
        <Sharing solve={solve} />
      </Verdict>
      <Warnings warnings={result.warnings.filter((warning) => warning !== solve.notice)} />
      <Details solve={solve} source={source} />
    </div>
  );
}

import { useEffect, useState } from "preact/hooks";
import type { SolveSummary } from "../../../functions/api/schemas.ts";
import { listSolves } from "../../api/client.ts";
import { checkNotes, lookUp } from "../../api/own-solves.ts";
import { recent, summaryOf, withRecent } from "../../storage/recent.ts";
import { messageOf } from "../../text/names.ts";

const FETCHED_AT_ONCE = 100;
const RUNNING_MILLISECONDS = 2000;

interface Listed {
  solves: SolveSummary[];
  /** Undefined before the first page, and null after the last. */
  cursor?: string | null;
  /** What stays on the screen while the list is read afresh. */
  earlier?: SolveSummary[];
  error?: string;
}

export interface History {
  matches: SolveSummary[];
  isLoading: boolean;
  error?: string;
  refresh(): void;
}

/** Calls `refresh` when the reader comes back from another tab or window, where the history may have been changed. */
function useReturn(refresh: () => void): void {
  useEffect(() => {
    const onShown = (): void => void (document.hidden || refresh());
    addEventListener("focus", onShown);
    document.addEventListener("visibilitychange", onShown);
    return () => {
      removeEventListener("focus", onShown);
      document.removeEventListener("visibilitychange", onShown);
    };
  }, []);
}

/** Asks after running solves one by one, since listing is the scarcer operation. `report` hears null of a deleted one. */
function useRunning(ids: string[], report: (id: string, solve: SolveSummary | null) => void): void {
  useEffect(() => {
    let isCurrent = true;
    async function follow(id: string): Promise<void> {
      while (isCurrent) {
        await new Promise((resolve) => setTimeout(resolve, RUNNING_MILLISECONDS));
        if (!isCurrent || document.hidden) continue;
        const solve = await lookUp(id).catch(() => undefined);
        if (isCurrent && solve !== undefined) report(id, solve && summaryOf(solve));
      }
    }
    ids.forEach(follow);
    return () => {
      isCurrent = false;
    };
  }, [ids.join()]);
}

/** The solves that pass `filter`. The server cannot filter, so pages are fetched until `wanted` pass or none are left. */
export function useHistory(filter: (solve: SolveSummary) => boolean, wanted: number): History {
  const [listed, setListed] = useState<Listed>({ solves: [] });
  const [followed, setFollowed] = useState<ReadonlyMap<string, SolveSummary | null>>(new Map());
  const latestOf = (solve: SolveSummary): SolveSummary | SolveSummary[] =>
    solve.state === "running" && followed.has(solve.id) ? (followed.get(solve.id) ?? []) : solve;
  const corrected = (solves: SolveSummary[]): SolveSummary[] =>
    withRecent(solves, recent.current.value, Date.now()).flatMap(latestOf);
  const fetched = corrected(listed.solves);
  const isShort = listed.cursor === undefined || (listed.cursor !== null && fetched.filter(filter).length < wanted);
  const isLoading = isShort && !listed.error;
  const shown = isShort && listed.earlier ? corrected(listed.earlier) : fetched;

  useEffect(() => {
    if (!isLoading) return;
    let isCurrent = true;
    listSolves(FETCHED_AT_ONCE, listed.cursor ?? undefined).then(
      ({ solves, cursor }) => {
        if (!isCurrent) return;
        setListed({ ...listed, solves: [...listed.solves, ...solves], cursor });
        if (listed.cursor === undefined) checkNotes(solves);
      },
      (error) => isCurrent && setListed({ ...listed, error: messageOf(error) }),
    );
    return () => {
      isCurrent = false;
    };
  }, [isLoading, listed]);
  useEffect(() => {
    if (!isShort && listed.earlier) setListed((last) => (last === listed ? { ...last, earlier: undefined } : last));
  }, [isShort, listed]);

  const refresh = (): void => setListed((last) => ({ solves: [], earlier: last.earlier ?? last.solves }));
  useReturn(refresh);
  useRunning(
    shown.flatMap(({ id, state }) => (state === "running" ? id : [])),
    (id, solve) => setFollowed((last) => new Map(last).set(id, solve)),
  );
  return { matches: shown.filter(filter), isLoading, error: listed.error, refresh };
}

import { useEffect, useState } from "preact/hooks";
import type { SolveSummary } from "../../../functions/api/schemas.ts";
import { listSolves } from "../../api/client.ts";
import { recent, withRecent } from "../../storage/recent.ts";
import { messageOf } from "../../text/names.ts";

const FETCHED_AT_ONCE = 100;

interface Listed {
  solves: SolveSummary[];
  /** Undefined before the first page, and null after the last. */
  cursor?: string | null;
  error?: string;
}

export interface History {
  matches: SolveSummary[];
  isLoading: boolean;
  error?: string;
  retry(): void;
}

/** The solves that pass `filter`. The server cannot filter, so pages are fetched until `wanted` pass or none are left. */
export function useHistory(filter: (solve: SolveSummary) => boolean, wanted: number): History {
  const [listed, setListed] = useState<Listed>({ solves: [] });
  const matches = withRecent(listed.solves, recent.current.value, Date.now()).filter(filter);
  const isShort = listed.cursor === undefined || (listed.cursor !== null && matches.length < wanted);
  const isLoading = isShort && !listed.error;

  useEffect(() => {
    if (!isLoading) return;
    let isCurrent = true;
    listSolves(FETCHED_AT_ONCE, listed.cursor ?? undefined).then(
      ({ solves, cursor }) => isCurrent && setListed({ solves: [...listed.solves, ...solves], cursor }),
      (error) => isCurrent && setListed({ ...listed, error: messageOf(error) }),
    );
    return () => {
      isCurrent = false;
    };
  }, [isLoading, listed]);

  return { matches, isLoading, error: listed.error, retry: () => setListed({ ...listed, error: undefined }) };
}

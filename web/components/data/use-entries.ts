import { useEffect, useState } from "preact/hooks";
import { readEntry, type ShownEntry, shownEntry } from "../../data/shown.ts";
import type { Entry } from "../../storage/draft.ts";

/** The entries as far as they are read. */
export function useEntries(data: Entry[]): ShownEntry[] {
  const [, setReadCount] = useState(0);
  useEffect(() => {
    for (const entry of data) readEntry(entry).then(() => setReadCount((count) => count + 1));
  }, [data]);
  return data.map(shownEntry);
}

// Stored records, in today's shape.
import type { Subject } from "./records.ts";

/** Version 1 had no data, and no note of how its text was read. Its solver counts as version 2's, which names none either. */
export function upgradeSubject<Stored extends Subject>(stored: Stored): Stored {
  const { hasData = false, fingerprint = null, release = null, solverVersion = 2 } = stored;
  return { ...stored, hasData, fingerprint, release, solverVersion };
}

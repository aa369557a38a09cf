// Whether a solve that another release stored still stands: its text reads as it did, and no known fault touches it.
import { InputError } from "../../model/errors.ts";
import { TooLargeError } from "../../model/limits.ts";
import { isUnread, type SolveRecord } from "../../store/records.ts";
import { readsAsBefore } from "../../store/rereading.ts";
import { StorageError } from "../../store/retry.ts";
import type { AppContext } from "../environment.ts";
import { ApiError } from "../errors.ts";
import type { Recheck } from "../schemas.ts";
import { isExposed, isFromFaultyRelease } from "./doubts.ts";
import { rereadModel } from "./model.ts";

const DOUBT = "This result comes from an earlier release of Ratiopt, which could give such a model a wrong answer.";

const NOTICES = {
  changed:
    "Ratiopt now reads this problem's text differently than when it was solved. This result is for the earlier reading: solve the problem again.",
  refused:
    "Ratiopt now refuses this problem's text, which it may have misread when it was solved. This result is for that reading: check the problem again to see why.",
  done: `${DOUBT} Solve the problem again before you rely on it.`,
  running: `${DOUBT} The search is about to check it.`,
};

const MOST_REMEMBERED = 1000;

async function reread(c: AppContext, record: SolveRecord): Promise<Recheck> {
  const { isolate, store } = c.var;
  const memory = isolate.ledger.open();
  const doubt = isFromFaultyRelease(record) ? NOTICES[record.state] : null;
  try {
    const model = await rereadModel({ var: { isolate, store, memory, log: {} } }, record);
    if (!readsAsBefore(model.problem, record)) return { reading: "changed", notice: NOTICES.changed };
    return { reading: "same", notice: doubt && isExposed(record, model) ? doubt : null };
  } catch (error) {
    if (error instanceof ApiError || error instanceof StorageError || error instanceof TooLargeError)
      return { reading: "unchecked", notice: doubt };
    if (error instanceof InputError) return { reading: "refused", notice: NOTICES.refused };
    throw error;
  } finally {
    memory.release();
  }
}

/** Only another release can differ. An isolate runs one release, so it checks each solve once. */
export async function recheck(c: AppContext, record: SolveRecord): Promise<Recheck> {
  const isCurrent = record.release === c.env.RELEASE.id && !isFromFaultyRelease(record);
  if (isCurrent || isUnread(record)) return { reading: "same", notice: null };
  const { rechecks } = c.var.isolate;
  // The result of a running solve may yet tell more, and its search may begin again.
  const key = `${record.id} ${record.state} ${record.solverVersion}`;
  const found = rechecks.get(key) ?? (await reread(c, record));
  if (rechecks.size >= MOST_REMEMBERED) rechecks.clear();
  if (found.reading !== "unchecked") rechecks.set(key, found);
  return found;
}

import type { VNode } from "preact";
import { listOf, quote } from "../../../functions/model/wording.ts";
import type { Report } from "../../data/opening.ts";
import { keepBoth } from "../../storage/draft.ts";
import { Failure, Notice, Warnings } from "../notice.tsx";

interface IntakeReportProps {
  report?: Report;
  /** The tables that a model which can be read does not name. */
  unused: string[];
}

/** What became of the files or the paste that came last. */
export function IntakeReport({ report, unused }: IntakeReportProps): VNode | null {
  if (!report) return null;
  const { errors, warnings, replaced, added } = report;
  const names = replaced.map(({ earlier }) => quote(earlier.name));
  const isIdle = added.length > 0 && added.every((name) => unused.includes(name));
  const idle = `The model does not use ${listOf(added.map(quote), "or")}, so this changes no answer. To replace a table, remove it and give its name to the new one.`;
  return (
    <>
      <Failure message={errors.join("\n")} />
      {names.length > 0 && (
        <Notice tone="busy">
          <p>
            {listOf(names, "and")} {names.length > 1 ? "are" : "is"} replaced by the new data.
          </p>
          <button type="button" onClick={() => keepBoth(replaced)}>
            Keep both
          </button>
        </Notice>
      )}
      <Warnings warnings={isIdle ? [idle, ...warnings] : warnings} />
    </>
  );
}

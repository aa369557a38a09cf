import type { VNode } from "preact";
import { listOf, quote } from "../../../functions/model/wording.ts";
import type { Report } from "../../data/opening.ts";
import { keepBoth } from "../../storage/draft.ts";
import { Failure, Notice, Warnings } from "../notice.tsx";

/** What became of the files or the paste that came last. */
export function IntakeReport({ report }: { report?: Report }): VNode | null {
  if (!report) return null;
  const { errors, warnings, replaced } = report;
  const names = replaced.map(({ earlier }) => quote(earlier.name));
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
      <Warnings warnings={warnings} />
    </>
  );
}

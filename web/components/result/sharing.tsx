import type { VNode } from "preact";
import { useLocation } from "preact-iso/router";
import type { Solve } from "../../../functions/api/schemas.ts";
import { problemTextOf } from "../../api/own-solves.ts";
import { pagePath } from "../../api/paths.ts";
import { keys } from "../../storage/keys.ts";
import { curlCommand } from "../../text/curl.ts";
import { fileNameOf } from "../../text/names.ts";
import { isModest } from "../../text/sizes.ts";
import { CopyButton } from "../copy-button.tsx";
import { download } from "../download.ts";
import { useAction } from "../hooks.ts";
import { Failure } from "../notice.tsx";

export function Sharing({ solve }: { solve: Solve }): VNode {
  const { route } = useLocation();
  const action = useAction();
  const { status } = solve.result;
  const needsEditing = status !== "optimal" && status !== "limit";

  async function editCopy(): Promise<void> {
    const [{ openCopy }, text] = await Promise.all([import("../../storage/draft.ts"), problemTextOf(solve.id)]);
    await openCopy(solve, text);
    route("/");
  }

  async function downloadCsv(): Promise<void> {
    const { solutionCsv } = await import("../../../functions/formats/solution-csv.ts");
    download(fileNameOf(solve.name, "csv"), "text/csv", solutionCsv(solve.result));
  }

  async function curl(): Promise<string> {
    const text = isModest(solve.sizes) ? await problemTextOf(solve.id) : undefined;
    return curlCommand({ origin: location.origin, solve, text, needsApiKey: keys.current.peek().api !== "" });
  }

  return (
    <div class="row sharing">
      {solve.saved && (
        <CopyButton
          label="Copy link"
          class={status === "optimal" ? "primary" : ""}
          text={() => location.origin + pagePath(solve.id)}
        />
      )}
      <button type="button" class={needsEditing ? "primary" : ""} onClick={() => action.run(editCopy)}>
        Edit a copy
      </button>
      <button
        type="button"
        onClick={() => download(fileNameOf(solve.name, "json"), "application/json", JSON.stringify(solve, null, 2))}
      >
        Download JSON
      </button>
      {solve.result.solution && (
        <button type="button" onClick={() => action.run(downloadCsv)}>
          Download CSV
        </button>
      )}
      <CopyButton label="Copy as curl" text={curl} />
      <Failure message={action.error} />
    </div>
  );
}

import type { VNode } from "preact";
import { useState } from "preact/hooks";
import { useLocation } from "preact-iso/router";
import type { Solve } from "../../../functions/api/schemas.ts";
import { getRights } from "../../api/client.ts";
import { solvedModel } from "../../api/own-solves.ts";
import { pagePath } from "../../api/paths.ts";
import { keys } from "../../storage/keys.ts";
import { fileNameOf } from "../../text/names.ts";
import { isModest } from "../../text/sizes.ts";
import { CopyButton } from "../copy-button.tsx";
import { download } from "../download.ts";
import { useAction } from "../hooks.ts";
import { Failure, Notice } from "../notice.tsx";

const WORKBOOK_TYPE = "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet";

export function Sharing({ solve }: { solve: Solve }): VNode {
  const { route } = useLocation();
  const action = useAction();
  const [neededKeys, setNeededKeys] = useState<[variable: string, content: string][]>([]);
  const { status } = solve.result;
  const needsEditing = status !== "optimal" && status !== "limit";

  async function editCopy(): Promise<void> {
    const [{ openCopy }, model] = await Promise.all([import("../../storage/draft.ts"), solvedModel(solve)]);
    await openCopy(solve, model);
    route("/");
  }

  async function downloadCsv(): Promise<void> {
    const { solvedCsv } = await import("./solved.ts");
    download(fileNameOf(solve.name, "csv"), "text/csv", await solvedCsv(solve));
  }

  async function downloadWorkbook(): Promise<void> {
    const { solvedWorkbook } = await import("./solved.ts");
    download(fileNameOf(solve.name, "xlsx"), WORKBOOK_TYPE, await solvedWorkbook(solve));
  }

  async function curl(): Promise<string> {
    const [{ curlCommand, keysNeeded }, model, rights] = await Promise.all([
      import("../../text/commands.ts"),
      isModest(solve.sizes) || solve.hasData ? solvedModel(solve) : undefined,
      solve.saved ? getRights(solve.id).catch(() => undefined) : undefined,
    ]);
    const needsApiKey = rights?.needsApiKey ?? keys.current.peek().api !== "";
    const request = { origin: location.origin, solve, text: model?.text, needsApiKey };
    setNeededKeys(keysNeeded(request));
    return curlCommand(request);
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
      {solve.result.solution && (
        <button type="button" onClick={() => action.run(downloadWorkbook)}>
          Download workbook
        </button>
      )}
      <button
        type="button"
        class="quiet"
        onClick={() => download(fileNameOf(solve.name, "json"), "application/json", JSON.stringify(solve, null, 2))}
      >
        Download JSON
      </button>
      {solve.result.solution && (
        <button type="button" class="quiet" onClick={() => action.run(downloadCsv)}>
          Download CSV
        </button>
      )}
      <CopyButton label="Copy as curl" class="quiet" text={curl} />
      {neededKeys.length > 0 && (
        <Notice tone="busy">
          <ul>
            {neededKeys.map(([variable, content]) => (
              <li key={variable}>
                Before you run the command, set <code>{variable}</code> to {content}.
              </li>
            ))}
          </ul>
        </Notice>
      )}
      <Failure message={action.error} />
    </div>
  );
}

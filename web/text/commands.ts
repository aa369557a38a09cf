// The shell commands that a result offers.
import type { Solve } from "../../functions/api/schemas.ts";
import { API_ROOT, needsBackground, solvesPath, splitOptions } from "../api/paths.ts";
import { solveFilesOf } from "./names.ts";

/** One shell word. Between single quotes, only the quote itself means anything. */
function quoted(text: string): string {
  return `'${text.replaceAll("'", `'\\''`)}'`;
}

/** Longer than this, a command is no longer something to read in a terminal. */
const INLINE_CHARACTERS = 4000;
/** A terminal acts on a pasted tab or escape, whatever the quotes around it. */
const CONTROL_CHARACTER = /[^\P{Cc}\n]/u;

export interface CurlRequest {
  origin: string;
  solve: Pick<Solve, "id" | "options" | "format"> & { hasData?: boolean };
  /** The problem, if it is at hand. Otherwise the command fetches it from the solve's link. */
  text?: string;
  needsApiKey: boolean;
}

/** The shell variables that a solve's command reads, each with what to put in it. */
export function keysNeeded({ solve, needsApiKey }: CurlRequest): [variable: string, content: string][] {
  const keys: [string, string][] = [];
  if (needsApiKey) keys.push(["RATIOPT_API_KEY", "an API key of this deployment"]);
  if (needsBackground(solve.options))
    keys.push(["RATIOPT_WORKSPACE_KEY", "your key from the History page, or any secret of 16 or more characters"]);
  return keys;
}

/** A command that repeats a solve. It names keys by shell variables, because commands get pasted into chats. */
export function curlCommand(request: CurlRequest): string {
  const { origin, solve, text, needsApiKey } = request;
  const api = origin + API_ROOT;
  const [options, inBody] = splitOptions(solve.options);
  const isInline = text !== undefined && text.length <= INLINE_CHARACTERS && !CONTROL_CHARACTER.test(text);
  const fetching = (part: string): string =>
    `curl -fsS ${quoted(`${api}/solves/${encodeURIComponent(solve.id)}/${part}`)}`;
  const printing = (json: string): string => `printf %s ${quoted(json)}`;
  const envelope = [
    isInline
      ? printing(`{"problem": ${JSON.stringify(text)}`)
      : `${printing('{"problem": ')}; ${fetching("problem")} | jq -Rs .`,
    solve.hasData && `${printing(', "data": ')}; ${fetching("data")}`,
    printing(inBody ? `, "options": ${JSON.stringify(inBody)}}` : "}"),
  ];
  const isJson = Boolean(solve.hasData || inBody);
  const isPiped = isJson || !isInline;
  const source = isJson ? `{ ${envelope.filter(Boolean).join("\n  ")}; }` : fetching("problem");
  const words = [
    `curl -sS ${quoted(api + solvesPath({ options: { ...options, format: solve.format } }))}`,
    `-H 'Content-Type: ${isJson ? "application/json" : "text/plain; charset=utf-8"}'`,
    needsApiKey && '-H "Authorization: Bearer $RATIOPT_API_KEY"',
    needsBackground(options) && '-H "X-Workspace-Key: $RATIOPT_WORKSPACE_KEY"',
    // With --data-binary, a text that starts with @ would name a file to send.
    isPiped ? "--data-binary @-" : `--data-raw ${quoted(text)}`,
  ];
  const checks = keysNeeded(request).map(([variable, content]) => `: "\${${variable}:?Set it to ${content}.}" &&\n`);
  return checks.join("") + (isPiped ? `${source} |\n` : "") + words.filter(Boolean).join(" \\\n  ");
}

/** The command that checks a solve's certificate, among the files that its page saves. */
export function verifyCommand(solve: Pick<Solve, "id" | "name" | "format" | "hasData" | "options">): string {
  const { problem, data, certificate } = solveFilesOf(solve);
  const { format, objective } = solve.options;
  const words = [
    `ratiopt verify ${problem} ${certificate}`,
    solve.hasData && `--data ${data}`,
    format && `--format ${solve.format}`,
    objective && `--objective ${quoted(objective.replace(new RegExp(CONTROL_CHARACTER, "gu"), " "))}`,
  ];
  return words.filter(Boolean).join(" ");
}

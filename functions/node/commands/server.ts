import { randomUUID } from "node:crypto";
import { basename } from "node:path";
import { type Command, Option } from "commander";
import { decode } from "../../formats/decode.ts";
import { unpack } from "../../formats/gzip.ts";
import type { Options } from "../../model/options.ts";
import type { Result } from "../../model/result.ts";
import { upgradeResult } from "../../model/upgrade.ts";
import { quote } from "../../model/wording.ts";
import { printAboveProgress, watched } from "../progress.ts";
import { type Deployment, solveOnServer } from "../remote.ts";
import type { Flags } from "./flags.ts";
import { refuseFlag } from "./flags.ts";
import type { CommandInput } from "./input.ts";

/** What a header can carry. The server asks for 16 characters of a workspace key. */
const KEYS = { apiKey: /^[\x21-\x7e]+$/, workspaceKey: /^[\x20-\x7e]{16,}$/ };

export function addServerFlags(command: Command): void {
  const workspace = "Whose history the solve goes in; without it, only the link finds the solve again";
  command
    .optionsGroup("On a deployment:")
    .option("--server <url>", "Solve there in the background, and print the link")
    .addOption(new Option("--api-key <key>", "For a private deployment").env("RATIOPT_API_KEY"))
    .addOption(new Option("--workspace-key <key>", workspace).env("RATIOPT_WORKSPACE_KEY"))
    .option("--parallelism <number>", "The most Workers that search at once");
}

/** Null for a solve on this machine. */
export function deploymentOf(flags: Flags): Deployment | null {
  const { server, apiKey, workspaceKey, parallelism, threads } = flags as Record<string, string | undefined>;
  if (server === undefined)
    return parallelism === undefined
      ? null
      : refuseFlag("parallelism", "This is for --server URL. On this machine, write --threads.");
  if (threads !== undefined)
    refuseFlag("threads", "This is for a solve on this machine. With --server, write --parallelism.");
  if (flags.sweep !== undefined) refuseFlag("sweep", "A sweep runs on this machine. Leave out --server.");
  const url = URL.canParse(server) ? new URL(server) : null;
  if (!url || !/^https?:$/.test(url.protocol))
    refuseFlag("server", `Write an address such as http://localhost:8787, not ${quote(server)}.`);
  if (apiKey && !KEYS.apiKey.test(apiKey)) refuseFlag("apiKey", "Write the key alone, in ASCII and without spaces.");
  if (workspaceKey && !KEYS.workspaceKey.test(workspaceKey))
    refuseFlag("workspaceKey", "Write 16 or more ASCII characters, such as a UUID.");
  return { url, apiKey, workspaceKey: workspaceKey || randomUUID() };
}

/** The file goes as it is, with any data and start beside it, so the link shows the model as its author wrote it. */
export async function solveThere(
  deployment: Deployment,
  path: string,
  { bytes, data, fileWarnings }: CommandInput,
  { start, ...options }: Options,
  { format, objective, parallelism }: Flags,
): Promise<Result> {
  const name = path === "-" ? undefined : basename(path);
  const given = Object.entries({ ...options, format, objective, parallelism, name });
  const query = given.flatMap(([option, value]) => (value === undefined ? [] : [[option, String(value)]]));
  const envelope = (): string => JSON.stringify({ problem: decode(unpack(bytes)), data, options: start && { start } });
  const body = data || start ? new TextEncoder().encode(envelope()) : bytes;
  const result = await watched("", (controls) =>
    solveOnServer(deployment, body, Object.fromEntries(query), {
      ...controls,
      onLink: (url) => printAboveProgress(`Link: ${url}`),
      onWait: (reason) => printAboveProgress(`${reason} Waiting.`),
    }),
  );
  return { ...upgradeResult(result), warnings: [...fileWarnings, ...result.warnings] };
}

import { stored } from "./stored.ts";

interface Keys {
  workspace: string;
  api: string;
}

export const keys = stored<Keys>(
  "keys",
  { workspace: "", api: "" },
  ({ workspace, api }) => typeof workspace === "string" && typeof api === "string",
);

export function randomKey(): string {
  return Array.from(crypto.getRandomValues(new Uint8Array(16)), (byte) => byte.toString(16).padStart(2, "0")).join("");
}

/** Made on first use, so that someone who only reads a link stores nothing. */
export function workspaceKey(): string {
  if (!keys.current.value.workspace) keys.update({ workspace: randomKey() });
  return keys.current.value.workspace;
}

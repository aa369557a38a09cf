// Wrangler, with no account and no network.
import { spawn } from "node:child_process";
import { fileURLToPath } from "node:url";

export const inRoot = (path) => fileURLToPath(new URL(`../${path}`, import.meta.url));

export const ENVIRONMENT = {
  // Each of these would reach for the network: the banner looks for a newer wrangler.
  WRANGLER_SEND_METRICS: "false",
  WRANGLER_HIDE_BANNER: "true",
  CLOUDFLARE_CF_FETCH_ENABLED: "false",
  // The explorer would list every solve to whoever can reach the port, with no key.
  X_LOCAL_EXPLORER: "false",
};

/** Starts a command of wrangler's, which ends when this process does. */
export function wrangler(args, stdio) {
  const child = spawn(process.execPath, [inRoot("node_modules/wrangler/bin/wrangler.js"), ...args], {
    cwd: inRoot(""),
    env: { ...ENVIRONMENT, ...process.env },
    stdio,
  });
  process.once("exit", () => child.kill("SIGTERM"));
  return child;
}

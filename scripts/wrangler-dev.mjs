// Local workerd, with no account and no network.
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

/** Starts `wrangler dev`. `options` are those of `spawn`. */
export function wranglerDev(flags, { env, ...options }) {
  // Of two values for one variable the later wins, so `--var RATE_LIMITS:on` still works.
  const command = [inRoot("node_modules/wrangler/bin/wrangler.js"), "dev", "--var", "RATE_LIMITS:off", ...flags];
  return spawn(process.execPath, command, {
    cwd: inRoot(""),
    env: { ...ENVIRONMENT, ...process.env, ...env },
    ...options,
  });
}

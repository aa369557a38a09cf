// Builds the dashboard, then serves it and the API from local workerd, with no account and no network.
import { spawn } from "node:child_process";
import { fileURLToPath } from "node:url";
import { build } from "vite";

const inRoot = (path) => fileURLToPath(new URL(`../${path}`, import.meta.url));
const PARENT_CHECK_MS = 200;
const parent = process.ppid;
const flags = process.argv.slice(2);
const hasPort = flags.some((flag) => /^--port(=|$)/.test(flag));

await build({ root: inRoot("web"), logLevel: "warn" });

// Of two values for one variable the later wins, so `--var RATE_LIMITS:on` still works.
const defaults = ["--var", "RATE_LIMITS:off", ...(hasPort ? [] : ["--port", "8787"])];
const wrangler = spawn(
  process.execPath,
  [inRoot("node_modules/wrangler/bin/wrangler.js"), "dev", ...defaults, ...flags],
  {
    cwd: inRoot(""),
    stdio: "inherit",
    // Each of these would reach for the network: the banner looks for a newer wrangler.
    env: {
      WRANGLER_SEND_METRICS: "false",
      WRANGLER_HIDE_BANNER: "true",
      CLOUDFLARE_CF_FETCH_ENABLED: "false",
      ...process.env,
    },
  },
);

// Wrangler's launcher dies of SIGHUP without stopping the server, so every signal goes on as SIGTERM.
for (const signal of ["SIGINT", "SIGTERM", "SIGHUP"]) process.on(signal, () => wrangler.kill("SIGTERM"));
wrangler.on("exit", (code) => process.exit(code ?? 1));

// npm hands a signal only to its shell, which dies without passing it on. This process then gets a new parent.
if (process.env.npm_lifecycle_event === "start")
  setInterval(() => process.ppid === parent || wrangler.kill("SIGTERM"), PARENT_CHECK_MS).unref();

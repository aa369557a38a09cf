// Serves the Worker from local workerd, with no account and no network. It takes the flags of `wrangler dev`.
// That command puts a proxy in front, which ends the server, or parks a request, when a busy Worker drops a connection.
import { once } from "node:events";
import { mkdtempSync, readdirSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join, resolve } from "node:path";
import { text } from "node:stream/consumers";
import { parseArgs } from "node:util";
import { ENVIRONMENT, inRoot, wrangler } from "./wrangler.mjs";

const PORT = "8787";

/** Of two values for one variable the later wins, so `--var RATE_LIMITS:on` still works. */
const ARGS = ["--var", "RATE_LIMITS:off", ...process.argv.slice(2)];

const single = { type: "string" };
const FLAGS = {
  config: { ...single, short: "c" },
  env: { ...single, short: "e" },
  "env-file": { ...single, multiple: true },
  var: { ...single, multiple: true },
  ip: single,
  port: { ...single, default: PORT },
  "inspector-ip": single,
  "inspector-port": single,
  "local-protocol": single,
  "https-key-path": single,
  "https-cert-path": single,
  "persist-to": single,
  "log-level": single,
  local: { type: "boolean", short: "l" },
};

/** From the quietest. */
const LOG_LEVELS = ["none", "error", "warn", "info", "log", "debug"];

/** Null where there is a flag that only wrangler knows. */
function readFlags() {
  try {
    return parseArgs({ args: ARGS, options: FLAGS }).values;
  } catch {
    return null;
  }
}

function fail(message) {
  console.error(message);
  process.exit(1);
}

/** The Worker as `npm run deploy` would upload it, with its script first. */
async function buildModules({ config, env }) {
  const folder = mkdtempSync(join(tmpdir(), "ratiopt-worker-"));
  const remove = () => rmSync(folder, { recursive: true, force: true });
  process.once("exit", remove);
  const chosen = [...(config ? ["--config", config] : []), ...(env ? ["--env", env] : [])];
  const child = wrangler(["deploy", "--dry-run", "--outdir", folder, ...chosen], ["ignore", "pipe", "inherit"]);
  const [output, [status]] = await Promise.all([text(child.stdout), once(child, "close")]);
  if (status !== 0) fail(`${output}The Worker could not be built.`);
  const modulesOf = (ending, type) =>
    readdirSync(folder)
      .filter((name) => name.endsWith(ending))
      .map((name) => ({ type, path: resolve(name), contents: readFileSync(join(folder, name)) }));
  const modules = [...modulesOf(".js", "ESModule"), ...modulesOf(".wasm", "CompiledWasm")];
  remove();
  return modules;
}

async function serve(flags) {
  const building = buildModules(flags);
  const { Log, LogLevel, Miniflare } = await import("miniflare");
  const { unstable_getMiniflareWorkerOptions: optionsOf, unstable_readConfig: readConfig } = await import("wrangler");
  const modules = await building;
  const config = readConfig({ config: flags.config, env: flags.env }, { hideWarnings: true });
  const { workerOptions } = optionsOf(config, flags.env, { envFiles: flags["env-file"] });
  const vars = Object.fromEntries(flags.var.map((pair) => /^([^:]*):?(.*)$/s.exec(pair).slice(1)));
  const state = flags["persist-to"] ?? join(dirname(config.configPath), ".wrangler/state");
  const shows = (level) => LOG_LEVELS.indexOf(level) <= LOG_LEVELS.indexOf(flags["log-level"] ?? "log");

  const server = new Miniflare({
    host: flags.ip ?? config.dev.ip,
    port: Number(flags.port),
    https: (flags["local-protocol"] ?? config.dev.local_protocol) === "https",
    httpsKeyPath: flags["https-key-path"],
    httpsCertPath: flags["https-cert-path"],
    inspectorHost: flags["inspector-ip"],
    inspectorPort: flags["inspector-port"] && Number(flags["inspector-port"]),
    // This folder and the Worker's name are where `wrangler dev` keeps KV and the Durable Objects too.
    defaultPersistRoot: resolve(state, "v3"),
    log: new Log(LogLevel[LOG_LEVELS.findLast(shows).toUpperCase().replace("LOG", "INFO")], { prefix: "ratiopt" }),
    handleStructuredLogs: ({ level, message }) => shows(level) && console[level === "error" ? level : "log"](message),
    workers: [{ ...workerOptions, name: config.name, modules, bindings: { ...workerOptions.bindings, ...vars } }],
  });
  await server.ready;
}

function serveByWrangler() {
  console.warn("These flags are for `wrangler dev`, whose proxy may end the server during a background solve.");
  const hasPort = ARGS.some((flag) => /^--port(=|$)/.test(flag));
  const child = wrangler(["dev", ...(hasPort ? [] : ["--port", PORT]), ...ARGS], "inherit");
  child.on("exit", (code) => process.exit(code ?? 1));
}

process.chdir(inRoot(""));
for (const [name, value] of Object.entries(ENVIRONMENT)) process.env[name] ??= value;
// Whatever is started here is ended on exit, which a signal alone would skip.
for (const signal of ["SIGINT", "SIGTERM", "SIGHUP"]) process.on(signal, () => process.exit());

const flags = readFlags();
if (flags) await serve(flags).catch(({ message }) => fail(message));
else serveByWrangler();

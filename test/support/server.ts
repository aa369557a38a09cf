import { spawn } from "node:child_process";
import { once } from "node:events";
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { inRoot } from "../../scripts/wrangler.mjs";

export interface ServerOptions {
  /** A state folder that outlives the server. By default a temporary one is made, and removed at the end. */
  persistTo?: string;
  /** Variables and secrets of the Worker, such as API_KEYS. */
  vars?: Record<string, string>;
  /** The wrangler.toml of another Worker than Ratiopt's own. */
  config?: string;
}

export interface Server {
  /** Such as http://127.0.0.1:41234, without a closing slash. */
  url: string;
  /** Everything that the server has printed so far. */
  output(): string;
  stop(): Promise<void>;
  /** Ends the server as `kill -9` does. */
  kill(): Promise<void>;
}

const START_TIMEOUT_MS = 120_000;

/** Runs the real Worker as `npm start` does, on a free loopback port. The dashboard must be built already. */
export async function startServer({ persistTo, vars, config }: ServerOptions = {}): Promise<Server> {
  const state = persistTo ?? mkdtempSync(join(tmpdir(), "ratiopt-"));
  const flags = [
    ...["--ip", "127.0.0.1", "--port", "0", "--persist-to", state],
    ...(config ? ["--config", config] : []),
    ...Object.entries(vars ?? {}).flatMap(([name, value]) => ["--var", `${name}:${value}`]),
  ];
  // In a process group of its own, so that one signal reaches Node, workerd and esbuild alike.
  const child = spawn(process.execPath, [inRoot("scripts/serve.mjs"), ...flags], {
    detached: true,
    stdio: ["ignore", "pipe", "pipe"],
    env: { ...process.env, FORCE_COLOR: "0" },
  });
  const closed = once(child, "close");

  function signalGroup(signal: NodeJS.Signals): void {
    try {
      process.kill(-(child.pid as number), signal);
    } catch (error) {
      if ((error as NodeJS.ErrnoException).code !== "ESRCH") throw error;
    }
  }
  const killOnExit = (): void => signalGroup("SIGKILL");
  process.once("exit", killOnExit);

  async function end(signal: NodeJS.Signals): Promise<void> {
    signalGroup(signal);
    await closed;
    process.off("exit", killOnExit);
    if (!persistTo) rmSync(state, { recursive: true, force: true });
  }

  let output = "";
  const ready = new Promise<string>((resolve, reject) => {
    const fail = (): void => reject(new Error(`The server did not start:\n${output}`));
    setTimeout(fail, START_TIMEOUT_MS).unref();
    closed.then(fail, reject);
    for (const stream of [child.stdout, child.stderr])
      stream.on("data", (chunk) => {
        output += chunk;
        const url = /Ready on (http:\/\/127\.0\.0\.1:\d+)\s/.exec(output)?.[1];
        if (url) resolve(url);
      });
  });

  try {
    return { url: await ready, output: () => output, stop: () => end("SIGTERM"), kill: () => end("SIGKILL") };
  } catch (error) {
    await end("SIGKILL");
    throw error;
  }
}

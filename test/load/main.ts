// Starts a server on loopback, sends it a bounded mix of requests, and checks that it held up.
// Usage: npm run load -- [--requests 1000] [--concurrency 32]
import { execSync } from "node:child_process";
import { existsSync } from "node:fs";
import { request as httpRequest } from "node:http";
import { setTimeout as sleep } from "node:timers/promises";
import { parseArgs } from "node:util";
import type { Solve, SolveList } from "../../functions/api/schemas.ts";
import { startServer } from "../support/server.ts";
import { type Planned, plan } from "./requests.ts";

const MOST_REQUESTS = 10_000;
const MOST_CONCURRENCY = 128;
const DEADLINE_MS = 15 * 60_000;
/** HiGHS may grow while it meets each kind of problem for the first time. After this share of the run it may not. */
const WARM_UP = 0.25;

const { values } = parseArgs({
  options: { requests: { type: "string", default: "1000" }, concurrency: { type: "string", default: "32" } },
});

function countOf(flag: keyof typeof values, most: number): number {
  const count = Number(values[flag]);
  if (Number.isInteger(count) && count >= 1 && count <= most) return count;
  console.error(`--${flag} takes a whole number from 1 to ${most}.`);
  process.exit(2);
}

const concurrency = countOf("concurrency", MOST_CONCURRENCY);
const requests = plan(countOf("requests", MOST_REQUESTS));
if (!existsSync("dist/web/index.html")) execSync("npm run build:web", { stdio: "inherit" });

const server = await startServer();
process.on("SIGINT", () => process.exit(130));
const api = `${server.url}/api/v1`;
// Local workerd closes a kept connection 5 s after its last answer, even if a request came while the Worker was busy.
const headers = { "X-Workspace-Key": crypto.randomUUID(), Connection: "close" };
const deadline = AbortSignal.timeout(DEADLINE_MS);

const faults: string[] = [];
const solved = new Set<string>();
const tallies = new Map<string, { waits: number; seconds: number[] }>();

/** Repeats a request for as long as the server says to, waiting as it says. */
async function patiently(path: string, init: RequestInit = {}, tally = { waits: 0 }): Promise<Response> {
  for (;;) {
    const response = await fetch(api + path, { ...init, headers, signal: deadline });
    const wait = response.headers.get("Retry-After");
    if (response.status !== 503 || wait === null) return response;
    await response.arrayBuffer();
    tally.waits++;
    await sleep(1000 * Number(wait));
  }
}

async function hangUp({ path, body }: Planned): Promise<void> {
  const upload = httpRequest(api + path, { method: "POST", headers: { "Content-Length": body.length } });
  // The error is the one that hanging up causes.
  upload.on("error", () => {});
  upload.write(body.slice(0, body.length / 2));
  await sleep(500);
  upload.destroy();
}

async function send(planned: Planned, tally: { waits: number }): Promise<void> {
  const response = await patiently(planned.path, { method: "POST", body: planned.body }, tally);
  const text = await response.text();
  if (response.status !== planned.expected) throw new Error(`answered ${response.status}: ${text.slice(0, 200)}`);
  if (response.status !== 201) return;

  const { id, result }: Solve = JSON.parse(text);
  solved.add(id);
  if (result.status !== "optimal") throw new Error(`ended as ${result.status}: ${result.message}`);
  if ((await (await patiently(`/solves/${id}`)).text()) !== text) throw new Error("reads back differently");
  const problem = await patiently(`/solves/${id}/problem`);
  if (!problem.ok || !(await problem.arrayBuffer()).byteLength) throw new Error("has no problem to read");
}

async function client(queue: Iterable<Planned>): Promise<void> {
  for (const planned of queue) {
    const tally = tallies.get(planned.kind) ?? { waits: 0, seconds: [] };
    tallies.set(planned.kind, tally);
    const start = performance.now();
    await (planned.hangsUp ? hangUp(planned) : send(planned, tally)).catch((error: Error) => {
      faults.push(`${planned.kind}: ${error.message} ${error.cause ?? ""}`);
    });
    tally.seconds.push((performance.now() - start) / 1000);
  }
}

async function checkHistory(): Promise<void> {
  const missing = new Set(solved);
  for (let cursor: string | null = ""; cursor !== null; ) {
    const response = await patiently(`/solves?limit=100&cursor=${encodeURIComponent(cursor)}`);
    const page = (await response.json()) as SolveList;
    for (const { id } of page.solves) missing.delete(id);
    cursor = page.cursor;
  }
  if (missing.size) faults.push(`${missing.size} solves are not in the history`);
}

async function checkMemory(): Promise<void> {
  const megabytes = (bytes: number): string => `${(bytes / 2 ** 20).toFixed(1)} MB`;
  const status = (await (await patiently("/status")).json()) as { reservedBytes: number; capacityBytes: number };
  if (status.reservedBytes) faults.push(`${status.reservedBytes} bytes are still reserved`);

  const lines = server.output().match(/^\{"method".*\}$/gm) ?? [];
  const log: { status: number; engineBytes: number; reservedBytes: number }[] = lines.map((line) => JSON.parse(line));
  const most = (field: "engineBytes" | "reservedBytes", share = 1): number =>
    log.slice(0, share * log.length).reduce((largest, line) => Math.max(largest, line[field]), 0);
  const [warm, last] = [most("engineBytes", WARM_UP), most("engineBytes")];
  const crashes = log.filter((line) => line.status === 500).length;
  if (!warm || last > warm) faults.push("WebAssembly memory was not flat");
  if (crashes) faults.push(`${crashes} answers were 500`);

  const refusals = log.filter((line) => line.status === 503).length;
  console.log(`The Worker logged ${log.length} requests: ${refusals} with status 503, ${crashes} with 500`);
  console.log(`WebAssembly memory: ${megabytes(warm)} after the first quarter, ${megabytes(last)} at most`);
  const reserved = `${megabytes(most("reservedBytes"))} of ${megabytes(status.capacityBytes)} at most`;
  console.log(`Reserved: ${reserved}, ${megabytes(status.reservedBytes)} at the end`);
}

try {
  const start = performance.now();
  const queue = requests.values();
  await Promise.all(Array.from({ length: concurrency }, () => client(queue)));
  const elapsed = ((performance.now() - start) / 1000).toFixed(0);

  const rows = [...tallies].map(([kind, { waits, seconds }]) => {
    const sorted = seconds.toSorted((first, second) => first - second).map((value) => Number(value.toFixed(2)));
    return {
      kind,
      sent: sorted.length,
      "503s": waits,
      "median s": sorted[sorted.length >> 1],
      "worst s": sorted.at(-1),
    };
  });
  console.table(rows);
  console.log(`${requests.length} requests, ${concurrency} at a time, in ${elapsed} s; ${solved.size} solves stored`);
  await checkHistory();
  await checkMemory();
} finally {
  await server.stop();
}
console.log(faults.length ? `FAILED\n${faults.join("\n")}` : "Passed");
process.exitCode = faults.length ? 1 : 0;

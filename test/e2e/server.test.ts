// The built command line against a real server, and that server's death.
import { spawn } from "node:child_process";
import { once } from "node:events";
import { mkdtempSync, readdirSync, rmSync, writeFileSync } from "node:fs";
import { get } from "node:http";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { text as readAll } from "node:stream/consumers";
import { setTimeout as sleep } from "node:timers/promises";
import { fileURLToPath } from "node:url";
import { afterAll, beforeAll, expect, test } from "vitest";
import { denseProblem, MODEL } from "../api/problems.ts";
import { type Server, startServer } from "../support/server.ts";

const persistTo = mkdtempSync(join(tmpdir(), "ratiopt-"));
const KEYS = { RATIOPT_API_KEY: "secret", RATIOPT_WORKSPACE_KEY: "the workspace of this test" };
const headers = { Authorization: "Bearer secret", "X-Workspace-Key": KEYS.RATIOPT_WORKSPACE_KEY };
const ENDLESS = JSON.stringify(denseProblem(12, 10, 20));

let server: Server;
const restart = async () => {
  server = await startServer({ persistTo, vars: { API_KEYS: "secret" } });
};
beforeAll(restart);
afterAll(async () => {
  await server.stop();
  rmSync(persistTo, { recursive: true });
});

const call = async (path, body?) =>
  (await fetch(`${server.url}/api/v1${path}`, { method: body === undefined ? "GET" : "POST", body, headers })).json();

function ratiopt(input, flags, keys = KEYS) {
  const cli = fileURLToPath(new URL("../../dist/node/cli.js", import.meta.url));
  const child = spawn(process.execPath, [cli, "solve", "-", "--server", server.url, ...flags], { env: keys });
  child.stdin.end(input);
  let stderr = "";
  child.stderr.on("data", (chunk) => (stderr += chunk));
  const outcome = Promise.all([readAll(child.stdout), once(child, "close")]);
  return { child, ended: outcome.then(([stdout, [status]]) => ({ stdout, stderr, status })) };
}

test("the command line solves on the server, prints the link, and adds to the workspace's history", async () => {
  const { stdout, stderr, status } = await ratiopt(MODEL, ["--time-limit", "3600", "--parallelism", "2"]).ended;
  expect([status, stdout]).toEqual([0, expect.stringMatching(/Status +optimal\nObjective +1\.75/)]);
  const [{ id, url }] = (await call("/solves")).solves;
  expect(stderr).toBe(`Link: ${url}\n`);
  expect((await call(`/solves/${id}`)).options).toEqual({ timeLimit: 3600, parallelism: 2 });
});

test("--start goes to the server", async () => {
  const plan = join(persistTo, "plan.csv");
  writeFileSync(plan, "variable,value\nx,1\n");
  const { stdout } = await ratiopt("maximize x/(x + 1) st 0 <= x <= 3", ["--start", plan]).ended;
  expect(stdout).toMatch(/^Start +0\.5, feasible; the answer is better by 0\.25/m);
});

test("Ctrl-C cancels the solve there, and prints the best so far", async () => {
  const { child, ended } = ratiopt(ENDLESS, ["--json", "--method", "jiao-shang"]);
  await once(child.stderr, "data");
  child.kill("SIGINT");
  const { stdout, stderr, status } = await ended;
  expect([status, JSON.parse(stdout).stoppedBy]).toEqual([1, "cancelled"]);
  expect((await call(`/solves/${stderr.trim().split("/").at(-1)}`)).result).toEqual(JSON.parse(stdout));
});

test.each([
  [["--time-limit", "1e9"], KEYS, 2, /^--time-limit: .* limit of 21600 s/],
  [["--parallelism", "none"], KEYS, 2, /^--parallelism: /],
  [["--workspace-key", "short"], KEYS, 2, /^--workspace-key: Write 16 or more/],
  [["--server", "localhost:8787"], KEYS, 2, /^--server: Write an address such as/],
  [[], {}, 4, /^--server: This deployment is private/],
])("the command line explains a refusal of %j", async (flags, keys, status, message) => {
  expect(await ratiopt(MODEL, flags, keys).ended).toEqual({
    stdout: "",
    status,
    stderr: expect.stringMatching(message),
  });
});

test("a local server lists its solves to nobody, and answers a missing script with a 404", async () => {
  const { id } = await call("/solves", MODEL);
  const explorer = `${server.url}/cdn-cgi/explorer/api/storage/kv/namespaces`;
  for (const path of [explorer, `${explorer}/SOLVES/keys`])
    expect(await (await fetch(path)).text()).not.toMatch(new RegExp(`SOLVES"|${id}`));
  const script = await fetch(`${server.url}/assets/gone-0a1b2c3d.js`);
  expect([script.status, script.headers.get("Cache-Control")]).toEqual([404, "no-store"]);
});

test("visits are answered while a background solve keeps the Worker busy", async () => {
  const { id } = await call("/solves?background=true&method=jiao-shang&parallelism=8", ENDLESS);
  async function visit() {
    const [response] = await once(get(server.url, { agent: false }), "response");
    return response.resume().statusCode;
  }
  const first = await Promise.all(Array.from({ length: 8 }, visit));
  // After 5 s workerd drops an idle connection, such as a proxy in between would have kept from those visits.
  const later = await Promise.all(first.map((_, turn) => sleep(4600 + 50 * turn).then(visit)));
  expect([...first, ...later]).toEqual(Array(16).fill(200));
  expect((await call(`/solves/${id}/cancel`, "")).result.stoppedBy).toBe("cancelled");
});

test("the state lies where `wrangler dev` keeps it", () => {
  expect(readdirSync(join(persistTo, "v3/kv"))).toContain("SOLVES");
  expect(readdirSync(join(persistTo, "v3/do"))).toEqual(expect.arrayContaining(["ratiopt-Job", "ratiopt-Governor"]));
});

test("after kill -9, reading a job sets it going from its last slice, and every link still opens", async () => {
  const solved = await Promise.all([1, 2, 3].map(() => call("/solves", MODEL)));
  const starting = [1, 4].map((count) =>
    call(`/solves?background=true&method=jiao-shang&parallelism=${count}`, ENDLESS),
  );
  const ids = (await Promise.all(starting)).map(({ id }) => id);
  const resultsNow = () => Promise.all(ids.map(async (id) => (await call(`/solves/${id}`)).result));
  const leastGain = async (since) => Math.min(...(await resultsNow()).map(({ stats }, job) => stats.work - since[job]));
  const patiently = { timeout: 60_000, interval: 250 };
  await expect.poll(() => leastGain([0, 0]), patiently).toBeGreaterThan(0.6);
  const before = await resultsNow();

  await server.kill();
  const { status, stderr } = await ratiopt(MODEL, []).ended;
  expect([status, stderr]).toEqual([4, expect.stringContaining("cannot be reached")]);
  await restart();

  const after = await resultsNow();
  for (const [job, { stats, bound }] of after.entries()) {
    expect(stats.nodes).toBeGreaterThanOrEqual(before[job].stats.nodes);
    expect(bound).toBeGreaterThanOrEqual(before[job].bound);
  }
  for (const { id, result } of solved) expect((await call(`/solves/${id}`)).result).toEqual(result);
  await expect.poll(() => leastGain(after.map(({ stats }) => stats.work)), patiently).toBeGreaterThan(0.2);
  for (const id of ids) expect((await call(`/solves/${id}/cancel`, "")).result.stoppedBy).toBe("cancelled");
});

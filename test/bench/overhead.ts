// What a cold start and workerd add to a warm solve, by the wall clock. The library and the dashboard must be built.
import { execFileSync } from "node:child_process";
import { fileURLToPath } from "node:url";
import { startServer } from "../support/server.ts";
import { faultOf } from "../support/validator.ts";
import { median } from "./clock.ts";
import { instance } from "./instances.ts";
import { figure, table } from "./markdown.ts";
import { measure, warmUp } from "./ours.ts";

const CLI = fileURLToPath(new URL("../../dist/node/cli.js", import.meta.url));
const SPECS = ["wang:10,30,20:1", "jiao2:10,100,300,5:1", "jiao1:2,100,5000:1", "jiao1:2,100,20000:1"];

/** The seconds of each of `count` runs, every one of which must prove the optimum. */
async function secondsOf(count, problem, solveOnce) {
  const seconds = [];
  while (seconds.length < count) {
    const began = performance.now();
    const result = await solveOnce();
    seconds.push((performance.now() - began) / 1000);
    const fault = result.status === "optimal" ? faultOf(problem, result) : `ended as ${result.status}`;
    if (fault) throw new Error(`${problem.name}: ${fault}`);
  }
  return seconds;
}

await warmUp();
const rows = [];
for (const spec of SPECS) {
  const problem = instance(spec);
  const body = JSON.stringify(problem);
  const warm = (await measure(problem, {})).seconds;
  const commands = await secondsOf(5, problem, () =>
    JSON.parse(execFileSync(process.execPath, [CLI, "solve", "-", "--json"], { input: body, encoding: "utf8" })),
  );
  const server = await startServer();
  const requests = await secondsOf(8, problem, async () => {
    const response = await fetch(`${server.url}/api/v1/solves`, { method: "POST", body });
    if (response.status !== 201) throw new Error(`${spec}: ${await response.text()}`);
    return (await response.json()).result;
  }).finally(server.stop);
  const seconds = [warm, median(commands), requests[0], median(requests.slice(-5))];
  rows.push([`\`${spec}\``, ...[body.length / 1e6, ...seconds].map(figure)]);
}
console.log(table(["instance", "JSON, MB", "warm", "command line", "`workerd`, first", "`workerd`, later"], rows));

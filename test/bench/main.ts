// Ratiopt and its peers on the suite, one after the other. docs/performance.md gives the method.
import { readFileSync, writeFileSync } from "node:fs";
import { parseArgs } from "node:util";
import { geometricMean } from "./clock.ts";
import { instance } from "./instances.ts";
import { measure, warmUp } from "./ours.ts";
import { bestPeer, TIME_OUT } from "./peers/best.ts";
import { coldLpSeconds } from "./peers/region.ts";

const USAGE = "npm run bench -- [DATA_FOLDER] [--groups wide,many] [--seeds 1,2,3] [--save FILE.json]";
const suite = JSON.parse(readFileSync(new URL("suite.json", import.meta.url), "utf8"));
const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: { groups: { type: "string" }, seeds: { type: "string", default: "1,2,3" }, save: { type: "string" } },
});
const [dataFolder] = positionals;
const groups = values.groups?.split(",") ?? Object.keys(suite);
if (!groups.every((group) => Object.hasOwn(suite, group)))
  throw new Error(`The groups are ${Object.keys(suite)}.\n${USAGE}`);

/** Without SCIP, the published method that stands in for it gets this long. */
const STAND_IN_SECONDS = 5;

async function peerOf(problem, group) {
  if (process.env.SCIP) return bestPeer(problem, group);
  if (group === "abs" || group === "assortment") return undefined;
  const { result, seconds } = await measure(problem, { method: "jiao-shang", timeLimit: STAND_IN_SECONDS });
  return { solved: result.status === "optimal", seconds, objective: result.objective, run: "jiao-shang" };
}

/** The known value is good to the gap, and rounded to nine decimals. */
function faultAgainst(known, { status, objective, bound }) {
  if (status !== "optimal") return `ended as ${status}`;
  if (known === undefined) return undefined;
  const gap = 1e-6 * Math.max(1, Math.abs(known)) + 1e-9;
  if (Math.abs(objective - known) > gap) return `found ${objective}, not ${known}`;
  return (bound - known) * Math.sign(objective - bound) > 1e-9 ? `its bound ${bound} cuts off ${known}` : undefined;
}

const columns = (...cells) =>
  console.log(cells.map((cell, k) => (k ? `${cell}`.padStart(k === 1 ? 13 : 9) : cell.padEnd(26))).join(" "));
const rows = [];
await warmUp();
columns("instance", "objective", "nodes", "LPs", "work", "seconds", "cold LPs", "peer", "ratio");
for (const group of groups) {
  const specs = Object.keys(suite[group]).flatMap((spec) =>
    spec.startsWith("file:") ? [spec] : values.seeds.split(",").map((seed) => spec.replace(/\d+$/, seed)),
  );
  if (!dataFolder && specs.some((spec) => /^(file|netlib):/.test(spec))) {
    console.log(`${group}: skipped, since it needs the folder of public data. ${USAGE}`);
    continue;
  }
  for (const spec of specs) {
    const problem = instance(spec, dataFolder);
    const { result, seconds } = await measure(problem, { timeLimit: TIME_OUT });
    const coldLp = group === "wide" || !process.env.SCIP ? await coldLpSeconds(problem) : undefined;
    const peer = await peerOf(problem, group);
    const fault = faultAgainst(suite[group][spec], result);
    rows.push({ group, spec, objective: result.objective, ...result.stats, seconds, coldLp, peer, fault });
    const mark = peer?.solved ? "" : ">";
    const { nodes, lpSolves, work } = result.stats;
    const against = peer
      ? [mark + peer.seconds.toFixed(2), mark + (peer.seconds / seconds).toFixed(1), ` ${peer.run}`]
      : [];
    columns(
      spec,
      result.objective?.toFixed(9),
      nodes,
      lpSolves,
      work.toFixed(3),
      seconds.toFixed(3),
      coldLp ? (seconds / coldLp).toFixed(2) : "",
      ...against,
    );
    if (fault) console.log(`  FAILED: ${fault}`);
    if (values.save) writeFileSync(values.save, `${JSON.stringify(rows, null, 2)}\n`);
  }
}

console.log(`\nThe time of ${process.env.SCIP ? "the peer" : "jiao-shang (set $SCIP for the real peer)"} over ours:`);
for (const group of [...groups, "all"]) {
  const ratios = rows
    .filter((row) => row.peer && [row.group, "all"].includes(group))
    .map((row) => row.peer.seconds / row.seconds);
  if (ratios.length)
    console.log(
      `${group.padEnd(12)} geometric mean ${geometricMean(ratios).toFixed(1)}, least ${Math.min(...ratios).toFixed(1)}`,
    );
}
const failed = rows.filter(({ fault }) => fault).length;
console.log(`${rows.length - failed} passed, ${failed} failed`);
process.exitCode = failed ? 1 : 0;

// Ratiopt and its peers on the suite, one after the other. docs/performance.md gives the method.
import { readFileSync, writeFileSync } from "node:fs";
import { parseArgs } from "node:util";
import { faultOfRow } from "./faults.ts";
import { footprintOf } from "./footprint.ts";
import { instance } from "./instances.ts";
import { measure, warmUp } from "./ours.ts";
import { bestPeer, TIME_OUT } from "./peers/best.ts";
import { coldLpSeconds } from "./peers/region.ts";
import { summaryOf } from "./summary.ts";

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

async function rowOf(group, spec) {
  const problem = instance(spec, dataFolder);
  const { result, seconds } = await measure(problem, { timeLimit: TIME_OUT });
  const { status, objective, bound, stats } = result;
  const coldLp = group === "wide" || !process.env.SCIP ? await coldLpSeconds(problem) : undefined;
  const megabytes = group === "wide" ? footprintOf(spec) : undefined;
  const peer = await peerOf(problem, group);
  const row = { group, spec, status, objective, bound, ...stats, seconds, coldLp, megabytes, peer };
  return { ...row, fault: faultOfRow(row, suite[group][spec]) };
}

const columns = (...cells) =>
  console.log(cells.map((cell = "", k) => (k ? `${cell}`.padStart(k === 1 ? 13 : 9) : cell.padEnd(26))).join(" "));

function print({ spec, objective, nodes, lpSolves, work, seconds, coldLp, megabytes, peer, fault }) {
  const mark = peer?.solved ? "" : ">";
  const ours = [objective?.toFixed(9), nodes, lpSolves, work.toFixed(3), seconds.toFixed(3)];
  const against = peer ? [mark + peer.seconds.toFixed(2), mark + (peer.seconds / seconds).toFixed(1), peer.run] : [];
  columns(spec, ...ours, coldLp && (seconds / coldLp).toFixed(2), megabytes?.toFixed(0), ...against);
  if (fault) console.log(`  FAILED: ${fault}`);
}

const rows = [];
await warmUp();
columns("instance", "objective", "nodes", "LPs", "work", "seconds", "cold LPs", "MB", "peer", "ratio");
for (const group of groups) {
  const specs = Object.keys(suite[group]).flatMap((spec) =>
    spec.startsWith("file:") ? [spec] : values.seeds.split(",").map((seed) => spec.replace(/\d+$/, seed)),
  );
  if (!dataFolder && specs.some((spec) => /^(file|netlib):/.test(spec))) {
    console.log(`${group}: skipped, since it needs the folder of public data. ${USAGE}`);
    continue;
  }
  for (const spec of specs) {
    rows.push(await rowOf(group, spec));
    print(rows.at(-1));
    if (values.save) writeFileSync(values.save, `${JSON.stringify(rows, null, 2)}\n`);
  }
}

console.log(`\nThe time of ${process.env.SCIP ? "the peer" : "jiao-shang (set $SCIP for the real peer)"} over ours:\n`);
console.log(summaryOf(rows));
const failed = rows.filter(({ fault }) => fault).length;
console.log(`${rows.length - failed} passed, ${failed} failed`);
process.exitCode = failed ? 1 : 0;

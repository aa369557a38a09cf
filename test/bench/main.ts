// Ratiopt and its peers on the suite, one after the other. docs/performance.md gives the method.

import { readFileSync, writeFileSync } from "node:fs";
import { parseArgs } from "node:util";
import { runKnowing, SOLUTION_DOUBT } from "../solver/support.ts";
import { faultOfRow } from "./faults.ts";
import { footprintOf } from "./footprint.ts";
import { instance, isPublic } from "./instances.ts";
import { runJobs, summaryOfJobs } from "./jobs/run.ts";
import { measure, warmUp } from "./ours.ts";
import { bestPeer } from "./peers/best.ts";
import { coldLpSeconds } from "./peers/region.ts";
import { markOf, ratioOf, summaryOf } from "./summary.ts";

const USAGE = `npm run bench -- [DATA_FOLDER] [FLAGS]
  --groups wide,many   only these groups; jobs are models of real size, which get 5 s each and no peer
  --only REGEX         only the instances that match
  --seeds 1,2,3        of the random instances
  --time-out 20        the seconds of a peer; Ratiopt gets a quarter more
  --thorough           every seed and every form of a problem, however slow the peer
  --no-peers           Ratiopt alone
  --witness            solve each again, with its solution as the known one that nothing may exclude
  --peers FILE.json    the peers' times from a saved run, where it has them; repeatable
  --save FILE.json     the rows, after each instance
  --show FILE.json     only print the tables of saved runs; repeatable`;

const readJson = (path) => JSON.parse(readFileSync(path, "utf8"));
const suite = readJson(new URL("suite.json", import.meta.url));
const { values: flags, positionals } = parseArgs({
  allowPositionals: true,
  options: {
    groups: { type: "string" },
    only: { type: "string", default: "" },
    seeds: { type: "string", default: "1,2,3" },
    "time-out": { type: "string", default: "20" },
    thorough: { type: "boolean" },
    "no-peers": { type: "boolean" },
    witness: { type: "boolean" },
    peers: { type: "string", multiple: true, default: [] },
    save: { type: "string" },
    show: { type: "string", multiple: true },
  },
});
const [dataFolder] = positionals;
const GROUPS = [...Object.keys(suite), "jobs"];
const groups = flags.groups?.split(",") ?? GROUPS;
if (!groups.every((group) => GROUPS.includes(group))) throw new Error(`The groups are ${GROUPS}.\n${USAGE}`);
const timeOut = Number(flags["time-out"]);
const savedPeers = new Map(flags.peers.flatMap(readJson).map(({ spec, peer }) => [spec, peer]));

/** Without SCIP, the published method that stands in for it on these groups gets this long. */
const STAND_IN = { groups: ["wide", "many", "curved", "netlib"], seconds: 5 };

/** An instance that takes either side longer than this runs on no further seed. */
const SLOW_SECONDS = 2.5;

/** With whole values, a solve that is stopped this early must be this near to the optimum. */
const EARLY = { seconds: 3, share: 0.01 };

async function peerOf(problem, group, spec) {
  if (savedPeers.get(spec) || flags["no-peers"]) return savedPeers.get(spec);
  if (process.env.SCIP || !STAND_IN.groups.includes(group))
    return bestPeer(problem, { timeOut, isThorough: flags.thorough });
  const { result, seconds } = await measure(problem, { method: "jiao-shang", timeLimit: STAND_IN.seconds });
  return { solved: result.status === "optimal", seconds, objective: result.objective, run: "jiao-shang" };
}

async function earlyFault(problem, optimum) {
  if (problem.variables.every(({ type = "continuous" }) => type === "continuous")) return undefined;
  const { objective } = (await measure(problem, { timeLimit: EARLY.seconds })).result;
  const isNear = objective !== null && Math.abs(objective - optimum) <= EARLY.share * Math.abs(optimum);
  return isNear ? undefined : `had ${objective} for ${optimum} after ${EARLY.seconds} s`;
}

function witnessFault(problem, solution) {
  const point = problem.variables.map(({ name }) => solution[name]);
  return runKnowing(problem, [point], "again", { workLimit: timeOut }, SOLUTION_DOUBT).then(
    () => undefined,
    ({ message }) => message,
  );
}

async function rowOf(group, spec) {
  const problem = instance(spec, dataFolder);
  const known = suite[group][spec] ?? undefined;
  const { result, seconds } = await measure(problem, { timeLimit: 1.25 * timeOut });
  const { status, objective, bound, proof, stats } = result;
  const wide = group === "wide" && { coldLp: await coldLpSeconds(problem), megabytes: footprintOf(spec) };
  const peer = await peerOf(problem, group, spec);
  const row = { group, spec, status, objective, bound, proof, ...stats, seconds, ...wide, peer };
  const faults = [faultOfRow(row, known), seconds > EARLY.seconds && (await earlyFault(problem, known ?? objective))];
  if (flags.witness && result.solution) faults.push(await witnessFault(problem, result.solution));
  return { ...row, fault: faults.filter(Boolean).join("; ") };
}

const columns = (...cells) =>
  console.log(cells.map((cell = "", k) => (k ? `${cell}`.padStart(k === 1 ? 13 : 8) : cell.padEnd(30))).join(" "));

function print(row) {
  const { spec, objective, nodes, lpSolves, work, seconds, coldLp, megabytes, peer, fault } = row;
  const ours = [objective?.toPrecision(10), nodes, lpSolves, work.toFixed(3), seconds.toFixed(3)];
  const against = peer ? [peer.seconds.toFixed(3), markOf([row]) + ratioOf(row).toFixed(2), ` ${peer.run}`] : [];
  columns(spec, ...ours, coldLp && (seconds / coldLp).toFixed(2), megabytes?.toFixed(0), ...against);
  if (fault) console.log(`  FAILED: ${fault}`);
}

/** The suite names the first seed of a random instance, and the others follow it. */
function seededSpecs(spec) {
  const [family, sizes, first] = spec.split(":");
  return first
    ? flags.seeds.split(",").map((seed) => `${family}:${sizes}:${Number(first) + Number(seed) - 1}`)
    : [spec];
}

async function runSuite(groups, keep) {
  columns("instance", "objective", "nodes", "LPs", "work", "seconds", "cold LPs", "MB", "peer", "ratio");
  for (const group of groups) {
    const chosen = Object.keys(suite[group]).filter((spec) => new RegExp(flags.only).test(spec));
    const atHand = chosen.filter((spec) => dataFolder || !isPublic(spec));
    if (atHand.length < chosen.length)
      console.log(`${group}: ${chosen.length - atHand.length} skipped, for want of DATA_FOLDER`);
    for (const specs of atHand.map(seededSpecs))
      for (const spec of specs) {
        const row = await rowOf(group, spec);
        keep(row);
        print(row);
        if (!flags.thorough && Math.max(row.seconds, row.peer?.seconds ?? 0) > SLOW_SECONDS) break;
      }
  }
  if (!process.env.SCIP) console.log("\nSCIP did not run: set $SCIP to its executable.");
}

async function runGroups() {
  const rows = [];
  const keep = (row) => {
    rows.push(row);
    if (flags.save) writeFileSync(flags.save, `${JSON.stringify(rows, null, 2)}\n`);
  };
  await warmUp();
  const raced = groups.filter((group) => group !== "jobs");
  if (raced.length) await runSuite(raced, keep);
  if (groups.includes("jobs")) await runJobs(new RegExp(flags.only), keep);
  return rows;
}

const rows = flags.show?.flatMap(readJson) ?? (await runGroups());
const [jobs, raced] = [true, false].map((isJob) => rows.filter(({ group }) => (group === "jobs") === isJob));
if (raced.length) console.log(`\nThe peer's time over Ratiopt's:\n\n${summaryOf(raced)}`);
if (jobs.length) console.log(`\n${summaryOfJobs(jobs)}`);
const failed = rows.filter(({ fault }) => fault).length;
console.log(`${rows.length - failed} passed, ${failed} failed`);
process.exitCode = failed ? 1 : 0;

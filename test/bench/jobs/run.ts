// The group `jobs`: how good a plan each job has after a few seconds, in both its wordings, by its own arithmetic.
import { readFileSync } from "node:fs";
import { solve } from "../../../functions/node/index.ts";
import { table } from "../markdown.ts";
import { job } from "./index.ts";
import { wordings } from "./wordings.ts";

const BEST = JSON.parse(readFileSync(new URL("best.json", import.meta.url), "utf8"));

/** Reading the model counts. */
const SECONDS = 5;

/** A plan this far behind the best known one is as good. */
const NEAR = 0.005;

function faultOf({ status, objective, behind, gap, seconds }, judged) {
  if (["infeasible", "unbounded"].includes(status)) return `it is not ${status}`;
  if (gap < -1e-6) return "its bound excludes a known plan";
  if (!judged) return "it has no plan";
  if (judged.violation > 2e-7) return `its plan misses a row by ${judged.violation}`;
  if (Math.abs(judged.objective - objective) > 1e-7 * Math.max(1, Math.abs(objective)))
    return `its plan comes to ${judged.objective}`;
  if (status === "optimal" && !(behind + gap <= 1e-4)) return "its bound is too far from its plan for a proof";
  return seconds > 1.5 * SECONDS + 2 ? "it overran its time limit" : "";
}

/** `behind` is how far the plan is from the best known one, and `gap` how far the bound is, as shares of its value. */
async function rowOf(spec, wording) {
  const { model, data, evaluate } = job(spec);
  const { best } = BEST[spec];
  const text = wording === 1 ? model : wordings[spec.split(":")[0]];
  const { status, objective, bound, solution, progress, stats } = await solve(text, { data, timeLimit: SECONDS });
  const share = (value) => ((/^minimize/m.test(model) ? 1 : -1) * (value - best)) / Math.abs(best);
  const judged = solution && evaluate(solution);
  const [behind, gap] = [judged && share(judged.objective), bound === null ? null : -share(bound)];
  const firstPlan = progress.find((point) => point.objective !== null)?.work ?? null;
  const row = { group: "jobs", spec, wording, status, objective, behind, gap, firstPlan, seconds: stats.seconds };
  return { ...row, fault: faultOf(row, judged) };
}

const percent = (share) => (share === null ? "none" : `${(100 * share).toFixed(3)}%`);
const columns = (name, ...cells) => console.log(name.padEnd(24) + cells.map((cell) => `${cell}`.padStart(12)).join(""));

export async function runJobs(only, keep) {
  columns("job", "wording", "status", "behind", "gap", "first plan", "seconds");
  for (const spec of Object.keys(BEST).filter((each) => only.test(each)))
    for (const wording of [1, 2]) {
      const row = await rowOf(spec, wording);
      const { status, behind, gap, firstPlan, seconds, fault } = row;
      keep(row);
      columns(
        spec,
        wording,
        status,
        percent(behind),
        percent(gap),
        firstPlan?.toFixed(3) ?? "none",
        seconds.toFixed(1),
      );
      if (fault) console.log(`  FAILED: ${fault}`);
    }
}

const COUNTS = {
  jobs: () => true,
  "with a plan": ({ behind }) => behind !== null,
  "first plan within 1 work unit": ({ firstPlan }) => firstPlan !== null && firstPlan <= 1,
  [`within ${100 * NEAR}% of the best known`]: ({ behind }) => behind !== null && behind <= NEAR,
  proved: ({ status }) => status === "optimal",
};

export function summaryOfJobs(rows) {
  const countsOf = (wording) =>
    Object.values(COUNTS).map((holds) => rows.filter((row) => row.wording === wording && holds(row)).length);
  return table(
    [`after ${SECONDS} s`, ...Object.keys(COUNTS)],
    [1, 2].map((wording) => [`wording ${wording}`, ...countsOf(wording)]),
  );
}

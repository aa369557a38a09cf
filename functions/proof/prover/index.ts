import type { Problem } from "../../model/problem.ts";
import type { Surroundings } from "../../solver/base/driver.ts";
import { Driver } from "../../solver/base/driver.ts";
import { newTally } from "../../solver/base/tally.ts";
import { type Engine, faultOf } from "../../solver/lp/engine.ts";
import { check } from "../checker/check.ts";
import { type Certificate, FORMAT, VERSION } from "../checker/format.ts";
import { fromText } from "../checker/numbers.ts";
import { Premises } from "../checker/premises.ts";
import { LIMITS, operations, Refusal } from "../checker/rational.ts";
import { claimFor } from "./claim.ts";
import { Ledger } from "./ledger.ts";
import { ProofSearch, Stuck } from "./search.ts";
import type { ClaimedResult, ProofOptions, ProofProgress, Unavailable } from "./types.ts";

/** What the prover is handed by the place where it runs. */
export interface ProofRuntime extends Surroundings<Engine> {
  /** When the caller began to wait, by `now`. */
  began?: number;
  onProgress?: (progress: ProofProgress) => void;
}

const DEFAULT_TIME_LIMIT = 120;

/** The search holds every step in memory, those that it will leave out included. */
const MOST_STEPS = LIMITS.steps / 2;

/** The work of one operation on fractions, with the bookkeeping around it. */
const OPERATION_PRICE = 2e-7;

function obstacleOf(result: ClaimedResult): string | undefined {
  if (result.status === "infeasible") return undefined;
  if (result.status === "unbounded") return "The problem is unbounded, so there is no bound to prove.";
  if (result.status === "ill_posed") return "The problem has no optimum, so there is no bound to prove.";
  return result.bound === null ? "The result has no bound to prove." : undefined;
}

/** Throws `Stuck` at a limit. */
async function searchFor(
  ledger: Ledger,
  hasClaim: boolean,
  options: ProofOptions,
  runtime: ProofRuntime,
): Promise<void> {
  const { timeLimit = DEFAULT_TIME_LIMIT, workLimit = Infinity } = options;
  const tally = newTally();
  const seconds = runtime.now && runtime.began !== undefined ? runtime.now() - runtime.began : 0;
  const driver = new Driver(runtime, { timeLimit, workLimit }, tally, seconds);
  const report = (phase: ProofProgress["phase"]): void =>
    runtime.onProgress?.({ phase, work: tally.work, branches: tally.nodes, steps: ledger.length });
  const stops = {
    cancelled: "The search for a proof was cancelled.",
    work: `No proof was found within the work limit of ${workLimit}.`,
    time: `No proof was found within the time limit of ${timeLimit} s.`,
  };
  let counted = operations.done;
  try {
    await driver.run(new ProofSearch(driver.host, ledger, hasClaim).run(), {
      afterStep: () => (tally.work += OPERATION_PRICE * (operations.done - counted)),
      beforePause: () => report("proving"),
      shouldStop() {
        // Other proofs may have counted operations during the pause.
        counted = operations.done;
        const { stoppedBy } = driver;
        if (stoppedBy) throw new Stuck(stops[stoppedBy]);
        if (ledger.length >= MOST_STEPS) throw new Stuck(`No proof was found within ${MOST_STEPS} steps.`);
        return false;
      },
    });
  } catch (error) {
    throw error instanceof Refusal ? new Stuck(`The proof went past what the checker takes. ${error.message}`) : error;
  }
  report("checking");
}

/** A certificate of a validated problem's result, which the checker has accepted; or why there is none. */
export async function prove(
  problem: Problem,
  result: ClaimedResult,
  options: ProofOptions,
  runtime: ProofRuntime,
): Promise<Certificate | Unavailable> {
  const obstacle = obstacleOf(result);
  if (obstacle) return { unavailable: obstacle };
  try {
    const bound = result.status === "infeasible" ? null : claimFor(problem, result, options);
    const ledger = new Ledger(new Premises(problem, bound === null ? null : fromText(bound)));
    await searchFor(ledger, bound !== null, options, runtime);
    const { solution: values } = result;
    const solution = values && problem.variables.map(({ name }) => values[name]);
    const certificate: Certificate = { format: FORMAT, version: VERSION, bound, solution, steps: ledger.steps() };
    const { valid, message } = check(problem, certificate);
    return valid ? certificate : { unavailable: `The checker did not accept the proof that was found. ${message}` };
  } catch (error) {
    if (error instanceof Refusal || error instanceof Stuck) return { unavailable: error.message };
    if (faultOf(runtime.engine, error) === undefined) throw error;
    return { unavailable: "The LP engine failed on this model's numbers." };
  }
}

import type { Problem } from "../../model/problem.ts";
import { type Engine, faultOf } from "../../solver/lp/engine.ts";
import type { Host } from "../../solver/lp/types.ts";
import { check } from "../checker/check.ts";
import { type Certificate, FORMAT, VERSION } from "../checker/format.ts";
import { fromText } from "../checker/numbers.ts";
import { Premises } from "../checker/premises.ts";
import { LIMITS, operations, Refusal } from "../checker/rational.ts";
import { claimFor } from "./claim.ts";
import { Ledger } from "./ledger.ts";
import { Search, Stuck } from "./search.ts";
import type { ProofOptions, ProofProgress, Solved, Unavailable } from "./types.ts";

/** What the prover is handed by the place where it runs. */
export interface ProofRuntime {
  engine: Engine;
  /** Seconds. Where it is missing, counted work takes its place. */
  now?: () => number;
  /** When the caller began to wait, by `now`. */
  began?: number;
  /** Awaited several times a second, so that the event loop can run. */
  pause?: () => Promise<void>;
  signal?: { readonly aborted: boolean };
  onProgress?: (progress: ProofProgress) => void;
}

const DEFAULT_TIME_LIMIT = 120;

/** The search holds every step in memory, those that it will leave out included. */
const MOST_STEPS = LIMITS.steps / 2;

/** The work between two pauses, and the most that one run of HiGHS may take. */
const PAUSE_EVERY = 0.05;
const LONGEST_BURST = 0.5;

/** The work of one operation on fractions, with the bookkeeping around it. */
const OPERATION_PRICE = 2e-7;

function obstacleOf(result: Solved): string | undefined {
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
  const { engine, now, signal } = runtime;
  const tally = { nodes: 0, lpSolves: 0, work: 0 };
  const host: Host = { engine, tally, models: new Set(), patience: () => LONGEST_BURST };
  const report = (phase: ProofProgress["phase"]): void =>
    runtime.onProgress?.({ phase, work: tally.work, branches: tally.nodes, steps: ledger.length });
  const began = runtime.began ?? now?.() ?? 0;
  let [nextPause, counted] = [PAUSE_EVERY, operations.done];
  try {
    for (const _ of new Search(host, ledger, hasClaim).run()) {
      tally.work += OPERATION_PRICE * (operations.done - counted);
      if (tally.work >= nextPause) {
        nextPause = tally.work + PAUSE_EVERY;
        report("proving");
        await runtime.pause?.();
        if (engine.broken) throw new WebAssembly.RuntimeError("Another search broke the engine during the pause.");
      }
      counted = operations.done;
      if (signal?.aborted) throw new Stuck("The search for a proof was cancelled.");
      if (tally.work >= workLimit) throw new Stuck(`No proof was found within the work limit of ${workLimit}.`);
      if (((now?.() ?? 0) - began || tally.work) >= timeLimit)
        throw new Stuck(`No proof was found within the time limit of ${timeLimit} s.`);
      if (ledger.length >= MOST_STEPS) throw new Stuck(`No proof was found within ${MOST_STEPS} steps.`);
    }
  } catch (error) {
    throw error instanceof Refusal ? new Stuck(`The proof went past what the checker takes. ${error.message}`) : error;
  } finally {
    for (const model of host.models) model.dispose();
  }
  report("checking");
}

/** A certificate of a validated problem's result, which the checker has accepted; or why there is none. */
export async function prove(
  problem: Problem,
  result: Solved,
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

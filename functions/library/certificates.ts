import * as z from "zod";
import { InputError } from "../model/errors.ts";
import type { Options } from "../model/options.ts";
import type { Problem } from "../model/problem.ts";
import { resultSchema } from "../model/result.ts";
import { isRecord } from "../model/shape.ts";
import { quote } from "../model/wording.ts";
import type { Certificate } from "../proof/checker/format.ts";
import type { ClaimedResult, ProofProgress, Unavailable } from "../proof/prover/types.ts";
import { NO_MEMORY } from "./engines.ts";
import { borrow, type Platform } from "./platform.ts";

export interface ProofControls {
  /** An `AbortSignal`. Aborting gives `{unavailable}`; nothing is thrown. */
  signal?: { readonly aborted: boolean };
  onProgress?: (progress: ProofProgress) => void;
}

const solvedSchema = resultSchema.pick({ status: true, objective: true, bound: true, ratios: true });

export function validateResult(problem: Problem, result: ClaimedResult): ClaimedResult {
  const refuse = (message: string): never => {
    throw new InputError({ path: "result", message: `${message} Give what solve() returned for this model.` });
  };
  const isResult = z.safeParse(solvedSchema, result).success && (result.solution === null || isRecord(result.solution));
  if (!isResult) refuse("This is not a result.");
  const { solution } = result;
  const missing = solution && problem.variables.find(({ name }) => !Number.isFinite(solution[name]));
  return missing ? refuse(`Its solution has no value for ${quote(missing.name)}.`) : result;
}

/** The prover and HiGHS load on first use, so a program that only verifies never runs either. */
export async function certifyOn(
  platform: Platform,
  problem: Problem,
  result: ClaimedResult,
  options: Options,
  controls: ProofControls & { began?: number },
): Promise<Certificate | Unavailable> {
  const [{ prove }, runtime] = await Promise.all([import("../proof/prover/index.ts"), borrow(platform, 1)]);
  return runtime ? prove(problem, result, options, { ...runtime, ...controls }) : { unavailable: NO_MEMORY };
}

/** Windows' editors and shells put a byte-order mark before JSON. */
export function parseCertificate(text: string): unknown {
  try {
    return JSON.parse(text.replace(/^\uFEFF/, ""));
  } catch {
    throw new InputError({ message: "This is not JSON, or it is cut short. Give a certificate as it was written." });
  }
}

import type { Options } from "../../model/options.ts";
import type { Result } from "../../model/result.ts";

/** What the prover reads of a result. */
export type ClaimedResult = Pick<Result, "status" | "objective" | "bound" | "solution" | "ratios">;

/** Why there is no certificate. */
export interface Unavailable {
  unavailable: string;
}

export interface ProofProgress {
  phase: "proving" | "checking";
  work: number;
  branches: number;
  steps: number;
}

export type ProofOptions = Pick<Options, "absoluteGap" | "relativeGap" | "timeLimit" | "workLimit">;

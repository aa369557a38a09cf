import type { ModelRuntime } from "../analysis/index.ts";
import { type Model, openModel, openWithin } from "../analysis/model.ts";
import { Meter } from "../model/meter.ts";
import type { Options } from "../model/options.ts";
import type { Result } from "../model/result.ts";
import type { Certificate } from "../proof/checker/format.ts";
import type { Unavailable } from "../proof/prover/types.ts";
import { type CertifyOptions, type Input, type SolveOptions, sortOptions, type Threading } from "./arguments.ts";
import { certifyOn, type ProofControls, validateResult } from "./certificates.ts";
import type { Controls } from "./controls.ts";
import { NO_MEMORY } from "./engines.ts";
import { borrow, type Platform } from "./platform.ts";

/** The solver and HiGHS load on first use, so a program that only reads or converts never pays for them. */
export async function solveOn(
  platform: Platform,
  model: Model,
  options: Options,
  { threads = 1, ...controls }: Controls & Threading & Pick<ModelRuntime, "meter" | "breakably">,
): Promise<Result> {
  const [{ solveModel, unsearched }, runtime] = await Promise.all([
    import("../analysis/index.ts"),
    model.interruption ? null : borrow(platform, threads),
  ]);
  if (runtime) return solveModel(model, options, { ...runtime, ...controls });
  const stop = model.interruption ?? { stoppedBy: "memory", message: NO_MEMORY };
  return unsearched(model, options, stop, controls.meter ?? { work: 0 });
}

export type SolveFunction = (input: Input, options?: SolveOptions) => Promise<Result>;
export type CertifyFunction = (
  input: Input,
  result: Result,
  options?: CertifyOptions,
) => Promise<Certificate | Unavailable>;

/** `now` is the platform's clock, which is needed before HiGHS is. */
export function solvingOn(platform: Platform, now?: () => number): { solve: SolveFunction; certify: CertifyFunction } {
  return {
    async solve(input, options = {}) {
      const [readOptions, controls, solverOptions] = sortOptions<Controls>(options);
      const { onPoint, threads } = options;
      const meter = new Meter({ ...options, now });
      const model = openWithin(meter, () => openModel(input, readOptions));
      return solveOn(platform, model, solverOptions, { ...controls, onPoint, threads, meter });
    },
    async certify(input, result, options = {}) {
      const [readOptions, controls, solverOptions] = sortOptions<ProofControls>(options);
      const meter = new Meter({ ...options, now });
      const { problem, interruption } = openWithin(meter, () => openModel(input, readOptions));
      if (interruption) return { unavailable: interruption.message };
      return certifyOn(platform, problem, validateResult(problem, result), solverOptions, {
        ...controls,
        began: meter.began,
      });
    },
  };
}

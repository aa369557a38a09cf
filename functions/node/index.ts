// The library's entry for Node. Its types serve the other entries too.
import { type CertifyFunction, type SolveFunction, solvingOn } from "../library/solving.ts";
import { node, now } from "./platform.ts";

export * from "../library/index.ts";

const solving = solvingOn(node, now);

/** Finds the global optimum and proves it. Bad input rejects with an `InputError`; every other outcome is a status. */
export const solve: SolveFunction = solving.solve;

/** A proof of a result in exact arithmetic, or why there is none. It takes the options that `solve` was given. */
export const certify: CertifyFunction = solving.certify;

/**
 * A computation that yields before every run of the LP engine. At each yield the search's plain data is valid, so the
 * driver may wait and go on, or drop the computation and later start again from the data. Doing so repeats the LPs
 * since the last "checkpoint".
 */
export type Steps<T = void> = Generator<Step, T, void>;

export type Step = "lp" | "checkpoint";

import { searchTrapezoids } from "./kuno.ts";
import type { Paper } from "./shared/paper.ts";

/** Kuno's (3.4): of each ratio's two planes only g is kept, which saves a row and the LP for u. */
export const kunoSimplified: Paper = {
  setUp: (form) => searchTrapezoids(form, "simplified"),
};

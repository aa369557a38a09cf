import { resultOf, runSearch, startSearch } from "../../../functions/solver/index.ts";
import { PUT_OFF } from "../../../functions/solver/methods/kuno.ts";
import { engine } from "../../support/engine.ts";

/**
 * A depth-first search of Kuno's, up to the moment when only the nodes that ψ has put off are left. The paper discards
 * those, so `printed` is where its algorithm ends, and `proved` is the same search taken on to its end.
 */
export async function solveInTwoParts(problem, options) {
  const search = startSearch({ ...options, order: "depth-first", psi: true });
  const signal = {
    get aborted() {
      return (search.current ?? search.open[0])?.priority === PUT_OFF && search.tally.nodes > 0;
    },
  };
  await runSearch(problem, search, { engine, signal });
  const printed = resultOf(problem, search);
  await runSearch(problem, search, { engine });
  return { printed, proved: resultOf(problem, search) };
}

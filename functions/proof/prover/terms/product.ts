import { ONE, over, plus } from "../../checker/rational.ts";
import { formOf } from "../decimals.ts";
import type { Ledger } from "../ledger.ts";
import { linkBounds, splitColumn, type TermProver, tightenColumn } from "./term.ts";

/** A bound from a square must be within this share of the one that it replaces. */
const WORTHWHILE = 0.95;

/** `x² ≤ r²` gives `|x| ≤ r`, by the tangents at ±r. */
function boundRoot(ledger: Ledger, square: number, root: number): void {
  const reach = Math.sqrt(ledger.range(square)[1]);
  const [lower, upper] = ledger.range(root);
  for (const way of [1, -1]) {
    if (!(reach > 0 && reach < WORTHWHILE * (way > 0 ? -lower : upper))) continue;
    const tangent = formOf([[root, way]], reach);
    const multiplier = over(ONE, plus(tangent.constant, tangent.constant));
    const derivation = ledger.derive(formOf([[root, way]]), [[multiplier, ledger.square(tangent)]]);
    if (derivation) ledger.conclude(derivation);
  }
}

/** `column = first · second`, between McCormick's rows, and above its tangents if it is a square. */
export function productProver(column: number, first: number, second: number): TermProver {
  return {
    refresh(context) {
      const { ledger, branch } = context;
      linkBounds(context, column, first, second);
      if (first !== second) return;
      branch.link(`${column} square`, [], () => ledger.square(formOf([[first, 1]])));
      boundRoot(ledger, column, first);
    },
    cut({ ledger, branch }, point, side) {
      if (first !== second || side < 0) return false;
      branch.addCut(column, ledger.square(formOf([[first, 1]], -point[first])));
      return true;
    },
    *tighten(context, point) {
      for (const factor of new Set([first, second])) yield* tightenColumn(context, factor, point);
    },
    disjunction({ ledger, branch }, point) {
      const [a, b] = branch.depth % 2 ? [first, second] : [second, first];
      return splitColumn(ledger, a, point[a]) ?? splitColumn(ledger, b, point[b]);
    },
  };
}

import type { Column } from "../../checker/columns.ts";
import type { Form } from "../../checker/forms.ts";
import type { ProofContext } from "./term.ts";

/** The denominator of a form that holds several ratios over it, and nothing else. */
function commonDenominator(columns: Column[], { terms }: Form): number | undefined {
  let common: number | undefined;
  for (const position of terms.keys()) {
    const column = columns[position];
    if (column.kind !== "ratio" || column.second !== (common ?? column.second)) return undefined;
    common = column.second;
  }
  return terms.size > 1 ? common : undefined;
}

/** Multiplies each row of ratios over one denominator by its bound, which makes the row linear in the numerators. */
export function clearDenominators({ ledger, branch }: ProofContext): void {
  for (const goal of branch.goals) {
    const denominator = commonDenominator(ledger.system.columns, ledger.get(goal));
    if (denominator === undefined || ledger.signOf(denominator) === 0) continue;
    const bound = ledger.bound(denominator, ledger.signOf(denominator) > 0 ? "lower" : "upper")?.fact as number;
    branch.link(`${denominator} clears ${goal}`, [bound], () => ledger.product(goal, bound));
  }
}

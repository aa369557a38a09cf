import { atLeast, columnForm, constantForm, type Form, scaled, sumOf } from "../../checker/forms.ts";
import { toDouble } from "../../checker/numbers.ts";
import { compare, negated, ONE, type Rational, sign } from "../../checker/rational.ts";
import { decimal, roundedDown } from "../decimals.ts";
import type { Ledger } from "../ledger.ts";
import { type TermProver, tightenColumn } from "./term.ts";

/** The most by which any of the forms can exceed `base`, rounded up. */
function excess(ledger: Ledger, forms: Form[], base: Form): Rational | undefined {
  const mosts = forms.flatMap((form) => ledger.most(atLeast(form, base))?.value ?? []);
  if (mosts.length < forms.length) return undefined;
  return negated(roundedDown(negated(mosts.reduce((a, b) => (compare(a, b) > 0 ? a : b)))));
}

/** `column = max(forms)`. The premises hold it up. A bound holds it down, and a secant if it is an absolute value. */
export function maxProver(column: number, forms: Form[], clause: number): TermProver {
  const columns = [...new Set(forms.flatMap((form) => [...form.terms.keys()]))];
  const isAbsolute =
    forms.length === 2 && sumOf(forms.map((form) => [ONE, form])).terms.size === 0 && columns.length === 1;
  const cap = (ledger: Ledger, base: Form, most: Rational): number | undefined =>
    ledger.either(atLeast({ ...base, constant: most }, columnForm(column)), clause);
  return {
    refresh({ ledger, branch }) {
      const nothing = constantForm(decimal(0));
      const most = excess(ledger, forms, nothing);
      if (most && toDouble(most) < ledger.range(column)[1]) cap(ledger, nothing, most);
      if (!isAbsolute) return;
      const [lower, upper] = ledger.range(columns[0]);
      branch.link(`${column} secant`, [lower, upper], () => {
        const chord = upper === Infinity ? 1 : lower === -Infinity ? -1 : (upper + lower) / (upper - lower);
        const slope = decimal(lower >= 0 ? 1 : upper <= 0 ? -1 : chord);
        const base = scaled(slope, forms[0]);
        const height = sign(slope) === 0 ? undefined : excess(ledger, forms, base);
        return height && cap(ledger, base, height);
      });
    },
    cut: () => false,
    *tighten(context, point) {
      if (isAbsolute) yield* tightenColumn(context, columns[0], point);
    },
    disjunction: ({ branch }) => (branch.decided.has(clause) ? undefined : { clause }),
  };
}

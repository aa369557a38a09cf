import type { Steps } from "../base/steps.ts";
import { jiaoShang, searchImage } from "./jiao-shang.ts";
import { combination, type Quotient, type StandardForm } from "./shared/form.ts";
import type { Algorithm, Paper } from "./shared/paper.ts";
import { project, quotientRange } from "./shared/ranges.ts";
import { rangeOf } from "./shared/survey.ts";

/**
 * Jiao and Shang, §8: dividing the variables by the last denominator makes the last ratio linear and leaves the others'
 * values as they were, so the boxes have one dimension fewer. A linear term is a last ratio that is linear already.
 */
export const jiaoShangReduced: Paper = {
  *setUp(form: StandardForm): Steps<Algorithm> {
    const last = form.terms.at(-1);
    if (!last || form.linear.index.length) return yield* jiaoShang.setUp(form);
    const [leastLinear] = yield* quotientRange(form, last);
    const { lp, cost, pointOf } = project(form, last);
    const terms: Quotient[] = [];
    for (const term of form.terms.slice(0, -1)) {
      const key = `projected column ${term.denominator}`;
      const denominatorRange = yield* rangeOf(form.context, key, lp, combination(term, 0, 0, 1), term.name);
      terms.push({ ...term, denominatorRange });
    }
    return yield* searchImage(form, { lp, terms, linear: cost, leastLinear, pointOf });
  },
};

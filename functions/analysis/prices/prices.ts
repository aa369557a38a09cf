// What each limit is worth at an optimum.
import { tidy } from "../../model/numbers.ts";
import { isDiscrete, type Problem } from "../../model/problem.ts";
import type { Kink, Result } from "../../model/result.ts";
import type { Budget } from "../budget.ts";
import { optimumOf } from "./optimum.ts";
import { ratesOf } from "./rates.ts";
import type { Sides } from "./sides.ts";

/** Two rates this near, beside their size, are one. */
const SAME_RATE = 1e-7;

function isKink({ rising, falling }: Sides): boolean {
  if (rising === null || falling === null) return rising !== falling;
  return Math.abs(rising - falling) > SAME_RATE * Math.max(Math.abs(rising), Math.abs(falling));
}

/** An optimal result, with its prices. Where they cannot be had, a warning says so. */
export async function withPrices({ problem }: { problem: Problem }, result: Result, budget: Budget): Promise<Result> {
  const { variables } = problem;
  if (variables.every(isDiscrete)) return result;
  const optimum = optimumOf(problem, result, budget.tally);
  const rates = await budget.attempt(ratesOf(budget.host, optimum, result.stats.work));
  if (!rates) {
    const reason = budget.stoppedBy ? "the solve was stopped before they were worked out" : "their arithmetic failed";
    return { ...result, warnings: [...result.warnings, `There are no prices: ${reason}.`] };
  }
  const kinks: Kink[] = [];
  const priceOf = (name: string, of: Kink["of"], sides: Sides): number | null => {
    const [rising, falling] = [sides.rising, sides.falling].map((rate) => (rate === null ? null : tidy(rate)));
    if (isKink(sides)) kinks.push({ name, of, rising, falling });
    return rising ?? falling;
  };
  const constraints = result.constraints.map(({ name, value, slack, lower, upper }, position) => {
    const sides = rates.sides[variables.length + position];
    const price = sides ? priceOf(name, "row", sides) : optimum.hasContinuous[position] ? 0 : null;
    return { name, value, slack, lower, upper, price };
  });
  // Without a prototype it takes a variable named __proto__, and many names faster.
  const boundPrices: Result["boundPrices"] = Object.create(null);
  for (let j = 0; j < variables.length; j++) {
    const sides = rates.sides[j];
    if (sides) boundPrices[variables[j].name] = priceOf(variables[j].name, "bound", sides);
  }
  Object.setPrototypeOf(boundPrices, Object.prototype);
  const priceSide = rates.isComplete ? "rising" : "between";
  return { ...result, constraints, boundPrices, kinks, priceSide };
}

// Jobs of real size, worded as a practitioner would type them, with seeded data and a check of any plan.
import { draws } from "./data.ts";
import { media, saturation } from "./marketing.ts";
import { groups, sample, staffing } from "./people.ts";
import { pooling, sizing } from "./plants.ts";
import { cvar, holdings, omega, sharpe, sortino } from "./portfolios.ts";
import { ladder, prices } from "./retail.ts";

/** Reads a solution and keeps its worst miss. A row's miss is relative to its larger side, or to 1 where both are smaller. */
function inspect(solution) {
  const plan = {
    violation: 0,
    value: (name, ...index) => solution[index.length ? `${name}[${index}]` : name] ?? NaN,
    atMost(a, b) {
      plan.violation = Math.max(plan.violation, (a - b) / Math.max(1, Math.abs(a), Math.abs(b)));
    },
    within(lower, x, upper) {
      plan.atMost(lower, x);
      plan.atMost(x, upper);
    },
    equal: (a, b) => plan.within(b, a, b),
    whole(x, lower, upper) {
      plan.violation = Math.max(plan.violation, Math.abs(x - Math.round(x)));
      plan.within(lower, x, upper);
      return x;
    },
    binary: (name, ...index) => plan.whole(plan.value(name, ...index), 0, 1),
  };
  return plan;
}

/** Each family takes the draws and these sizes. Its `score` checks a plan's rows and returns the objective. */
const FAMILIES = {
  media: [media, "channels,weeks"],
  saturation: [saturation, "channels,regions"],
  sharpe: [sharpe, "days,assets"],
  holdings: [holdings, "days,assets,names"],
  sortino: [sortino, "days,assets"],
  omega: [omega, "days,assets"],
  cvar: [cvar, "days,assets"],
  sizing: [sizing, "hours,sites"],
  ladder: [ladder, "products,segments"],
  prices: [prices, "products,segments"],
  staffing: [staffing, "wards,days"],
  groups: [groups, "students,classes"],
  pooling: [pooling, "crudes,tanks,grades,periods"],
  sample: [sample, "people,fewest,most"],
};

/** The job of `family:size,...:seed`. A plan that lacks a variable, or has no finite objective, has an infinite violation. */
export function job(spec) {
  const [, family, sizeList, seed] = /^(\w+):(\d+(?:,\d+)*):(\d+)$/.exec(spec) ?? [];
  if (!Object.hasOwn(FAMILIES, family))
    throw new Error(`"${spec}" is not family:size,...:seed for ${Object.keys(FAMILIES).join(", ")}`);
  const [make, sizeNames] = FAMILIES[family];
  const sizes = sizeList.split(",").map(Number);
  if (sizes.length !== sizeNames.split(",").length) throw new Error(`Write ${family}:${sizeNames}:seed`);
  const { model, data, score } = make(draws(Number(seed)), ...sizes);
  const evaluate = (solution) => {
    const plan = inspect(solution);
    const objective = score(plan);
    return { objective, violation: Number.isFinite(objective + plan.violation) ? plan.violation : Infinity };
  };
  return { model, data, evaluate };
}

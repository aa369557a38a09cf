// How time grows with the variables and with the ratios. It draws a plot of each, into dist/.
import { geometricMean } from "./clock.ts";
import { footprintOf } from "./footprint.ts";
import { instance } from "./instances.ts";
import { figure, table } from "./markdown.ts";
import { measure, warmUp } from "./ours.ts";
import { coldLpSeconds } from "./peers/region.ts";
import { plot } from "./plot.ts";

const TIME_OUT = 10;
const SEEDS = [1, 2, 3];
const VARIABLES = [1000, 2000, 5000, 10_000, 20_000];
const RATIOS = [2, 4, 8, 16, 32];
const FAMILIES = ["jiao2:p,100,300,100", "jiao2:p,100,300,5", "kuno:p,60,40,2"];

/** Ten times the variables may cost this many times the time and the memory. */
const MOST_GROWTH = 12;

/** For each size, the geometric mean over the seeds; null from the first size at which a seed has no value. */
async function curve(family, sizes, valueFor) {
  const means = sizes.map(() => null);
  for (const [k, size] of sizes.entries()) {
    const values = [];
    for (const seed of SEEDS) {
      values.push(await valueFor(`${family.replace(/\b[np]\b/, size)}:${seed}`));
      if (values.includes(null)) return means;
    }
    means[k] = geometricMean(values);
  }
  return means;
}

async function secondsToProve(spec) {
  const { result, seconds } = await measure(instance(spec), { timeLimit: TIME_OUT });
  return result.status === "optimal" ? seconds : null;
}

const line = ([label, values]) => [label, ...values.map((value) => (value === null ? "not proved" : figure(value)))];

await warmUp();
const wide = "jiao1:2,100,n";
const seconds = await curve(wide, VARIABLES, secondsToProve);
const coldLp = await curve(wide, VARIABLES, (spec) => coldLpSeconds(instance(spec)));
const megabytes = await curve(wide, VARIABLES, footprintOf);
const byVariables = { "Ratiopt, s": seconds, "one cold LP, s": coldLp, "Ratiopt, MB": megabytes };
console.log(table([`\`${wide}\``, ...VARIABLES], Object.entries(byVariables).map(line)));

const growth = [seconds, megabytes].map((values) => (values.at(-1) ?? Infinity) / values[VARIABLES.indexOf(2000)]);
console.log(
  `From 2,000 to 20,000: ${growth[0].toFixed(1)} times the time, ${growth[1].toFixed(1)} times the memory.\n`,
);
process.exitCode = growth.every((factor) => factor <= MOST_GROWTH) ? 0 : 1;

const byRatios = {};
for (const family of FAMILIES) byRatios[family] = await curve(family, RATIOS, secondsToProve);
console.log(table(["seconds at p =", ...RATIOS], Object.entries(byRatios).map(line)));

await plot("time-by-variables.png", "variables, n", VARIABLES, { [wide]: seconds, "one cold LP in HiGHS": coldLp });
await plot("time-by-ratios.png", "ratios, p", RATIOS, byRatios);

import { entries } from "./cip.ts";

/**
 * The usual MILP of a sum of ratios in 0-1 variables with no rows, as CPLEX LP: y = 1/D and z = x·y, so that D·y = 1 and
 * N·y are linear. Each z has McCormick's four rows, over the range that y has for that value of x.
 */
export function linearization(problem) {
  const term = (value, name) => `${value < 0 ? "-" : "+"} ${Math.abs(value)} ${name}`;
  const objective = [];
  const rows = [];
  const bounds = [];
  problem.objective.ratios.forEach(({ weight = 1, numerator, denominator }, i) => {
    const below = new Map(entries(problem, denominator.coefficients));
    const least = denominator.constant;
    const most = [...below.values()].reduce((sum, value) => sum + value, least);
    objective.push(term(weight * (numerator.constant ?? 0), `y${i}`));
    for (const [j, value] of entries(problem, numerator.coefficients))
      objective.push(term(weight * value, `z${i}_${j}`));
    rows.push(
      `${[term(least, `y${i}`), ...[...below].map(([j, value]) => term(value, `z${i}_${j}`))].join("\n ")} = 1`,
    );
    bounds.push(`${1 / most} <= y${i} <= ${1 / least}`);
    problem.variables.forEach((_, j) => {
      const [z, own] = [`z${i}_${j}`, below.get(j) ?? 0];
      rows.push(`${z} - ${1 / (least + own)} x${j} <= 0`, `${z} - ${1 / most} x${j} >= 0`);
      rows.push(`y${i} - ${z} + ${1 / least} x${j} <= ${1 / least}`);
      rows.push(`y${i} - ${z} + ${1 / (most - own)} x${j} >= ${1 / (most - own)}`);
    });
  });
  const sense = problem.sense === "max" ? "Maximize" : "Minimize";
  const binaries = problem.variables.map((_, j) => `x${j}`);
  const named = rows.map((row, k) => ` r${k}: ${row}`);
  return [
    sense,
    ` value: ${objective.join("\n ")}`,
    "Subject To",
    ...named,
    "Bounds",
    ...bounds,
    "Binaries",
    ...binaries,
    "End",
    "",
  ].join("\n");
}

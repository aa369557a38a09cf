// A problem in SCIP's own format. The form "quotient" states N/D directly, and "bilinear" states s·D = N.
// `ranges`, where given, hands SCIP the exact LP range of every numerator and denominator.

export function entries(problem, coefficients = []) {
  if (Array.isArray(coefficients)) return coefficients.map((value, j) => [j, value]).filter(([, value]) => value);
  return Object.entries(coefficients).map(([name, value]) => [
    problem.variables.findIndex((v) => v.name === name),
    value,
  ]);
}

export function cip(problem, form, ranges) {
  const vars = [],
    rows = [];
  const signed = (value) => (value < 0 ? `${value}` : `+${value}`);
  const linear = (e) =>
    entries(problem, e.coefficients)
      .map(([j, value]) => `${signed(value)}<x${j}>`)
      .join(" ");
  const declare = (name, lower, upper, cost = 0, type = "continuous") =>
    vars.push(`  [${type}] <${name}>: obj=${cost}, original bounds=[${lower ?? "-inf"},${upper ?? "+inf"}]`);
  const row = (kind, text) => rows.push(`  [${kind}] <r${rows.length}>: ${text};`);
  const cost = new Map(entries(problem, problem.objective.coefficients));
  for (const [j, { lower, upper, type }] of problem.variables.entries())
    declare(`x${j}`, ...(type === "binary" ? [0, 1] : [lower, upper]), cost.get(j), type);
  const define = (name, e) => {
    declare(name, ...(ranges?.(e) ?? []));
    const parts = (e.abs ?? []).map((term, k) => {
      define(`${name}_${k}`, term);
      declare(`${name}_a${k}`, 0);
      row("nonlinear", `abs(<${name}_${k}>) - <${name}_a${k}> == 0`);
      return `${signed(term.weight ?? 1)}<${name}_a${k}>`;
    });
    row("linear", `${linear(e)} ${parts.join(" ")} -1<${name}> == ${-(e.constant ?? 0)}`);
  };
  problem.objective.ratios.forEach((ratio, i) => {
    const weight = ratio.weight ?? 1;
    define(`N${i}`, ratio.numerator);
    define(`D${i}`, ratio.denominator);
    declare(`s${i}`, null, null, weight);
    const side = (problem.sense === "min") === weight > 0 ? "<=" : ">=";
    row("nonlinear", form === "quotient" ? `<N${i}>/<D${i}> - <s${i}> ${side} 0` : `<s${i}>*<D${i}> - <N${i}> == 0`);
  });
  for (const c of problem.constraints ?? []) {
    const text = linear(c);
    if (!text) continue;
    if (c.lower != null && c.lower === c.upper) row("linear", `${text} == ${c.lower}`);
    else {
      if (c.lower != null) row("linear", `${text} >= ${c.lower}`);
      if (c.upper != null) row("linear", `${text} <= ${c.upper}`);
    }
  }
  return `STATISTICS\n  Problem name     : p\nOBJECTIVE\n  Sense            : ${problem.sense}imize\nVARIABLES\n${vars.join("\n")}\nCONSTRAINTS\n${rows.join("\n")}\nEND\n`;
}

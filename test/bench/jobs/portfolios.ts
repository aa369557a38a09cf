// Portfolios, by five measures of return over risk.
import { columns, label, list, mean, round, sum, unique } from "./data.ts";

const CASH = 0.0001;

/** Daily returns from a market factor and ten sectors; the model's shared lines; and `gains`, which checks the shared rows. */
function portfolio(random, dayCount, assetCount) {
  const stocks = random.shuffled(list(assetCount, (i) => i % 10)).map((sector) => ({
    sector,
    beta: random.uniform(0.6, 1.4),
    noise: random.uniform(0.006, 0.016),
    drift: random.normal(0.0003, 0.0002),
  }));
  const assets = stocks.map((s, i) => ({ asset: label("A", i, 3), sector: label("sec", s.sector) }));
  const names = assets.map((a) => a.asset);
  const returns = list(dayCount, (t) => {
    const market = 0.007 * random.fatTailed();
    const sectors = list(10, () => 0.005 * random.fatTailed());
    const move = (s) => round(s.drift + s.beta * market + sectors[s.sector] + s.noise * random.fatTailed(), 5);
    return { day: label("d", t, 4), ...columns(names, (_, i) => move(stocks[i])) };
  });
  const head = `cash = ${CASH}
variables w[assets]
gain[t] = sum(returns[t, a] * w[a] for a in assets) for t in returns`;
  const rows = `subject to
  invested: sum(w) = 1
  sector[s]: sum(w[a] for a in assets if a.sector = s) <= 20% for s in unique(assets.sector)`;
  const gains = (plan) => {
    const w = names.map((name) => plan.value("w", name));
    for (const weight of w) plan.within(0, weight, 0.08);
    plan.equal(sum(w), 1);
    for (const s of unique(assets.map((a) => a.sector)))
      plan.atMost(
        sum(assets, (a, i) => (a.sector === s ? w[i] : 0)),
        0.2,
      );
    return returns.map((day) => sum(names, (name, i) => day[name] * w[i]));
  };
  return { data: { assets, returns }, head, rows, gains };
}

function sharpeOf(gain) {
  const average = mean(gain);
  return (Math.sqrt(252) * (average - CASH)) / Math.sqrt(sum(gain, (g) => (g - average) ** 2) / (gain.length - 1));
}

export function sharpe(random, days, assets) {
  const { data, head, rows, gains } = portfolio(random, days, assets);
  const model = `# Best Sharpe ratio, with sector caps
${head}
average = mean(gain)
risk = sqrt(sum((gain[t] - average)^2 for t in returns) / (count(returns) - 1))
maximize sqrt(252) * (average - cash) / risk as Sharpe
${rows}
  0 <= w <= 8%
`;
  return { model, data, score: (plan) => sharpeOf(gains(plan)) };
}

export function holdings(random, days, assets, names) {
  const { data, head, rows, gains } = portfolio(random, days, assets);
  const model = `# Best Sharpe ratio, with sector caps, a limit on names and a least position
${head}
binary hold[assets]
average = mean(gain)
risk = sqrt(sum((gain[t] - average)^2 for t in returns) / (count(returns) - 1))
maximize sqrt(252) * (average - cash) / risk as Sharpe
${rows}
  few: sum(hold) <= names
  w[a] <= 8% * hold[a] for a in assets
  w[a] >= 3% * hold[a] for a in assets
  w >= 0
`;
  const score = (plan) => {
    const hold = data.assets.map((a) => plan.binary("hold", a.asset));
    for (const [i, a] of data.assets.entries()) plan.within(0.03 * hold[i], plan.value("w", a.asset), 0.08 * hold[i]);
    plan.atMost(sum(hold), names);
    return sharpeOf(gains(plan));
  };
  return { model, data: { ...data, names }, score };
}

export function sortino(random, days, assets) {
  const { data, head, rows, gains } = portfolio(random, days, assets);
  const model = `# Best Sortino ratio, with sector caps
${head}
average = mean(gain)
risk = sqrt(mean(max(cash - gain[t], 0)^2 for t in returns))
maximize sqrt(252) * (average - cash) / risk as Sortino
${rows}
  0 <= w <= 8%
`;
  const score = (plan) => {
    const gain = gains(plan);
    return (Math.sqrt(252) * (mean(gain) - CASH)) / Math.sqrt(mean(gain, (g) => Math.max(CASH - g, 0) ** 2));
  };
  return { model, data, score };
}

export function omega(random, days, assets) {
  const { data, head, rows, gains } = portfolio(random, days, assets);
  const model = `# Best Omega ratio, with sector caps
${head}
maximize sum(max(gain[t] - cash, 0) for t in returns) / sum(max(cash - gain[t], 0) for t in returns) as Omega
${rows}
  0 <= w <= 8%
`;
  const score = (plan) => {
    const gain = gains(plan);
    return sum(gain, (g) => Math.max(g - CASH, 0)) / sum(gain, (g) => Math.max(CASH - g, 0));
  };
  return { model, data, score };
}

export function cvar(random, days, assets) {
  const { data, head, rows, gains } = portfolio(random, days, assets);
  const model = `# Best return over the mean loss of the worst 5% of days, with sector caps
${head}
average = mean(gain)
risk = level + mean(max(-gain[t] - level, 0) for t in returns) / 5%
maximize (average - cash) / risk as STARR
${rows}
  0 <= w <= 8%
`;
  const score = (plan) => {
    const gain = gains(plan);
    const level = plan.value("level");
    return (mean(gain) - CASH) / (level + mean(gain, (g) => Math.max(-g - level, 0)) / 0.05);
  };
  return { model, data, score };
}

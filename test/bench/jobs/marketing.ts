// Budgets over channels.
import { digits, label, list, round, sum } from "./data.ts";

export function media(random, channelCount, weekCount) {
  const channels = list(channelCount, (i) => {
    const half = 100 * round(Math.exp(random.normal(9.3, 0.6)) / 100);
    return {
      channel: label("ch", i),
      top: digits(half * random.uniform(3, 8), 3),
      half,
      shape: round(random.uniform(0.7, 2.6), 2),
      decay: round(random.uniform(0.1, 0.7), 2),
      least: 100 * round(half / 500),
      most: 3 * half,
    };
  });
  const weeks = list(weekCount, (t) => ({ week: t + 1, season: round(1 + 0.25 * Math.sin(t / 2), 2) }));
  // Spending `half` everywhere meets both the goal and the budget.
  const fee = digits(Math.max(20000, 555 * channelCount * weekCount), 2);
  const goal = digits(0.47 * sum(channels, (c) => c.top) * sum(weeks, (w) => w.season), 2);
  const budget = digits(1.1 * (fee + weekCount * sum(channels, (c) => c.half)), 2);
  const model = `# Media plan: Hill response on carried-over spend
T = count(weeks)
variables spend[channels, 1..T]
binary on[channels, 1..T]
stock[c, 1] = spend[c, 1] for c in channels
stock[c, t] = spend[c, t] + c.decay * stock[c, t - 1] for c in channels, t in 2..T
revenue = sum(weeks.season[t] * c.top * stock[c, t]^c.shape / (stock[c, t]^c.shape + c.half^c.shape) for c in channels, t in 1..T)
cost = fee + sum(spend)
maximize revenue / cost as ROAS
subject to
  floor: revenue >= goal
  cap: cost <= budget
  spend[c, t] >= c.least * on[c, t] for c in channels, t in 1..T
  spend[c, t] <= c.most * on[c, t] for c in channels, t in 1..T
  spend >= 0
`;
  const score = (plan) => {
    let revenue = 0;
    let cost = fee;
    for (const c of channels) {
      let stock = 0;
      for (const { week, season } of weeks) {
        const spend = plan.value("spend", c.channel, week);
        const on = plan.binary("on", c.channel, week);
        plan.within(c.least * on, spend, c.most * on);
        plan.atMost(0, spend);
        stock = spend + c.decay * stock;
        const lift = (Math.max(0, stock) / c.half) ** c.shape;
        revenue += (season * c.top * lift) / (1 + lift);
        cost += spend;
      }
    }
    plan.atMost(goal, revenue);
    plan.atMost(cost, budget);
    return revenue / cost;
  };
  return { model, data: { channels, weeks, fee, goal, budget }, score };
}

export function saturation(random, channelCount, regionCount) {
  const channels = list(channelCount, (i) => ({
    name: label("ch", i),
    reach: Math.exp(random.normal(8.5, 0.5)),
    pull: random.uniform(3, 7),
  }));
  const regions = [];
  const curves = [];
  for (let r = 0; r < regionCount; r++) {
    const region = label("R", r);
    const size = Math.exp(random.normal(0, 0.6));
    const rows = channels.map(({ name, reach, pull }) => {
      const k = digits(reach * size * random.uniform(0.7, 1.3), 3);
      return {
        curve: `${name}-${region}`,
        channel: name,
        region,
        top: digits(k * pull * random.uniform(0.7, 1.3), 3),
        k,
      };
    });
    curves.push(...rows);
    regions.push({ region, cap: digits(sum(rows, (c) => c.k) * random.uniform(0.3, 0.8), 2) });
  }
  const fee = digits(0.25 * sum(curves, (c) => c.k), 2);
  const model = `# Spend by channel and region, with diminishing returns
variables spend[curves]
revenue = sum(c.top * (1 - exp(-spend[c] / c.k)) for c in curves)
cost = fee + sum(spend)
maximize revenue / cost as ROAS
subject to
  cap[r]: sum(spend[c] for c in curves if c.region = r) <= r.cap for r in regions
  spend >= 0
`;
  const score = (plan) => {
    const spend = (c) => plan.value("spend", c.curve);
    for (const c of curves) plan.atMost(0, spend(c));
    for (const r of regions)
      plan.atMost(
        sum(
          curves.filter((c) => c.region === r.region),
          spend,
        ),
        r.cap,
      );
    return sum(curves, (c) => c.top * (1 - Math.exp(-spend(c) / c.k))) / (fee + sum(curves, spend));
  };
  return { model, data: { curves, regions, fee }, score };
}

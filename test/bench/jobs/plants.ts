// The sizes of power plants, and a refinery's blends.
import { clamp, columns, digits, label, list, mean, round, sum } from "./data.ts";

export function sizing(random, hourCount, siteCount) {
  // Solar and wind sites by turns. Costs are a year's, for each MW; the hourly columns are MW for each MW built.
  const sites = list(siteCount, (i) => ({
    site: label(i % 2 ? "wind" : "solar", i >> 1, 1),
    cost: digits((i % 2 ? 135000 : 58000) * random.uniform(0.9, 1.1), 3),
    most: 60,
  }));
  const names = sites.map((s) => s.site);
  const weather = sites.map(() => random.normal());
  const hours = list(hourCount, (h) => {
    const clock = h % 24;
    const winter = Math.cos((2 * Math.PI * h) / hourCount);
    const front = random.normal();
    const output = (_, i) => {
      weather[i] = 0.95 * weather[i] + 0.22 * (front + random.normal());
      if (i % 2) return clamp((Math.max(0, 7.5 + winter + 3 * weather[i]) / 12) ** 3 - 0.02, 0, 1);
      const height = Math.cos((Math.PI * (clock - 11 - (i % 4))) / 12) * 0.75 + 0.05 - 0.2 * winter;
      return Math.max(0, height) * clamp(0.85 - 0.2 * weather[i], 0.15, 1);
    };
    const demand = 10 + 1.5 * winter + 2.5 * Math.cos((Math.PI * (clock - 15)) / 12) + random.normal(0, 0.5);
    return { hour: h + 1, demand: round(demand, 2), ...columns(names, (name, i) => round(output(name, i), 3)) };
  });
  const fixed = 1500000;
  const model = `# Solar and wind capacity for the least cost of each MWh that is used
variables build[sites]
output[h] = sum(hours[h, s] * build[s] for s in sites) for h in hours
used = mean(min(output[h], h.demand) for h in hours)
cost = fixed + sum(sites.cost * build)
minimize cost / (8760 * used) as "cost per MWh"
subject to
  0 <= build <= sites.most
`;
  const score = (plan) => {
    const build = names.map((name) => plan.value("build", name));
    for (const [i, s] of sites.entries()) plan.within(0, build[i], s.most);
    const used = mean(hours, (h) =>
      Math.min(
        sum(names, (name, i) => h[name] * build[i]),
        h.demand,
      ),
    );
    return (fixed + sum(sites, (s, i) => s.cost * build[i])) / (8760 * used);
  };
  return { model, data: { sites, hours, fixed }, score };
}

export function pooling(random, crudeCount, tanks, gradeCount, periodCount) {
  const crudes = list(crudeCount, (i) => {
    const sulfur = round(0.2 + (2.8 * (i + random.uniform(0, 1))) / crudeCount, 2);
    const cost = round(random.normal(78 - 7 * sulfur, 2), 1);
    return {
      crude: label("c", i),
      cost,
      sulfur,
      density: round(random.uniform(0.8, 0.92), 3),
      supply: random.whole(60, 159),
    };
  });
  const grades = list(gradeCount, (i) => {
    const step = i / Math.max(1, gradeCount - 1);
    const [sulfur, density] = [round(0.9 + 1.6 * step, 1), round(0.86 + 0.04 * step, 2)];
    const price = round(random.normal(83.5 - 17 * step, 0.7));
    return { grade: label("G", i, 1), price, sulfur, density, demand: 10 * random.whole(12, 20) };
  });
  const periods = list(periodCount, (t) => ({
    period: t + 1,
    costup: round(random.uniform(0.94, 1.06), 3),
    demandup: round(random.uniform(0.7, 1.3), 2),
  }));
  const model = `# Crudes through tanks into grades, with stock carried in the tanks from period to period
K = 1..tanks
T = count(periods)
Q = ["sulfur", "density"]
variables buy[crudes, K, 1..T], draw[K, grades, 1..T], level[K, 0..T], q[K, Q, 0..T]
sold[g, t] = sum(draw[k, g, t] for k in K) for g in grades, t in 1..T
drawn[k, t] = sum(draw[k, g, t] for g in grades) for k in K, t in 1..T
sales = sum(g.price * sold[g, t] for g in grades, t in 1..T)
purchases = sum(c.cost * periods.costup[t] * buy[c, k, t] for c in crudes, k in K, t in 1..T)
maximize sales - purchases
subject to
  level[k, 0] = 0 for k in K
  flow[k, t]: level[k, t] = level[k, t - 1] + sum(buy[c, k, t] for c in crudes) - drawn[k, t] for k in K, t in 1..T
  mix[k, a, t]: q[k, a, t] * (level[k, t] + drawn[k, t]) =
    q[k, a, t - 1] * level[k, t - 1] + sum(crudes[c, a] * buy[c, k, t] for c in crudes) for k in K, a in Q, t in 1..T
  spec[g, a, t]: sum(q[k, a, t] * draw[k, g, t] for k in K) <= grades[g, a] * sold[g, t] for g in grades, a in Q, t in 1..T
  supply[c, t]: sum(buy[c, k, t] for k in K) <= c.supply for c in crudes, t in 1..T
  market[g, t]: sold[g, t] <= g.demand * periods.demandup[t] for g in grades, t in 1..T
  min(crudes[c, a] for c in crudes) <= q[k, a, t] <= max(crudes[c, a] for c in crudes) for k in K, a in Q, t in 0..T
  buy >= 0
  draw >= 0
  0 <= level <= 150
`;
  const score = (plan) => {
    const K = list(tanks, (k) => k + 1);
    const qualities = ["sulfur", "density"];
    const level = (k, t) => plan.value("level", k, t);
    const q = (k, a, t) => plan.value("q", k, a, t);
    for (const k of K) {
      for (let t = 0; t <= periodCount; t++) {
        plan.within(0, level(k, t), t ? 150 : 0);
        for (const a of qualities)
          plan.within(Math.min(...crudes.map((c) => c[a])), q(k, a, t), Math.max(...crudes.map((c) => c[a])));
      }
    }
    return sum(periods, ({ period: t, costup, demandup }) => {
      const buy = (c, k) => plan.value("buy", c.crude, k, t);
      const draw = (k, g) => plan.value("draw", k, g.grade, t);
      const bought = (c) => sum(K, (k) => buy(c, k));
      const sold = (g) => sum(K, (k) => draw(k, g));
      for (const k of K) {
        for (const c of crudes) plan.atMost(0, buy(c, k));
        for (const g of grades) plan.atMost(0, draw(k, g));
        const volume = level(k, t) + sum(grades, (g) => draw(k, g));
        plan.equal(volume, level(k, t - 1) + sum(crudes, (c) => buy(c, k)));
        for (const a of qualities)
          plan.equal(q(k, a, t) * volume, q(k, a, t - 1) * level(k, t - 1) + sum(crudes, (c) => c[a] * buy(c, k)));
      }
      for (const c of crudes) plan.atMost(bought(c), c.supply);
      for (const g of grades) {
        plan.atMost(sold(g), g.demand * demandup);
        for (const a of qualities)
          plan.atMost(
            sum(K, (k) => q(k, a, t) * draw(k, g)),
            g[a] * sold(g),
          );
      }
      return sum(grades, (g) => g.price * sold(g)) - costup * sum(crudes, (c) => c.cost * bought(c));
    });
  };
  return { model, data: { crudes, grades, periods, tanks }, score };
}

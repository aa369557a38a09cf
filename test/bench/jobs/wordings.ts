// A second wording of each job: the same variables and data, as another practitioner would type them.
const SECTORS = `sum(w[a] for a in assets if a.sector = s) <= 0.2 for s in unique(assets.sector)`;
const EXCESS = `variables w[assets]
days = count(returns)
excess[t] = sum(w[a] * returns[t, a] for a in assets) - 0.0001 for t in returns`;
const LONG_ONLY = `subject to
  w[a] >= 0 for a in assets
  w[a] <= 0.08 for a in assets
  ${SECTORS}
  sum(w[a] for a in assets) = 100%
`;

export const wordings = {
  media: `W = 1..count(weeks)
binary on[channels, W]
variables spend[channels, W]
adstock[c, t] = sum(c.decay^(t - s) * spend[c, s] for s in 1..t) for c in channels, t in W
u[c, t] = (adstock[c, t] / c.half)^c.shape for c in channels, t in W
sales = sum(c.top * sum(weeks.season[t] * (1 - 1/(1 + u[c, t])) for t in W) for c in channels)
media = sum(spend[c, t] for c in channels, t in W)
maximize sales / (media + fee)
subject to
  0 <= spend[c, t] <= c.most for c in channels, t in W
  if on[c, t] then spend[c, t] >= c.least for c in channels, t in W
  if not on[c, t] then spend[c, t] = 0 for c in channels, t in W
  media <= budget - fee
  sales / goal >= 1
`,
  saturation: `variables spend[curves]
missed = sum(c.top / exp(spend[c] / c.k) for c in curves)
maximize (sum(curves.top) - missed) / (sum(spend[c] for c in curves) + fee)
subject to
  spend[c] >= 0 for c in curves
  sum(spend[c] / r.cap for c in curves if c.region = r) <= 100% for r in regions
`,
  sharpe: `variables w[assets]
days = count(returns)
mu[a] = mean(returns[t, a] for t in returns) for a in assets
variance = sum(sum((returns[t, a] - mu[a]) * w[a] for a in assets)^2 for t in returns) / (days - 1)
maximize 252 * (sum(mu[a] * w[a] for a in assets) - 0.0001) / (252 * variance)^0.5
${LONG_ONLY}`,
  holdings: `binary hold[assets]
${EXCESS}
premium = sum(excess) / days
variance = (sum(excess[t]^2 for t in returns) - days * premium^2) / (days - 1)
maximize premium / sqrt(variance / 252)
subject to
  0 <= w <= 0.08
  if hold[a] then w[a] >= 0.03 for a in assets
  if not hold[a] then w[a] <= 0 for a in assets
  sum(1 - hold[a] for a in assets) >= count(assets) - names
  ${SECTORS}
  sum(w) = 1
`,
  sortino: `${EXCESS}
downside = sum(min(0, excess[t])^2 for t in returns) / days
maximize 252 * mean(excess) / sqrt(252 * downside)
${LONG_ONLY}`,
  omega: `${EXCESS}
shortfall = mean((abs(excess[t]) - excess[t]) / 2 for t in returns)
maximize 1 + mean(excess) / shortfall
${LONG_ONLY}`,
  cvar: `variables w[assets], level
loss[t] = -sum(w[a] * returns[t, a] for a in assets) for t in returns
tail = 20 * mean(max(loss[t], level) for t in returns) - 19 * level
maximize -(mean(loss) + 0.0001) / tail
${LONG_ONLY}`,
  sizing: `variables build[sites]
unmet[h] = max(0, h.demand - sum(build[s] * hours[h, s] for s in sites)) for h in hours
served = (sum(hours.demand) - sum(unmet)) * 8760 / count(hours)
minimize fixed / served + sum(s.cost * build[s] for s in sites) / served
subject to
  build[s] <= s.most for s in sites
  build >= 0
`,
  ladder: `K = 1..5
binary pick[products, K]
tag[p, k] = p.price * (0.8 + k / 10) for p in products, k in K
weight[g, p, k] = exp(products[p, g]) / exp(g.beta * tag[p, k]) for g in segments, p in products, k in K
walkaway[g] = 1 / (1 + sum(pick[p, k] * weight[g, p, k] for p in products, k in K)) for g in segments
maximize sum(walkaway[g] * sum(g.share * pick[p, k] * weight[g, p, k] * (tag[p, k] - p.cost) for p in products, k in K) for g in segments)
subject to
  2 <= sum(pick[p, k] for p in products, k in K if p.category = c) for c in unique(products.category)
  sum(pick[p, k] * p.width for p in products, k in K) / shelf <= 1
  1 >= sum(pick[p, k] for k in K) for p in products
`,
  prices: `variables price[products]
appeal[g, p] = exp(products[p, g]) * exp(-g.beta * price[p]) for g in segments, p in products
choice[g, p] = appeal[g, p] / (1 + sum(appeal[g, o] for o in products)) for g in segments, p in products
units[p] = sum(g.share * choice[g, p] for g in segments) for p in products
maximize sum((price[p] - p.cost) * units[p] for p in products)
subject to
  -10% <= price[p] / p.price - 1 <= 30% for p in products
`,
  staffing: `integer nurses[census]
cover[c] = nurses[c] / c.patients for c in census
minimize 1 / min(cover[c] for c in census) - 1 / max(cover[c] for c in census)
subject to
  nurses[c] >= 2 for c in census
  nurses[c] < 13 for c in census
  available >= sum(nurses[c] for c in census if c.shift = s and c.day = d) for s in unique(census.shift), d in unique(census.day)
  sum(nurses[c] for c in census) - total = 0
`,
  groups: `G = 1..classes
binary put[students, G]
heads[g] = sum(put[s, g] for s in students) for g in G
points[g] = sum(put[s, g] * s.score for s in students) for g in G
minimize max(abs(points[g] / heads[g] - points[h] / heads[h]) for g in G, h in G if g < h)
subject to
  5 * sum(put[s, g] for s in students if s.support = 1) <= heads[g] for g in G
  sum(put[s, g] for s in students if s.girl = 1) >= 0.4 * heads[g] for g in G
  sum(put[s, g] for s in students if s.girl = 0) >= 0.4 * heads[g] for g in G
  heads[g] >= smallest for g in G
  heads[g] <= largest for g in G
  sum(put[s, g] for g in G) = 1 for s in students
`,
  pooling: `K = 1..tanks
P = 1..count(periods)
Q = ["sulfur", "density"]
variables q[K, Q, 0..count(periods)], level[K, 0..count(periods)], draw[K, grades, P], buy[crudes, K, P]
inflow[k, t] = sum(buy[c, k, t] for c in crudes) for k in K, t in P
maximize sum(sum(g.price * draw[k, g, t] for g in grades) - periods.costup[t] * sum(c.cost * buy[c, k, t] for c in crudes) for k in K, t in P)
subject to
  buy >= 0
  draw >= 0
  0 <= level <= 150
  level[k, 0] <= 0 for k in K
  q[k, a, t] >= min(crudes[c, a] for c in crudes) for k in K, a in Q, t in 0..count(periods)
  q[k, a, t] <= max(crudes[c, a] for c in crudes) for k in K, a in Q, t in 0..count(periods)
  sum(draw[k, g, t] for k in K) <= periods.demandup[t] * g.demand for t in P, g in grades
  sum(buy[c, k, t] for k in K) <= c.supply for t in P, c in crudes
  sum((grades[g, a] - q[k, a, t]) * draw[k, g, t] for k in K) >= 0 for t in P, g in grades, a in Q
  level[k, t - 1] * (q[k, a, t] - q[k, a, t - 1]) = sum(buy[c, k, t] * (crudes[c, a] - q[k, a, t]) for c in crudes) for t in P, k in K, a in Q
  level[k, t] - level[k, t - 1] = inflow[k, t] - sum(draw[k, g, t] for g in grades) for t in P, k in K
`,
  sample: `binary pick[people]
n = sum(pick[p] for p in people)
surplus[t] = sum(pick[p] for p in people if people[p, t.trait] = t.group) - t.share * n for t in targets
minimize sum(surplus[t]^2 for t in targets) / n^2
subject to
  n <= most
  n >= fewest
`,
};

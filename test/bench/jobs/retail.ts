// Assortments and prices.
import { columns, label, list, round, sum, unique } from "./data.ts";

/** Products with a utility for each segment, and the margin a shopper of a list of `{ product, price, stocked }`. */
function shop(random, productCount, segmentCount) {
  const segments = random.shares(segmentCount).map((share, g) => ({
    segment: label("g", g),
    share,
    beta: round(random.uniform(0.25, 0.9), 2),
  }));
  const products = list(productCount, (i) => {
    const cost = round(random.uniform(1, 6), 2);
    const price = round(cost * random.uniform(1.25, 1.9), 2);
    const appeal = random.normal(0.45 * price - 3.2, 0.8);
    const utilities = columns(
      segments.map((g) => g.segment),
      () => round(random.normal(appeal, 1), 3),
    );
    const category = label("cat", i % Math.ceil(productCount / 25));
    return { product: label("P", i, 3), category, cost, price, width: random.whole(6, 29), ...utilities };
  });
  const margin = (offers) =>
    sum(segments, (g) => {
      const pull = offers.map((o) => o.stocked * Math.exp(o.product[g.segment] - g.beta * o.price));
      return (g.share * sum(offers, (o, i) => (o.price - o.product.cost) * pull[i])) / (1 + sum(pull));
    });
  return { products, segments, margin };
}

export function ladder(random, productCount, segmentCount) {
  const { products, segments, margin } = shop(random, productCount, segmentCount);
  const steps = [0.9, 1, 1.1, 1.2, 1.3];
  const shelf = 10 * Math.ceil((7 * productCount) / 30);
  const model = `# Assortment and one of five price points for each product, under a mixed logit
steps = [${steps.join(", ")}]
binary pick[products, 1..5]
v[p, k, g] = exp(products[p, g] - g.beta * p.price * steps[k]) for p in products, k in 1..5, g in segments
stock[p] = sum(pick[p, k] for k in 1..5) for p in products
earned[g] = sum((p.price * steps[k] - p.cost) * v[p, k, g] * pick[p, k] for p in products, k in 1..5) for g in segments
pull[g] = sum(v[p, k, g] * pick[p, k] for p in products, k in 1..5) for g in segments
maximize sum(g.share * earned[g] / (1 + pull[g]) for g in segments)
subject to
  one[p]: stock[p] <= 1 for p in products
  space: sum(p.width * stock[p] for p in products) <= shelf
  range[c]: sum(stock[p] for p in products if p.category = c) >= 2 for c in unique(products.category)
`;
  const score = (plan) => {
    const offers = products.flatMap((product) =>
      steps.map((step, k) => ({
        product,
        price: product.price * step,
        stocked: plan.binary("pick", product.product, k + 1),
      })),
    );
    const stocked = (test) => sum(offers, (o) => (test(o.product) ? o.stocked : 0));
    for (const product of products)
      plan.atMost(
        stocked((p) => p === product),
        1,
      );
    for (const category of unique(products.map((p) => p.category)))
      plan.atMost(
        2,
        stocked((p) => p.category === category),
      );
    plan.atMost(
      sum(offers, (o) => o.product.width * o.stocked),
      shelf,
    );
    return margin(offers);
  };
  return { model, data: { products, segments, shelf }, score };
}

export function prices(random, productCount, segmentCount) {
  const { products, segments, margin } = shop(random, productCount, segmentCount);
  const model = `# Prices for a fixed range of products, under a mixed logit
variables price[products]
v[p, g] = exp(products[p, g] - g.beta * price[p]) for p in products, g in segments
maximize sum(g.share * sum((price[p] - p.cost) * v[p, g] for p in products) / (1 + sum(v[p, g] for p in products)) for g in segments)
subject to
  0.9 * products.price <= price <= 1.3 * products.price
`;
  const score = (plan) => {
    const offers = products.map((product) => ({ product, price: plan.value("price", product.product), stocked: 1 }));
    for (const o of offers) plan.within(0.9 * o.product.price, o.price, 1.3 * o.product.price);
    return margin(offers);
  };
  return { model, data: { products, segments }, score };
}

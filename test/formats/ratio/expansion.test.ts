// Each piece of a model is written twice: with data, and flat by JavaScript's own loops. Both must read the same.
import fc from "fast-check";
import { expect, test } from "vitest";
import { read } from "../../../functions/formats/index.ts";
import { forEachTerm, indexVariables } from "../../../functions/model/problem.ts";

const cents = fc.integer({ min: -999, max: 9999 }).map((whole) => whole / 100);
const item = fc.record({
  kind: fc.constantFrom("u", "v", "w x"),
  size: fc.nat(2),
  cost: cents,
  most: fc.option(cents),
});
const inputs = fc.record({
  items: fc
    .array(item, { minLength: 1, maxLength: 6 })
    .map((all) => all.map((each, at) => ({ name: `p ${at}`, ...each }))),
  need: fc.array(cents, { minLength: 2, maxLength: 4 }),
  rate: cents,
  source: fc.constantFrom(", ", ";", "\t", " | ", "rows", "csv"),
});

const total = (terms) => `(${terms.join(" + ") || 0})`;
const x = (p) => `"x[${p.name}]"`;
const y = (p, k) => `"y[${p.name},${k}]"`;
const periods = ({ need }) => need.map((_, at) => at + 1);
const distinct = (values) => [...new Set(values)];

const SUMS = [
  ["sum(t.cost * x)", ({ items }) => total(items.map((p) => `${p.cost} * ${x(p)}`))],
  ["mean(x - rate)", ({ items, rate }) => `${total(items.map((p) => `${x(p)} - ${rate}`))}/${items.length}`],
  ["sum(y)", (data) => total(data.items.flatMap((p) => periods(data).map((k) => y(p, k))))],
  [
    'sum(rate * p.cost * x[p] for p in t if p.kind != "v" or p.cost > rate)',
    ({ items, rate }) =>
      total(items.filter((p) => p.kind !== "v" || p.cost > rate).map((p) => `${rate} * ${p.cost} * ${x(p)}`)),
  ],
  [
    "sum(need[k] / 3 * y[p, k] for k in K, p in t if p.size = k - 1)",
    (data) =>
      total(
        periods(data).flatMap((k) =>
          data.items.filter((p) => p.size === k - 1).map((p) => `${data.need[k - 1]}/3 * ${y(p, k)}`),
        ),
      ),
  ],
  ["sum(abs(x[p] - p.cost) for p in t)", ({ items }) => total(items.map((p) => `abs(${x(p)} - ${p.cost})`))],
  [
    "sum(load[k] * 10% for k in 2..count(need))",
    (data) =>
      total(
        periods(data)
          .slice(1)
          .flatMap((k) => data.items.map((p) => `0.1 * ${p.cost} * ${y(p, k)}`)),
      ),
  ],
];

const ROWS = [
  ["-20 <= x <= t.most", ({ items }) => items.map((p) => `-20 <= ${x(p)} <= ${p.most ?? "inf"}`)],
  ["y >= 0", (data) => data.items.flatMap((p) => periods(data).map((k) => `${y(p, k)} >= 0`))],
  [
    "each: t.cost * x + z <= rate",
    ({ items, rate }) => items.map((p) => `"each[${p.name}]": ${p.cost} * ${x(p)} + z <= ${rate}`),
  ],
  [
    "cap[c]: sum(p.cost * x[p] for p in t if p.kind = c) + z <= sum(t.cost) for c in unique(t.kind)",
    ({ items }) =>
      distinct(items.map((p) => p.kind)).map((c) => {
        const terms = items.filter((p) => p.kind === c).map((p) => `${p.cost} * ${x(p)}`);
        return `"cap[${c}]": ${total(terms)} + z <= ${total(items.map((p) => p.cost))}`;
      }),
  ],
  [
    "pair: sum(x[q] for q in t if q.cost >= 0 and p.kind = q.kind and q.size = k) >= z for p in t, k in 0..2 if k != p.size",
    ({ items }) =>
      items.flatMap((p) =>
        [0, 1, 2]
          .filter((k) => k !== p.size)
          .map((k) => {
            const terms = items.filter((q) => q.cost >= 0 && q.kind === p.kind && q.size === k).map(x);
            return `"pair[${p.name},${k}]": ${total(terms)} >= z`;
          }),
      ),
  ],
  [
    "s[k] = s[k - 1] + load[k] - need[k] for k in K",
    (data) =>
      periods(data).map(
        (k) =>
          `"s[${k}]" = "s[${k - 1}]" + ${total(data.items.map((p) => `${p.cost} * ${y(p, k)}`))} - ${data.need[k - 1]}`,
      ),
  ],
  [
    "sum(z for j in K if j > 1 and need[j - 1] = need[k]) + x[p] <= 1 for k in K, p in t if p.size = 1",
    (data) =>
      periods(data).flatMap((k) => {
        const terms = periods(data)
          .filter((j) => j > 1 && data.need[j - 2] === data.need[k - 1])
          .map(() => "z");
        return data.items.filter((p) => p.size === 1).map((p) => `${total(terms)} + ${x(p)} <= 1`);
      }),
  ],
  ["integer x", ({ items }) => [`integer ${items.map(x).join(", ")}`]],
];

function supplied({ items, need, rate, source }) {
  const cells = [Object.keys(items[0]), ...items.map((p) => Object.values(p).map((cell) => cell ?? ""))];
  const sheet = (separator) => cells.map((row) => row.join(separator)).join("\n");
  if (source === "rows" || source === "csv")
    return ["", { t: source === "rows" ? items.map((p) => ({ ...p })) : { csv: sheet(",") }, need, rate }];
  return [`table t\n${sheet(source)}\nend\nneed = [${need.join(", ")}]\nrate = ${rate}\n`, undefined];
}

/** With every coefficient by name, however wide the problem is. */
function byName(problem) {
  const index = indexVariables(problem);
  const named = (key, value) => {
    if (key !== "coefficients") return key === "quantities" ? undefined : value;
    const terms = {};
    forEachTerm({ coefficients: value }, index, (position, coefficient) => {
      terms[problem.variables[position].name] = coefficient;
    });
    return terms;
  };
  return JSON.parse(JSON.stringify(problem, named));
}

test("a model with data is the same model written out flat", () => {
  const sums = fc.array(fc.constantFrom(...SUMS), { minLength: 3, maxLength: 3 });
  fc.assert(
    fc.property(inputs, sums, fc.shuffledSubarray(ROWS), (data, parts, rows) => {
      const goal = ([a, b, c]) => `maximize ${a} + (z + ${b})/(z + ${c})\nsubject to\n`;
      const [definitions, given] = supplied(data);
      const model = `${definitions}spare = rate\nK = 1..count(need)\nvariables x[t], y[t, K]\nload[k] = sum(p.cost * y[p, k] for p in t) for k in K
${goal(parts.map(([text]) => text))}${rows.map(([text]) => text).join("\n")}`;
      const names = [...data.items.map(x), ...data.items.flatMap((p) => periods(data).map((k) => y(p, k)))];
      const flat = `variables ${names.join(", ")}
${goal(parts.map(([, write]) => write(data)))}${rows.flatMap(([, write]) => write(data)).join("\n")}`;
      expect(byName(read(model, { data: given }).problem)).toEqual(byName(read(flat).problem));
    }),
    { seed: 12, numRuns: 300 },
  );
});

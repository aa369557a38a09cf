// One suite for every kind of term: nothing that it says of a box may lose a point of its graph.
import { describe, expect, test } from "vitest";
import { FUNCTIONS } from "../../../functions/expression/functions/index.ts";
import { Tail } from "../../../functions/expression/growth.ts";
import { complete } from "../../../functions/solver/relaxation/point.ts";
import { randomSource, times } from "../../support/random.ts";
import { dot, isCovered, isWithin, localOf, meets, meetsPlane, programOf, sceneOf } from "./scenes.ts";

const SHARES = times(8, (i) => `${1 + i / 4} a + ${0.1 * 3 ** (i % 5)} b + ${2 / (1 + i)} c`);

/** An objective for each kind, and for each shape that takes another path through it. */
const KINDS = {
  ratio: ["(2x - y + 1)/(y + z)", "(3x + 1)/(x - 1)", "4/x"],
  product: ["(x + y) * z * x"],
  power: ["(x + 1)^2", "x^3", "(x + y)^4", "x^1.5", "x^0.3", "x^-2", "x^-3", "x^-0.5"],
  sqrt: ["sqrt(x + y)", "sqrt(x^2 + (y - 1)^2 + 4z^2)"],
  log: ["log(x)"],
  exp: ["exp(x)"],
  abs: ["abs(x - 2y)"],
  min: ["min(x, y, z + 1) + x*y"],
  max: ["max(x, y, z + 1) + x*y"],
  capture: [`${SHARES.map((t) => `(${t})/(1 + ${t})`).join(" + ")}\nbinary a, b, c`],
};

/** Ordinary sizes, those of money, and those at which powers and slopes overflow and underflow. */
const SIZES = [1, 1, 1, 300, 1e9, 1e-9, 1e170, 1e-170];

const SIDES = [1, -1];

/** Narrowed scenes for each of the objective's terms. */
function* scenesOf(objective, sizes = [1]) {
  const program = programOf(`maximize ${objective}`);
  for (const term of program.terms)
    for (let seed = 0; seed < 160; seed++) {
      const scene = sceneOf(program, term, seed, sizes[seed % sizes.length]);
      if (!scene.points.length) continue;
      term.propagate(scene.local);
      yield { ...scene, program, term, seed };
    }
}

const strayOf = (term, probe, side) =>
  probe?.map((value, j) => (j === term.result ? value - side * (1 + Math.abs(value) / 2) : value));

test("every function has a kind here", () => {
  expect(Object.keys(KINDS)).toEqual(expect.arrayContaining(Object.keys(FUNCTIONS)));
});

describe.each(Object.values(KINDS).flatMap((all) => all.map((objective) => [objective.slice(0, 40), objective])))(
  "%s",
  (_, objective) => {
    test("its ranges, rows and divisions keep every point, and each cut does so in other boxes too", () => {
      const cutsOf = new Map();
      let checkedRows = 0;
      for (const { term, local, points, probes, seed } of scenesOf(objective, SIZES)) {
        const isKept = (point) => term.columns.every((j) => isWithin(point[j], local.lower[j], local.upper[j]));
        expect(points.every(isKept), `the ranges, seed ${seed}`).toBe(true);

        const cuts = cutsOf.get(term)?.slice(-60) ?? [];
        cutsOf.set(term, cuts);
        for (const side of SIDES)
          for (const stray of [undefined, ...probes].map((probe) => strayOf(term, probe, side))) {
            term.cut?.(local, stray, side, -Infinity, (cut) => cuts.push(cut));
            const parts = term.branch(local, stray, side);
            expect(parts?.length).not.toBe(0);
            expect(
              points.every((point) => isCovered(parts, term, point)),
              `a division, seed ${seed}`,
            ).toBe(true);
          }
        const rows = cuts.map((cut) => ({ terms: cut.terms, lower: cut.least(local), upper: Infinity }));
        term.estimate(local, (_, row) => rows.push(row));
        const finite = rows.filter(({ terms, lower }) => Number.isFinite(dot(terms, local.scale) + lower));
        const isBroken = (row) => points.some((point) => Number.isFinite(dot(row.terms, point)) && !meets(row, point));
        expect(finite.filter(isBroken), `seed ${seed}`).toEqual([]);
        checkedRows += finite.length;
      }
      expect(checkedRows).toBeGreaterThan(100);
    });

    test("it rises, falls and bends as it says", () => {
      let checked = 0;
      for (const { term, local, points, seed } of scenesOf(objective)) {
        const [monotonicities, side] = [term.monotonicity(local), term.curvature(local)];
        const hasOwnArguments = term.args.length === 1 || objective.includes("y");
        for (const [k, point] of points.slice(1).entries()) {
          const other = points[k];
          const slack = 1e-9 * (1 + Math.abs(point[term.result]) + Math.abs(other[term.result]));
          const middle = term.value(point.map((value, j) => (value + other[j]) / 2));
          const sag = (point[term.result] + other[term.result]) / 2 - middle;
          expect(side * sag || 0, `its bend, seed ${seed}`).toBeGreaterThanOrEqual(-slack);
          for (const [position, j] of hasOwnArguments ? term.args.entries() : []) {
            const gain = Math.sign(other[j] - point[j]) * (term.value(point.with(j, other[j])) - point[term.result]);
            expect(monotonicities[position] * gain || 0, `its trend, seed ${seed}`).toBeGreaterThanOrEqual(-slack);
          }
          checked += Math.abs(side) + monotonicities.filter(Boolean).length;
        }
      }
      expect(checked).toBeGreaterThan(1000);
    });
  },
);

test.each([
  ["exp(x)", 800, 900],
  ["exp(x)", -900, -800],
  ["x^8", 1e50, 1e51],
  ["x^8", 1e-51, 1e-50],
  ["x^-3", 1e150, 1e151],
  ["x * y", 1e200, 1e201],
  ["x * y", 1e-201, 1e-200],
])("where %s leaves the doubles, from %d to %d, its range only widens", (objective, from, to) => {
  const program = programOf(`maximize ${objective}`);
  const [term] = program.terms;
  const local = localOf(program, program.lower.slice(), program.upper.slice());
  for (const j of term.args) [local.lower[j], local.upper[j]] = [from, to];
  const isOverflow = term.value(local.lower) > 1;
  term.propagate(local);
  const [least, most] = [local.lower[term.result], local.upper[term.result]];
  expect(isOverflow ? least < Number.MAX_VALUE && most === Infinity : least === 0 && most > 0).toBe(true);
  expect(term.args.map((j) => [local.lower[j], local.upper[j]])).toEqual(term.args.map(() => [from, to]));
});

const PLAIN = Object.entries(KINDS).flatMap(([kind, all]) => (kind === "capture" ? [] : all));

test.each(PLAIN)("%s grows along a tail as it says, or says nothing", (objective) => {
  const program = programOf(`maximize ${objective}`);
  let checked = 0;
  for (const term of program.terms)
    for (let seed = 0; seed < 300; seed++) {
      const { pick, unit } = randomSource(seed);
      const from = pick([3, 10, 100]);
      const tail = new Tail(from);
      const draws = term.args.map(() => {
        const [factor, offset] = [pick([1, 1, -1]) * (0.1 + 3 * unit()), 20 * unit() - 10];
        const order = [pick([0, 0, 0.01, -0.02]), pick([0, 1, 2, -1, 0.5]), pick([0, 0, 1, -1])];
        const curve = (t) => factor * Math.exp(order[0] * t) * t ** order[1] * Math.log(t) ** order[2];
        const [own, line] = [{ order, factor: [factor, factor] }, tail.line(factor, [offset, offset])];
        return pick([
          [own, curve],
          [line, (t) => factor * t + offset],
          [tail.line(0, [offset, offset]), () => offset],
          [tail.sum([own, line].map((part) => [1, part])), (t) => curve(t) + factor * t + offset],
        ]);
      });
      const growth = term.operator.grow(
        draws.map(([each]) => each),
        tail,
      );
      for (const t of growth ? [1, 1.5, 4, 20].map((factor) => factor * from) : []) {
        const point = new Float64Array(program.scale.length);
        for (const [k, j] of term.args.entries()) point[j] = draws[k][1](t);
        const value = term.value(point);
        const [rate, power, logs] = growth.order;
        const factor = value / (Math.exp(rate * t) * t ** power * Math.log(t) ** logs);
        expect(isWithin(value, ...tail.rangeOf(growth), 100 * Math.abs(value)), `seed ${seed} at ${t}`).toBe(true);
        if (!(Math.abs(Math.log(Math.abs(value))) < 500)) continue;
        expect(isWithin(factor, ...growth.factor, 100 * Math.abs(factor)), `seed ${seed} at ${t}`).toBe(true);
        checked++;
      }
    }
  expect(checked).toBeGreaterThan(300);
});

test.each(PLAIN.filter((objective) => !/abs|min|max/.test(objective)))("the slopes of %s are its own", (objective) => {
  let checked = 0;
  for (const { term, points, seed } of scenesOf(objective)) {
    const [point] = points;
    for (const [k, j] of term.args.entries()) {
      const step = 1e-6 * Math.abs(point[j]);
      const [after, before] = SIDES.map((side) => term.value(point.with(j, point[j] + side * step)));
      const slope = term.slopes(point)[k];
      if (!step || !Number.isFinite(slope)) continue;
      expect(isWithin((after - before) / 2, slope * step, slope * step, 10 * Math.abs(after)), `seed ${seed}`).toBe(
        true,
      );
      checked++;
    }
  }
  expect(checked).toBeGreaterThan(50);
});

test.each([...KINDS.abs, ...KINDS.min, ...KINDS.max])("held at a point, the rows of %s are exact", (objective) => {
  let checked = 0;
  for (const { term, local, points, seed } of scenesOf(objective)) {
    if (!term.hold) continue;
    const [point] = points;
    const rows = [];
    term.hold(point, local);
    term.estimate(local, (_, row) => rows.push(row));
    const isOn = (each) => rows.every((row) => meets(row, each));
    expect([point, ...SIDES.map((side) => strayOf(term, point, side))].map(isOn), `${seed}`).toEqual([
      true,
      false,
      false,
    ]);
    checked++;
  }
  expect(checked).toBeGreaterThan(100);
});

test("a product that says it is exact has rows that are, at whole values", () => {
  let checked = 0;
  for (const { program, term, local, points, seed } of scenesOf("x * b\nbinary b")) {
    expect([(j) => program.steps[j] > 0, () => false].map((isBinary) => term.isExactWith(isBinary))).toEqual([
      true,
      false,
    ]);
    if (term.args.some((j) => local.upper[j] - local.lower[j] === Infinity)) continue;
    const rows = [];
    term.estimate(local, (_, row) => rows.push(row));
    for (const stray of points.flatMap((point) => SIDES.map((side) => strayOf(term, point, side))))
      expect(
        rows.every((row) => meets(row, stray)),
        `seed ${seed}`,
      ).toBe(false);
    checked++;
  }
  expect(checked).toBeGreaterThan(100);
});

/** A box of the variables, completed points within it, and the ranges of every column over those. */
function wholeSceneOf(objective, rows, seed, type = "") {
  const { whole, unit, pick } = randomSource(seed);
  const ends = times(3, () => whole(-3, 2)).map((lower) => [lower, lower + whole(1, 5)]);
  const bounds = ends.map(([lower, upper], j) => `${lower} <= ${"xyz"[j]} <= ${upper}`).join("\n");
  const program = programOf(`variables x, y, z\nmaximize ${objective}\nsubject to\n${rows}\n${bounds}\n${type}`);
  const draw = () => ends.map(([lower, upper]) => pick([lower, upper, lower + unit() * (upper - lower)]));
  return { program, points: times(60, () => complete(program, draw())) };
}

test("a term takes only whole multiples of its step", () => {
  for (let seed = 0; seed < 20; seed++) {
    const objective = "abs(0.3x - 1.2y) * (0.5z + 1) + (x + 0.25) * (2y + z)";
    const { program, points } = wholeSceneOf(objective, "x + y <= 99", seed, "integer x, y, z");
    expect(program.terms.map((term) => term.operator.step(program.steps, term.args).toPrecision(9))).toEqual(
      [0.3, 0.15, 0.25].map((step) => step.toPrecision(9)),
    );
    for (const { result } of program.terms)
      for (const count of points.map((point) => point[result] / program.steps[result]))
        expect(count).toBeCloseTo(Math.round(count), 9);
  }
});

test("the fixed rows of an absolute value hold at every point, with an equation or without", () => {
  for (let seed = 0; seed < 60; seed++) {
    const { program, points } = wholeSceneOf("abs(2x - 3y + 0.5z - 1)", "x + y <= 99", seed);
    for (const point of points) {
      const terms = { index: [0, 1, 2], value: [1, 2, 1] };
      const equation = seed % 2 ? { terms, lower: dot(terms, point), upper: dot(terms, point) } : undefined;
      const rows = program.terms[0].fixedRows({ ...program, equation });
      expect(
        rows.map((row) => meets(row, point)),
        `seed ${seed}`,
      ).toEqual([true]);
    }
  }
});

test("a ratio's half-planes from the bounds keep every point, and its probes have a width", () => {
  let [planeCount, aimCount] = [0, 0];
  for (let seed = 0; seed < 60; seed++) {
    const { program, points } = wholeSceneOf("(2x - 3y + z)/(x + 2y + 0.5z + 15)", "x + y <= 99", seed);
    const [term] = program.terms;
    const local = localOf(program, program.lower.slice(), program.upper.slice());
    term.propagate(local);
    for (const side of SIDES) {
      const planes = term.clip(local, points[0], side);
      expect(planes.filter((plane) => !points.every((point) => meetsPlane(plane, term, point)))).toEqual([]);
      expect(term.slack(local, points[0], side)).toBeGreaterThanOrEqual(0);
      const aims = times(4, (turn) => term.aim(local, points[0], side, turn)).filter(Boolean);
      for (const { slopes, width } of aims) {
        const values = points.map((point) => dot({ index: term.args, value: slopes }, point));
        expect(Math.max(...values) - Math.min(...values)).toBeLessThanOrEqual(width);
      }
      [planeCount, aimCount] = [planeCount + planes.length, aimCount + aims.length];
    }
  }
  expect(Math.min(planeCount, aimCount)).toBeGreaterThan(60);
});

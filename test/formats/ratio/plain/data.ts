// The tables of a random text, and its loops and conditions.
import { randomSource, times } from "../../../support/random.ts";

const CODES = [
  ["oak", "ash", "elm", "fir"],
  ["3", "1", "4", "2"],
  ["1.1", "1.10", "1.2", "2.5"],
  ["01", "02", "10", "007"],
];
const SMALL = ["0", "1", "1", "2", "3", "7", "0.1", "0.5", "2.25", "35%"];
const MONEY = ["1250000", "19.99", "0.0325", "1000000000", "250000.4", "250000.1", "0.000001", "73500000.25", "1", "0"];

/**
 * The tables `a` and `b` have the same codes in two orders, and `g` is about their groups. An index in force has one of
 * the kinds "T" (a row of `a` or `b`), "I" (in 1..3), "month", "group" (a row of `g`) and "unit".
 */
export class DataWriter {
  lines = [];
  serial = 0;

  constructor(seed, { isMoney, isFlat }) {
    Object.assign(this, randomSource(seed), { isFlat, numbers: isMoney ? MONEY : SMALL });
    this.rows = this.whole(2, 4);
  }

  /** Takes one of the ways, of which any may be false. */
  oneOf(...ways) {
    return this.pick(ways.filter(Boolean))();
  }

  number() {
    return this.pick(this.numbers);
  }

  shuffled(items) {
    return items
      .map((item) => [this.unit(), item])
      .sort(([a], [b]) => a - b)
      .map(([, item]) => item);
  }

  tables() {
    const codes = this.pick(CODES).slice(0, this.rows);
    const months = this.pick([
      ["01", "02", "10"],
      ["1", "2", "3"],
    ]);
    for (const name of ["a", "b"]) {
      const rows = this.shuffled(codes).map((code) => [
        ...[code, this.pick(["u", "v", "w"]), this.pick(months), this.whole(1, 3)],
        ...[this.number(), this.pick(["", this.number()])],
      ]);
      this.lines.push(
        `table ${name}`,
        "code, unit, month, size, cost, most",
        ...rows.map((row) => row.join(", ")),
        "end",
      );
    }
    const units = this.shuffled(["u", "v", "w"]).map((unit) => `${unit}, ${this.number()}, ${this.number()}`);
    this.lines.push("table g", "unit, cap, fee", ...units, "end");
  }

  indexOf(kind, scope) {
    return this.pick(scope.filter((index) => index.kind === kind))?.name;
  }

  condition(scope, depth = 2) {
    const [p, q, i, j] = ["T", "T", "I", "I"].map((kind) => this.indexOf(kind, scope));
    const [month, group, unit] = ["month", "group", "unit"].map((kind) => this.indexOf(kind, scope));
    const equals = (left, right) => () => this.shuffled([left, right]).join(this.pick([" = ", " = ", " = ", " != "]));
    const joined = (word) => () => `${this.condition(scope, depth - 1)} ${word} ${this.condition(scope, depth - 1)}`;
    const grown = this.growing && `count(${this.growing})`;
    return this.oneOf(
      () => `${this.whole(1, 2)} < 2`,
      ...(depth
        ? [joined("and"), joined("and"), joined("and"), joined("or"), () => `not (${this.condition(scope, depth - 1)})`]
        : []),
      p && equals(`${p}.month`, this.pick(["1", "2", "10", month ?? "1", i ?? "(2)"])),
      p && equals(`${p}.size`, this.pick(["1", i ?? "2", `${q}.size`])),
      p &&
        equals(
          `${p}.unit`,
          this.pick(['"u"', `${q}.unit`, unit ?? '"v"', group ?? '"w"', group ? `${group}.unit` : '"u"']),
        ),
      p !== q && equals(p, q),
      p && equals(`${p}.most`, '""'),
      p && (() => `${p}.cost ${this.pick(["<", "<=", ">", ">="])} ${this.pick([this.number(), `${q}.cost`])}`),
      p && (() => `${p}.month ${this.pick(["in", "not in"])} ${this.pick(["1..2", "[2, 10]", "{1, 3}"])}`),
      p && (() => `${p}.unit in ${this.pick(['["u", "w"]', "b.unit", "g", "unique(a.unit)"])}`),
      p && (() => `${p} in [r for r in ${this.pick(["a", "b"])} if r.size > 1]`),
      i && equals(i, this.pick([j, `${j} - 1`, `mod(${j}, 2) + 1`, "2"])),
      i && (() => this.pick([`1 < ${i} <= 3`, `mod(${i}, 2)`, `${i} in a.month`, `${i} < ${j}`])),
      i && grown && equals(`${i} + ${grown}`, this.pick(["3", "4", `${j} + 1`])),
    );
  }

  loop(kind, scope) {
    const name = `${kind === "T" ? "p" : "k"}${++this.serial}`;
    const sets = {
      T: ["a", "b"],
      I: ["I", "1..3", "[1, 2..3]"],
      month: ["[1, 2, 10]"],
      group: ["g"],
      unit: ["unique(a.unit)"],
    };
    return [`for ${name} in ${this.pick(sets[kind])}`, [...scope, { name, kind }]];
  }

  /** Two loops that an equation ties together, so that the inner one runs in groups. */
  tiedLoops(scope) {
    const [kind, innerKind, equation] = this.pick([
      ["T", "T", (p, q) => this.pick([`${q} = ${p}`, `${p}.unit = ${q}.unit`, `${q}.month = ${p}.month`])],
      ["unit", "T", (unit, p) => `${p}.unit = ${unit}${this.pick(["", ` and ${p}.month = ${this.whole(1, 2)}`])}`],
      ["month", "T", (month, p) => `${p}.month = ${month}`],
      ["T", "month", (p, month) => `${month} = ${p}.month`],
      ...times(this.growing ? 4 : 1, () => ["I", "I", (i, j) => `${j} + count(${this.growing ?? "[1]"}) = ${i} + 2`]),
    ]);
    const [outer, wider] = this.loop(kind, scope);
    const [inner, widest] = this.loop(innerKind, wider);
    return [` ${outer} ${inner} if ${equation(wider.at(-1).name, widest.at(-1).name)}`, widest];
  }

  /** Some loops with filters, and the indices that are then in force. */
  clauses(scope, most = 2) {
    if (most > 1 && this.chance(0.4)) return this.tiedLoops(scope);
    let [text, inner] = ["", scope];
    for (let count = this.whole(1, most); count > 0; count--) {
      const [loop, wider] = this.loop(this.pick(["T", "T", "T", "I", "I", "month", "group", "unit"]), inner);
      inner = wider;
      text += ` ${loop}${this.chance(0.5) ? ` if ${this.condition(inner)}` : ""}`;
    }
    return [text, inner];
  }
}

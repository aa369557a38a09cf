// Random texts from the whole grammar. They keep to what is legal: a list is as long as what it pairs up with, and so on.
import { randomSource, times } from "../../../support/random.ts";
import { DataWriter } from "./data.ts";

/** A shape is "" for a single value, "T" for a vector over the tables' rows, "I" for one over 1..3, and "TI" for both. */
class Writer extends DataWriter {
  /** What has been defined or declared: `{name, shape, varies}`. */
  known = [];

  /** A name, a member or a cell. */
  reference(shape, varies, scope) {
    const index = (kind) => this.indexOf(kind, scope) ?? (kind === "I" ? this.whole(1, 3) : undefined);
    const [p, table] = [index("T"), this.pick(["a", "b"])];
    const uses = this.known
      .filter((each) => each.varies === varies)
      .flatMap(({ name, shape: own, isDeclared }) => {
        if (own === shape) return [name, name];
        if (own === "TI" && p && shape === "I") return isDeclared ? [`${name}[${p}, I]`] : [`${name}[${p}]`];
        if (own === "TI" && shape === "T") return [`${name}[${table}, ${index("I")}]`];
        if (own === "I" && shape === "T") return [`${name}[${table}.size]`];
        return shape === "" && (p || own === "I") ? [`${name}[${[...own].map(index).join(", ")}]`] : [];
      });
    if (uses.length && this.chance(0.7)) return this.pick(uses);
    if (varies)
      return {
        "": this.pick(["z", "v", ...(this.isFlat ? ["u"] : [`w[${index("I")}]`, p ? `s[${p}]` : "z"])]),
        T: "x",
        I: "y",
        TI: "m",
      }[shape];
    const [group, unit, month] = ["group", "unit", "month"].map((kind) => this.indexOf(kind, scope));
    if (shape === "T") return this.pick([`${table}.cost`, `${table}.size`, `g.fee[${table}.unit]`]);
    if (shape === "I") return this.pick(["I", `[${times(3, () => this.number()).join(", ")}]`]);
    const cells = [
      p && `${p}.cost`,
      p && `${table}.cost[${p}]`,
      p && `${table}[${p}, "size"]`,
      p && `g[${p}.unit].cap`,
    ];
    return this.pick(
      [
        this.number(),
        this.indexOf("I", scope),
        month,
        group && `${group}.fee`,
        unit && `g.cap[${unit}]`,
        ...cells,
      ].filter(Boolean),
    );
  }

  /** What stands for one value and holds vectors or loops. */
  aggregate(varies, scope, depth) {
    const name = this.pick(["sum", "sum", "sum", "sum", "mean", "min", "max"]);
    const [clauses, inner] = this.clauses(scope, scope.length > 1 ? 1 : 2);
    return this.oneOf(
      () => `${name}(${this.expression(this.pick(varies ? ["T", "I", "TI"] : ["T", "I"]), varies, scope, depth)})`,
      () =>
        `${name === "sum" || this.chance(0.2) ? name : "sum"}(${this.expression("", varies, inner, depth)}${clauses})`,
      !varies &&
        (() =>
          this.pick([
            `count(1${clauses})`,
            "count(m)",
            "count(unique(b.unit))",
            "sum(g[r, c] for r in g, c in columns(g))",
          ])),
      this.growing && (() => `${name}(${this.growing})`),
    );
  }

  expression(shape, varies, scope, depth) {
    if (depth <= 0 || this.chance(0.15)) return this.reference(shape, varies, scope);
    const same = () => this.expression(shape, varies, scope, depth - 1);
    const other = () => {
      const isVarying = varies && this.chance(0.5);
      return this.expression(
        this.chance(0.5) && (isVarying || shape !== "TI") ? shape : "",
        isVarying,
        scope,
        depth - 1,
      );
    };
    const joined = (operator) => () => `(${this.shuffled([same(), other()]).join(operator)})`;
    const twice = (write) => () => write(same());
    const isSingle = shape === "";
    return this.oneOf(
      ...[" + ", " + ", " - ", " - ", " * ", " * ", " / "].map(joined),
      () => `(${this.pick(["", "-"])}${same()} + ${other()} - ${other()})`,
      () => `(${this.number()}(${same()})${this.pick(["", `/(${other()})`, `/${this.whole(1, 9)}`, `(${other()})`])})`,
      () => `(${same()})^${this.pick(["2", "2", "3", "-1", "0", "1", "0.5", "-2", "(1/3)"])}`,
      () =>
        this.pick([
          `abs(${same()})`,
          `abs(${same()}/${other()} - ${this.number()})`,
          `(${same()} * (${this.number()}/${other()}))`,
        ]),
      () =>
        `${this.pick(["sqrt", "log", "ln", "log2", "log10"])}(${this.chance(varies ? 0.7 : 1) ? `1 + abs(${same()})` : same()})`,
      () => `exp(1/(1 + |${same()}|))`,
      varies &&
        twice((text) =>
          this.pick([`(${text} - ${text})`, `(${text}/${text})`, `(0 * ${text})`, `(${text} * ${text})`]),
        ),
      isSingle &&
        !varies &&
        (() => `${this.pick(["floor(", "ceil(", "mod(7, 1 + "])}${this.reference("", false, scope)}/3)`),
      isSingle && (() => `${this.pick(["min", "max"])}(${same()}, ${other()})`),
      isSingle && varies && (() => `max(z/(v + ${this.number()}) as share + ${this.number()}, ${other()})`),
      ...times(isSingle && !this.isFlat ? 6 : 0, () => () => this.aggregate(varies, scope, depth - 1)),
      shape === "I" && (() => `[${times(3, () => this.expression("", varies, scope, depth - 1)).join(", ")}]`),
      shape === "I" &&
        (() => {
          const [loop, inner] = this.loop("I", scope);
          return `[${this.expression("", varies, inner, depth - 1)} ${loop}]`;
        }),
    );
  }

  /** Members that build on all before them, with a name for the first of them. */
  recurrence(name, varies) {
    this.lines.push(
      `${name}[1] = ${this.expression("", varies, [], 1)}`,
      `${name}_first = ${this.pick(["", "2 * "])}${name}`,
    );
    this.growing = name;
    const [loops, inner] = this.tiedLoops([]);
    const earlier = this.pick([
      `sum(${this.reference("", false, inner)}${loops})`,
      `${name}[t - 1]`,
      `sum(${name})`,
      `mean(2 * ${name})`,
      `sum(${name}_first)`,
    ]);
    this.lines.push(
      `${name}[t] = ${earlier} + ${this.expression("", varies, [{ name: "t", kind: "I" }], 2)} for t in 2..3`,
    );
    this.growing = undefined;
  }

  define() {
    const [name, varies] = [`d${++this.serial}`, this.chance(0.75)];
    let shape = this.pick(["", "T", "T", "I", "I", varies ? "TI" : "T"]);
    this.oneOf(
      ...times(3, () => () => this.lines.push(`${name} = ${this.expression(shape, varies, [], 2)}`)),
      () => {
        const [loops, scope] = [...shape].reduce(
          ([text, outer], kind) => {
            const [loop, inner] = this.loop(kind, outer);
            return [`${text} ${loop}`, inner];
          },
          ["", []],
        );
        const indices = scope.length && this.chance(0.7) ? `[${scope.map((index) => index.name).join(", ")}]` : "";
        this.lines.push(`${name}${indices} = ${this.expression("", varies, scope, 2)}${loops}`);
      },
      () => {
        shape = "I";
        this.recurrence(name, varies);
      },
    );
    this.known.push({ name, shape, varies });
  }

  row() {
    const [clauses, scope] = !this.isFlat && this.chance(0.6) ? this.clauses([]) : ["", []];
    const shape = this.isFlat ? "" : this.pick(["", "", "", "T", "I", "TI"]);
    const side = (varies) =>
      this.expression(this.chance(0.5) && (varies || shape !== "TI") ? shape : "", varies, scope, 1);
    const [subject, way] = [this.expression(shape, true, scope, 3), this.pick([" <= ", " >= "])];
    const row = this.oneOf(
      () => this.shuffled([subject, side(this.chance(0.4))]).join(way),
      () => `1 * ${subject} = ${side(this.chance(0.4))}`,
      () => [side(this.chance(0.3)), subject, side(this.chance(0.3))].join(way),
      () => subject + way + (shape === "T" ? "b.most" : way === " <= " ? "inf" : "-inf"),
      () =>
        `${this.number()} * n1 - ${this.pick(["n2/3", "n2^2", "n1/n2", "abs(n2)"])} ${this.pick(["<", ">"])} ${this.number()}`,
    );
    const switches = ["on", "not on", "on = 0", "(on != 0)", this.isFlat ? "on" : `(${this.condition(scope, 0)})`];
    this.lines.push(`r${++this.serial}: ${this.chance(0.2) ? `if ${this.pick(switches)} then ` : ""}${row}${clauses}`);
  }

  bound() {
    const [loop, scope] = this.loop("T", []);
    const [p, condition] = [scope[0].name, this.condition(scope)];
    const limit = this.number();
    return this.pick([
      ...[`-${limit} <= x <= ${this.pick(["a", "b"])}.most`, `m >= ${limit}`, "y <= [1, 2, 3]", "y in {1, 2..3, 0.5}"],
      ...[`x[${p}] <= ${p}.cost ${loop} if ${condition}`, `integer x[${p}] ${loop} if ${condition}`],
    ]);
  }

  model() {
    const { lines } = this;
    lines.push("variables z, v", "integer n1, n2", "binary on");
    if (!this.isFlat) {
      this.tables();
      lines.push("I = 1..3", `variables x[${this.pick(["a", "b"])}], y[I]`);
      lines.push(this.pick(["variables m[a, I]", "variables m[p, i] for p in b, i in I"]));
      for (const [name, shape] of [
        ["x", "T"],
        ["y", "I"],
        ["m", "TI"],
      ])
        this.known.push({ name, shape, varies: true, isDeclared: true });
      for (let count = this.whole(1, 4); count > 0; count--) this.define();
    }
    lines.push(`${this.pick(["maximize", "minimize"])} ${this.expression("", true, [], 3)}`, "subject to");
    for (let count = this.whole(1, 3); count > 0; count--) this.row();
    if (!this.isFlat) lines.push(...times(2, () => this.bound()));
    return lines.join("\n");
  }
}

/** One in five has no data, and one in three has sums of money. */
export const randomModel = (seed) => new Writer(seed, { isFlat: seed % 5 === 0, isMoney: seed % 3 === 0 }).model();

/** A value for any variable. Few and small, they often meet at a pole. */
export function randomPoint(seed) {
  const { pick } = randomSource(seed);
  const values = new Map();
  const reals = pick([
    [0, 1, -1, 2],
    [0.5, 1, 2, 3, 7.25, -1.5],
    [0.1, 3, 1200.5, 250000.4, 4e6],
  ]);
  return (name) => {
    if (!values.has(name)) values.set(name, pick(name === "on" ? [0, 1] : name[0] === "n" ? [0, 1, 2, 3, -1] : reals));
    return values.get(name);
  };
}

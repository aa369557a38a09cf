// What a text says at one point, straight from its syntax tree. It keeps nothing between uses, knows no forms, and takes
// nothing from the product but the parser. Every table's first column is taken to hold its keys, each once.
import { Parser } from "../../../../functions/formats/ratio/syntax/statements.ts";
import { decimal, FUNCTIONS, minus, negated, over, plus, power, sign, times, total, ZERO } from "./balls.ts";

// A value is a ball, null, a text, {cell}, {table}, {table, row}, or {members: [{key, code, value}], isList}.
const isVector = (value) => value?.members !== undefined;
const listOf = (values) => ({ isList: true, members: values.map((value, at) => ({ key: at + 1, value })) });
const leavesOf = (value) => (isVector(value) ? value.members.flatMap((member) => leavesOf(member.value)) : [value]);
const asKey = (text) => (String(Number(text)) === text ? Number(text) : text);

function tableOf(text) {
  const [headings, ...rows] = text
    .trimEnd()
    .split("\n")
    .map((line) => line.split(",").map((cell) => cell.trim()));
  const isCounted = rows.some(([code]) => code.includes("."));
  return { headings, rows, keys: rows.map(([code], row) => (isCounted ? row + 1 : asKey(code))) };
}

const isRow = (value) => value?.row !== undefined;
const codeOf = (value) => (isRow(value) ? value.table.rows[value.row][0] : undefined);

function keyOf(value) {
  if (isRow(value)) return value.table.keys[value.row];
  if (typeof value === "string") return asKey(value);
  if (value.cell === undefined) return value.near + 0;
  return /^-?\d*\.\d+$/.test(value.cell) ? Number(value.cell) : asKey(value.cell);
}

function numberOf(value) {
  if (value?.cell === undefined) return value;
  return value.cell.endsWith("%") ? decimal(`${value.cell.slice(0, -1)}e-2`) : decimal(value.cell);
}

function asSet(value) {
  if (!value.table) return value;
  const rows = value.table.rows.map((_, row) => ({ table: value.table, row }));
  return { members: rows.map((row) => ({ key: keyOf(row), code: codeOf(row), value: row })) };
}

const find = ({ members }, { key, code }) =>
  members.find((member) => (code && member.code ? member.code === code : member.key === key));

function memberwise(values, operation, keys = []) {
  const vectors = values.filter(isVector);
  if (!vectors.length) return operation(values, keys);
  const lead = vectors.find(({ isList }) => !isList) ?? vectors[0];
  const members = lead.members.map((member, at) => {
    const beside = values.map((each) =>
      !isVector(each) ? each : (each.isList ? each.members[at] : find(each, member)).value,
    );
    return { ...member, value: memberwise(beside, operation, [...keys, member.key]) };
  });
  return { ...lead, members };
}

const compute = (operation, ...values) => memberwise(values, (members) => operation(...members.map(numberOf)));

/** A copy of a vector with one more member. */
function withMember({ members }, [index, ...rest], value) {
  const entry = { key: keyOf(index), code: codeOf(index) };
  const known = find({ members }, entry);
  const made = { ...entry, value: rest.length ? withMember(known?.value ?? { members: [] }, rest, value) : value };
  return { members: known ? members.map((member) => (member === known ? made : member)) : [...members, made] };
}

function cellOf({ table, row }, heading) {
  return { cell: table.rows[row][table.headings.indexOf(heading)] };
}

function areEqual(a, b) {
  if (isRow(a) && isRow(b)) return codeOf(a) === codeOf(b);
  const isAmount = (cell, number) => /^\d+$/.test(cell.cell) && Number(cell.cell) === number.near;
  return keyOf(a) === keyOf(b) || isAmount(a, b) || isAmount(b, a);
}

function relates(a, relation, b) {
  if (relation.endsWith("in")) return asSet(b).members.some(({ value }) => areEqual(a, value)) === (relation === "in");
  if (relation === "=" || relation === "!=") return areEqual(a, b) === (relation === "=");
  const way = sign(minus(numberOf(a), numberOf(b)));
  return way ? way < 0 === relation.startsWith("<") : relation.endsWith("=");
}

class Interpreter {
  defined = new Map();
  /** For a family that is not declared, the table whose row was first its index. */
  firstTables = new Map();
  uses = 0;
  outcome = { objective: null, rows: [], variables: new Map(), hasUndefined: false };

  constructor(valueOfVariable) {
    this.valueOfVariable = valueOfVariable;
  }

  variable(name) {
    this.uses++;
    if (!this.outcome.variables.has(name)) this.outcome.variables.set(name, { name });
    return { ...decimal(this.valueOfVariable(name)), name };
  }

  holds(node, indices) {
    if (node.kind === "group") return this.holds(node.inner, indices);
    if (node.kind === "logic") {
      const truths = node.operands.map((operand) => () => this.holds(operand, indices));
      if (node.operator === "not") return !truths[0]();
      return truths[node.operator === "and" ? "every" : "some"]((truth) => truth());
    }
    if (node.kind !== "comparison") return sign(numberOf(this.value(node, indices))) !== 0;
    const values = node.operands.map((operand) => this.value(operand, indices));
    return node.signs.every((relation, at) => relates(values[at], relation, values[at + 1]));
  }

  *turns([clause, ...rest], indices) {
    if (!clause) yield indices;
    else if (clause.kind === "for")
      for (const { value } of asSet(this.value(clause.set, indices)).members)
        yield* this.turns(rest, { ...indices, [clause.index]: value });
    else if (this.holds(clause.condition, indices)) yield* this.turns(rest, indices);
  }

  values(node, indices) {
    if (node.kind !== "each") return [this.value(node, indices)];
    return Array.from(this.turns(node.clauses, indices), (inner) => this.value(node.body, inner));
  }

  call({ name, arguments: nodes }, indices) {
    const values = nodes.flatMap((node) => this.values(node, indices));
    const items = () => (nodes[0].kind === "each" ? values : asSet(values[0]).members.map(({ value }) => value));
    if (name === "count") return decimal(values[0]?.isList ? items().length : items().flatMap(leavesOf).length);
    if (name === "columns") return listOf(values[0].table.headings.slice(1));
    if (name === "unique") {
      const keys = [...new Set(items().map(keyOf))];
      return listOf(keys.map((key) => (typeof key === "number" ? decimal(key) : key)));
    }
    if (!["sum", "mean", "min", "max"].includes(name)) return compute(FUNCTIONS[name], ...values);
    const leaves = values.flatMap(leavesOf).map(numberOf);
    if (name === "sum") return total(leaves);
    if (!leaves.length) return null;
    return name === "mean" ? over(total(leaves), decimal(leaves.length)) : FUNCTIONS[name](...leaves);
  }

  undeclared(name, index) {
    if (!isRow(index)) return this.variable(`${name}[${keyOf(index)}]`);
    if (!this.firstTables.has(name)) this.firstTables.set(name, index.table);
    return this.variable(`${name}[${find(asSet({ table: this.firstTables.get(name) }), { code: codeOf(index) }).key}]`);
  }

  lookUp(node, indices) {
    const { name } = node.target;
    const isKnown = name === undefined || name in indices || this.defined.has(name);
    const target = isKnown && this.value(node.target, indices);
    const step = (from, index) =>
      isRow(from) ? cellOf(from, index) : find(asSet(from), { key: keyOf(index), code: codeOf(index) }).value;
    const sets = node.indices
      .map((each) => this.value(each, indices))
      .map((each) => (isRow(each) ? each : asSet(each)));
    return memberwise(sets, (keys) => (isKnown ? keys.reduce(step, target) : this.undeclared(name, keys[0])));
  }

  value(node, indices) {
    const value = this.worked(node, (inner) => this.value(inner, indices), indices);
    if (leavesOf(value).includes(null)) this.outcome.hasUndefined = true;
    return value;
  }

  worked(node, of, indices) {
    switch (node.kind) {
      case "number":
        return typeof node.value === "number"
          ? decimal(node.value)
          : over(decimal(node.value.n), decimal(node.value.d));
      case "text":
        return node.text;
      case "infinity":
        return { cell: "" };
      case "name":
        if (node.name in indices) return indices[node.name];
        return this.defined.has(node.name) ? this.defined.get(node.name) : this.variable(node.name);
      case "group":
        return of(node.inner);
      case "sum":
        return node.terms.reduce((sum, term) => compute(term.sign < 0 ? minus : plus, sum, of(term.node)), ZERO);
      case "product":
        return node.factors.reduce(
          (product, factor) => compute(factor.operator === "/" ? over : times, product, of(factor.node)),
          of(node.first),
        );
      case "power":
        return compute(power, of(node.base), of(node.exponent));
      case "call":
        return this.call(node, indices);
      case "index":
        return this.lookUp(node, indices);
      case "field": {
        const target = of(node.target);
        return memberwise([isRow(target) ? target : asSet(target)], ([row]) => cellOf(row, node.heading));
      }
      case "range": {
        const [from, to] = [node.from, node.to].map((end) => numberOf(of(end)).near);
        return listOf(Array.from({ length: Math.max(0, to - from + 1) }, (_, at) => decimal(from + at)));
      }
      default:
        return listOf(
          node.items.flatMap((item) => (item.kind === "range" ? leavesOf(of(item)) : this.values(item, indices))),
        );
    }
  }

  definition({ label, value, clauses }) {
    for (const indices of this.turns(clauses, {})) {
      const keys = label.indices?.map((index) => this.value(index, indices)) ?? Object.values(indices);
      const member = this.value(value, indices);
      const known = this.defined.get(label.name) ?? { members: [] };
      this.defined.set(label.name, keys.length ? withMember(known, keys, member) : member);
    }
  }

  declaration({ type, labels, clauses }) {
    for (const { name, indices: nodes } of labels) {
      const isNew = nodes && !this.defined.has(name);
      for (const indices of this.turns(clauses, {})) {
        const sets = (nodes ?? [])
          .map((node) => this.value(node, indices))
          .map((set) => (isRow(set) ? [set] : leavesOf(asSet(set))));
        for (const keys of sets.reduce(
          (starts, set) => starts.flatMap((start) => set.map((key) => [...start, key])),
          [[]],
        )) {
          if (isNew) {
            const member = this.variable(`${name}[${keys.map(keyOf)}]`);
            this.defined.set(name, withMember(this.defined.get(name) ?? { members: [] }, keys, member));
          }
          const whole = this.value({ kind: "name", name }, {});
          const member = keys.reduce(
            (from, index) => find(from, { key: keyOf(index), code: codeOf(index) }).value,
            whole,
          );
          if (type !== "plain") for (const leaf of leavesOf(member)) this.outcome.variables.get(leaf.name).type = type;
        }
      }
    }
  }

  /** `smaller <= larger` on a line with no name, where one of them is a variable. */
  bound(smaller, larger) {
    const [subject, limit, side, tighter] = smaller.name
      ? [smaller, larger, "upper", Math.min]
      : [larger, smaller, "lower", Math.max];
    const variable = this.outcome.variables.get(subject.name);
    variable[side] = tighter(variable[side] ?? limit.near, limit.near);
  }

  /** Notes by how much each comparison holds, under its row's name. */
  row({ label, when, chains: [{ sides, signs }], clauses }) {
    for (const indices of this.turns(clauses, {})) {
      const { uses } = this;
      const isOn = !when || this.holds(when, indices);
      // A row that a variable switches off is still part of the model.
      if (!isOn && uses === this.uses) continue;
      const own = label?.indices?.map((index) => this.value(index, indices)) ?? Object.values(indices);
      const values = sides.map(({ node }) => this.value(node, indices));
      if (!isOn) continue;
      if (signs[0].text === "in") {
        const listed = [...new Set(leavesOf(values[1]).map((value) => numberOf(value).near + 0))];
        for (const { name } of leavesOf(values[0])) this.outcome.variables.get(name).values = listed;
        continue;
      }
      memberwise(values, (members, keys) => {
        const all = [...own.map(keyOf), ...keys];
        const name = all.length ? `${label?.name}[${all}]` : label?.name;
        for (const [at, { text }] of signs.entries()) {
          const pair = members.slice(at, at + 2);
          if (pair.some((member) => member?.cell === "")) continue;
          const [smaller, larger] = (text.startsWith(">") ? pair.reverse() : pair).map(numberOf);
          const slack = minus(larger, smaller);
          if (!label) this.bound(smaller, larger);
          else this.outcome.rows.push({ name, slack, isStrict: !text.endsWith("=") });
          if (text === "=") this.outcome.rows.push({ name, slack: negated(slack) });
        }
      });
    }
  }
}

/** The objective, each row's slack, each variable's bounds and type, and each member of a definition, by name. */
export function interpret(text, valueOfVariable) {
  const interpreter = new Interpreter(valueOfVariable);
  const { outcome, defined } = interpreter;
  const parser = Parser.open(text);
  for (let statement = parser.next(); statement; statement = parser.next()) {
    if (statement.kind === "table") defined.set(statement.label.name, { table: tableOf(statement.text) });
    else if (statement.kind === "objective") outcome.objective = numberOf(interpreter.value(statement.value, {}));
    else interpreter[statement.kind](statement);
  }
  const definitions = new Map();
  for (const [name, value] of defined)
    memberwise([value], ([member], keys) => definitions.set(keys.length ? `${name}[${keys}]` : name, member));
  return { ...outcome, definitions };
}

// The syntax tree of the text format. It knows no data: a name may turn out to be a number, a list, a table or a variable.

import type { Scalar } from "../../../expression/tree/scalar.ts";
import type { Tree } from "../../../expression/tree/tree.ts";
import type { Token } from "../../cursor.ts";

/** Offsets into the text. */
export interface Span {
  start: number;
  end: number;
}

interface Shapes {
  /** `35%` has the value 0.35. */
  number: { value: Scalar };
  text: { text: string };
  name: { name: string };
  /** `name` is its spelling, where that is a word, which a variable could have too. */
  infinity: { sign: number; name?: string };
  group: { inner: Syntax };
  /** Also a single term with a sign. */
  sum: { terms: { sign: number; node: Syntax }[] };
  /** `label` is what follows `as`. */
  product: { first: Syntax; factors: { operator: "*" | "/"; node: Syntax }[]; label?: Label };
  power: { base: Syntax; exponent: Syntax };
  /** The name is in lower case, and `|x|` is a call of abs. */
  call: { name: string; arguments: Syntax[] };
  /** `body for i in I if …`, in a call or a list. */
  each: { body: Syntax; clauses: Clause[] };
  /** `u[1][2]` is one node, as `u[1, 2]` is. */
  index: { target: Syntax; indices: Syntax[] };
  field: { target: Syntax; heading: string };
  list: { items: Syntax[]; braces: boolean };
  range: { from: Syntax; to: Syntax };
  /** The signs are `=`, `!=`, `<`, `<=`, `>`, `>=`, `in` and `not in`. */
  comparison: { operands: Syntax[]; signs: string[] };
  logic: { operator: "and" | "or" | "not"; operands: Syntax[] };
  /** A sum that was added up as it was read. Only a parser with a `Folder` makes these. */
  folded: { tree: Tree };
}

export type NodeOf<Kind extends keyof Shapes> = { kind: Kind } & Shapes[Kind] & Span;
export type Syntax = { [Kind in keyof Shapes]: NodeOf<Kind> }[keyof Shapes];

export interface Loop {
  kind: "for";
  index: string;
  set: Syntax;
}

export type Clause = Loop | { kind: "if"; condition: Syntax };

/** A name that is being given: `cap`, or `cap[i, j]`. */
export interface Label extends Span {
  name: string;
  indices?: Syntax[];
  line: number;
}

export interface ChainSide {
  node: Syntax;
  line: number;
}

/** What stands between two commas of a row: `sides[0] signs[0] sides[1] …`. A sign may be `in`. */
export interface Chain {
  sides: ChainSide[];
  signs: Token[];
}

interface StatementShapes {
  /** `text` is what stands between the opening line and `end`; it starts at the offset `textStart`. */
  table: { label: Label; text: string; textStart: number };
  definition: { label: Label; value: Syntax; clauses: Clause[] };
  declaration: { type: "integer" | "binary" | "plain"; labels: Label[]; clauses: Clause[] };
  objective: { sense: "min" | "max"; label?: Label; value: Syntax };
  /** `looseComma` closes the row's line, where the next line could carry a list of names on. */
  row: { label?: Label; when?: Syntax; chains: Chain[]; clauses: Clause[]; looseComma?: Span };
}

export type StatementOf<Kind extends keyof StatementShapes> = { kind: Kind } & StatementShapes[Kind] & Span;
export type Statement = { [Kind in keyof StatementShapes]: StatementOf<Kind> }[keyof StatementShapes];

/** The nodes directly inside one, but for those of its clauses. */
export function childrenOf(node: Syntax): Syntax[] {
  switch (node.kind) {
    case "group":
      return [node.inner];
    case "sum":
      return node.terms.map((term) => term.node);
    case "product":
      return [node.first, ...node.factors.map((factor) => factor.node), ...(node.label?.indices ?? [])];
    case "power":
      return [node.base, node.exponent];
    case "call":
      return node.arguments;
    case "each":
      return [node.body];
    case "index":
      return [node.target, ...node.indices];
    case "field":
      return [node.target];
    case "list":
      return node.items;
    case "range":
      return [node.from, node.to];
    case "comparison":
    case "logic":
      return node.operands;
    default:
      return [];
  }
}

/** The nodes directly inside a statement, but for those of its clauses. */
export function nodesOf(statement: Statement): Syntax[] {
  switch (statement.kind) {
    case "table":
      return [];
    case "declaration":
      return statement.labels.flatMap((label) => label.indices ?? []);
    case "row": {
      const { label, when, chains } = statement;
      const sides = chains.flatMap((chain) => chain.sides.map((side) => side.node));
      return [...(label?.indices ?? []), ...(when ? [when] : []), ...sides];
    }
    default:
      return [...(statement.label?.indices ?? []), statement.value];
  }
}

type NameVisitor = (name: string, at: Span, isIndexed: boolean) => void;

/** Visits each use of a name in the nodes and their clauses, but for the indices that clauses bring in. */
export function forEachFreeName(nodes: Syntax[], clauses: Clause[], visit: NameVisitor): void {
  const bound = new Set<string>();
  const visitFree: NameVisitor = clauses.length ? (name, ...rest) => bound.has(name) || visit(name, ...rest) : visit;
  const walk = (node: Syntax): void => {
    if (node.kind === "each") {
      forEachFreeName([node.body], node.clauses, visitFree);
    } else if (node.kind === "index" && node.target.kind === "name") {
      visitFree(node.target.name, node.target, true);
      node.indices.forEach(walk);
    } else if ((node.kind === "name" || node.kind === "infinity") && node.name !== undefined) {
      visitFree(node.name, node, false);
    } else childrenOf(node).forEach(walk);
  };
  for (const clause of clauses) {
    walk(clause.kind === "for" ? clause.set : clause.condition);
    if (clause.kind === "for") bound.add(clause.index);
  }
  nodes.forEach(walk);
}

export function freeNames(node: Syntax): Set<string> {
  const names = new Set<string>();
  forEachFreeName([node], [], (name) => names.add(name));
  return names;
}

export function ungrouped(node: Syntax): Syntax {
  return node.kind === "group" ? ungrouped(node.inner) : node;
}

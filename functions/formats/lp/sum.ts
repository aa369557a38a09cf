// The objective, or a row's left side: `3 x - y + 2 + [ x ^ 2 + 4 x * y ] / 2`.
import { exactProduct, exactSum } from "../../expression/exact.ts";
import { TOO_LARGE } from "../../expression/tree/builder.ts";
import { rounded, type Scalar } from "../../expression/tree/scalar.ts";
import { isFiniteTree, type Tree, TreeSum, withParts } from "../../expression/tree/tree.ts";
import { isSign, isSymbol, type Token } from "../cursor.ts";
import { Products } from "../products.ts";
import type { LpParser } from "./parser.ts";

/** The numbers of a file are doubles, and so are their sums. */
export const sumOf = (a: Scalar, b: Scalar): number => exactSum(rounded(a), rounded(b));

function takeTwo(parser: LpParser, what: string): void {
  if (parser.token.kind !== "number" || parser.token.value !== 2) parser.expected(what);
  parser.take();
}

/** What follows a product's first variable: `* y` or `^ 2`. */
function secondFactor(parser: LpParser, first: number): number {
  if (parser.takeSymbol("*")) return parser.variable();
  if (parser.takeSymbol("²")) return first;
  if (!parser.takeSymbol("^")) parser.expected("^ 2, or * and a variable (linear terms go outside the brackets)");
  takeTwo(parser, "2 (CPLEX LP has no other power)");
  return first;
}

/** Each product as two positions and a coefficient, in one flat list: a matrix may have a million. */
function readBracket(parser: LpParser): number[] {
  const entries: number[] = [];
  while (!parser.takeSymbol("]")) {
    if (entries.length && !isSign(parser.token)) parser.expected("+, - or ]");
    let value = parser.takeSigns();
    if (parser.token.kind === "number") {
      value *= parser.take().value;
      parser.takeSymbol("*");
    }
    const first = parser.variable();
    entries.push(first, secondFactor(parser, first), value);
    if (value) parser.builder.count(1);
  }
  return entries;
}

/** Adds `weight` times a bracket, with its `/ 2` if it has one. */
function addBracket(parser: LpParser, products: Products, weight: number): void {
  const opening = parser.take();
  const entries = readBracket(parser);
  const isHalved = parser.takeSymbol("/");
  if (isHalved) takeTwo(parser, "2 (the brackets are divided by nothing else)");
  else if (parser.within.section === "objective")
    parser.builder.warn(
      opening.line,
      "These quadratic terms count in full. If they are to be halved, add / 2 after ].",
    );
  for (let at = 0; at < entries.length; at += 3) {
    const value = exactProduct(entries[at + 2], weight) / (isHalved ? 2 : 1);
    if (!products.add(entries[at], entries[at + 1], value)) parser.fail(opening, TOO_LARGE);
  }
}

function refuseBareProduct(parser: LpParser, token: Token): void {
  if (isSymbol(token, "*") || isSymbol(token, "^") || isSymbol(token, "²"))
    parser.fail(token, "Write a number before its variable, and products and squares in brackets: 3 x + [ x * y ].");
}

/** Terms up to the first that has no sign before it. There may be none. */
export function readSum(parser: LpParser): Tree {
  const { builder, token: first } = parser;
  const sum = new TreeSum();
  let products: Products | undefined;
  do {
    const signed = isSign(parser.token);
    let value = parser.takeSigns();
    const number = parser.token.kind === "number" ? parser.take() : undefined;
    value *= number?.value ?? 1;
    const isMultiple = number && parser.takeSymbol("*");
    if (isSymbol(parser.token, "[")) {
      products ??= new Products();
      addBracket(parser, products, value);
    } else if (isMultiple || parser.atVariable()) {
      sum.addTerm(parser.variable(), value);
      if (value) builder.count(1);
    } else if (number) {
      sum.constant = sumOf(sum.constant, value);
      parser.doubts.noteConstant(number);
    } else if (signed) parser.expected("a number or a variable");
  } while (isSign(parser.token));
  refuseBareProduct(parser, parser.token);
  const linear = builder.merger.linear(sum.seal(), sumOf);
  if (!isFiniteTree(linear)) parser.fail(first, TOO_LARGE);
  return products ? withParts(linear, products.parts()) : linear;
}

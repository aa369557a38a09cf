// From the comparisons of one line to ranges, each of which becomes a row or bounds.

import { isConstant, Tree } from "../../../../expression/tree/tree.ts";
import { directionOf, type Token } from "../../../cursor.ts";
import type { Chain, Span, Syntax } from "../../syntax/tree.ts";
import type { Scope } from "../scope.ts";
import { hasVariables, type Value } from "../values.ts";

/** One side of a comparison, worked out. */
export interface Operand {
  value: Value;
  node: Syntax;
  line: number;
  /** Whether it is data alone. */
  isConstant: boolean;
}

export interface Comparison {
  sides: Operand[];
  signs: Token[];
}

const NO_COMPARISON =
  "This row compares nothing. Add <=, >= or = and a limit. To carry a row on to the next line, end the line with an operator.";

/** Whether a side is a name or a member, and nothing else. */
export function isReference(node: Syntax): boolean {
  // `inf` may be a variable's name, but not with a sign before it.
  if (node.kind === "infinity") return node.name?.length === node.end - node.start;
  return node.kind === "name" || node.kind === "index";
}

export const isData = (value: Value): boolean => (value instanceof Tree ? isConstant(value) : !hasVariables(value));

export function evaluateChain(scope: Scope, { sides, signs }: Chain): Comparison {
  const operands = sides.map(({ node, line }, at): Operand => {
    let value = signs[at - 1]?.text === "in" ? scope.data(node) : scope.evaluate(node);
    if (value instanceof Tree) value = scope.settled(value, node);
    return { value, node, line, isConstant: isData(value) };
  });
  return { sides: operands, signs };
}

const isListable = (side: Operand): boolean => isReference(side.node) && !side.isConstant;
const wayOf = (sign: Token): number => (sign.text === "in" ? 0 : directionOf(sign));

function isLoneName(chain: Comparison | undefined): boolean {
  return chain?.sides.length === 1 && isListable(chain.sides[0]);
}

/** `0 <= x`, which a list of further names may follow. */
function opensList({ sides, signs }: Comparison): boolean {
  return signs.length === 1 && wayOf(signs[0]) !== 0 && sides[0].isConstant && isListable(sides[1]);
}

export function checkLooseComma(scope: Scope, last: Comparison, comma: Span): void {
  if (opensList(last))
    scope.fail(comma, "This comma may end a row or carry a list of names on. Remove it, or join the two lines.");
}

/** `0 <= x, y <= 100 open` and `-z <= x, y <= z` are two comparisons, though they read like `0 <= x, y <= 100`. */
function warnOfSplitList(scope: Scope, first: Comparison, second?: Comparison): void {
  if (first.signs.length !== 1 || second?.signs.length !== 1) return;
  const [[from, one], [other, to]] = [first.sides, second.sides];
  const { node } = from;
  const terms = node.kind === "sum" ? node.terms : node.kind === "folded" ? node.tree.positions : undefined;
  const isOneTerm = node.kind === "product" || terms?.length === 1;
  if (!(from.isConstant ? !to.isConstant : isOneTerm) || !isListable(one) || !isListable(other)) return;
  if (wayOf(first.signs[0]) * wayOf(second.signs[0]) <= 0 || scope.spelling(one.node) === scope.spelling(other.node))
    return;
  const both = [first, second].map(({ sides }) =>
    scope.spelling({ start: sides[0].node.start, end: sides[1].node.end }),
  );
  scope.warn(
    node,
    () => `This is read as ${both.join(" and ")}. For both limits on both names, write a line for each name.`,
  );
}

/** Turns `0 <= x, y <= 1`, `0 <= x, y` and `x, y >= 0` into one chain for each name. */
export function spreadLists(scope: Scope, chains: Comparison[]): Comparison[] {
  const spread: Comparison[] = [];
  for (let at = 0; at < chains.length; ) {
    const chain = chains[at];
    warnOfSplitList(scope, chain, chains[at + 1]);
    const opening = opensList(chain) ? chain : undefined;
    if (!opening && !isLoneName(chain)) {
      if (!chain.signs.length) scope.fail(chain.sides[0].node, NO_COMPARISON);
      spread.push(chains[at++]);
      continue;
    }
    const names = [chain.sides[opening ? 1 : 0]];
    for (at++; isLoneName(chains[at]); at++) names.push(chains[at].sides[0]);

    const next: Comparison | undefined = chains[at];
    const followsName = next && isListable(next.sides[0]) && next.signs.length === 1;
    const closes =
      followsName && (!opening || (wayOf(next.signs[0]) === wayOf(opening.signs[0]) && next.sides[1].isConstant));
    if (closes) names.push(chains[at++].sides[0]);
    else if (!opening) scope.fail(names[0].node, NO_COMPARISON);
    else if (followsName && names.length > 1)
      scope.fail(names[1].node, "This name may belong to the comparison before it or after it. Use two lines.");
    if (closes && !next.sides[1].isConstant && !isListable(next.sides[1]))
      scope.fail(next.sides[1].node, "Compare a list of names with a number or one variable, or write a row for each.");

    for (const name of names)
      spread.push({
        sides: [...(opening ? [opening.sides[0]] : []), name, ...(closes ? [next.sides[1]] : [])],
        signs: [...(opening?.signs ?? []), ...(closes ? next.signs : [])],
      });
  }
  return spread;
}

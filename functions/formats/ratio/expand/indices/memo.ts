// What a loop works out again and again is kept for as long as all that it depends on stays the same.

import { isScalar } from "../../../../expression/tree/scalar.ts";
import { childrenOf, freeNames, type Syntax } from "../../syntax/tree.ts";
import type { Scope } from "../scope.ts";
import { type Value, Vector } from "../values.ts";

/**
 * The names on which something depends, and what they stood for when it was last worked out. Values never change, so
 * the same values give the same result. Within a statement, only an index and a growing definition take new ones.
 */
export class Inputs {
  readonly hasIndices: boolean;
  private readonly scope: Scope;
  private readonly names: string[];
  private values?: (Value | undefined)[];

  constructor(scope: Scope, names: Iterable<string>) {
    const isIndex = (name: string): boolean => scope.bound(name) !== undefined;
    this.scope = scope;
    this.names = [...names].filter((name) => isIndex(name) || name === scope.names.growing);
    this.hasIndices = this.names.some(isIndex);
  }

  private valueOf(name: string): Value | undefined {
    return this.scope.bound(name) ?? this.scope.names.defined.get(name);
  }

  /** Whether the names stand for what they did at the last call. */
  areUnchanged(): boolean {
    const { names, values } = this;
    if (values && names.every((name, at) => this.valueOf(name) === values[at])) return true;
    this.values = names.map((name) => this.valueOf(name));
    return false;
  }
}

/** Whether a ratio in it is named after the indices in force, which it does not mention. */
function takesLoopName(node: Syntax): boolean {
  return (
    (node.kind === "product" && node.label !== undefined && !node.label.indices) || childrenOf(node).some(takesLoopName)
  );
}

/** `sum(ads.spend)` is the same for every index of a loop around it, and is worked out once. */
export function remembered(scope: Scope, node: Syntax, workOut: () => Value): Value {
  const memo = scope.note(node, (): { inputs: Inputs; value?: Value } => {
    const names = takesLoopName(node) ? scope.bindings.map(({ name }) => name) : [];
    return { inputs: new Inputs(scope, [...freeNames(node), ...names]) };
  });
  if (memo.inputs.areUnchanged() && memo.value !== undefined) return memo.value;
  memo.value = undefined;
  const value = workOut();
  // Anything else would outlive the row whose memory it is counted in, with little chance of a second use.
  if (isScalar(value) || (value instanceof Vector && (scope.wantsData || !memo.inputs.hasIndices))) memo.value = value;
  return value;
}

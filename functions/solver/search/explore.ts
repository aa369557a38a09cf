import type { Steps } from "../base/steps.ts";
import { drop } from "./bounds.ts";
import { type Child, type Context, type Method, UNRESOLVED } from "./method.ts";
import { dequeue, enqueue } from "./queue.ts";
import { isPruned, type Node, type Obstacle, type Search } from "./search.ts";

/** Branch and bound: the one loop that every method runs in. */
export function* explore<Region, Relaxed>({ search, witness }: Context, method: Method<Region, Relaxed>): Steps {
  const follow = (nodes: Node<Region>[], what: string): void => {
    const misses = nodes.map(({ region }) => (witness ? method.missOf(region, witness) : 0));
    witness?.check(Math.min(...misses), what);
    witness?.adopt(nodes[misses.indexOf(Math.min(...misses))]);
  };
  if (search.phase === "fresh") {
    const roots = addChildren(search, { bound: -Infinity, depth: -1 }, yield* method.roots());
    if (roots) follow(roots, "the roots");
    search.phase = "exploring";
    yield "checkpoint";
  }
  for (let node = next<Region>(search); node; node = next(search)) {
    const relaxed = yield* method.relax(node);
    const shrunk = !isPruned(search, node) && (yield* method.tighten(node, relaxed));
    if (witness?.holds(node)) follow([node], "a tightening");
    const children = shrunk || isPruned(search, node) ? null : yield* method.branch(node, relaxed);
    if (drop(search, node)) search.current = null;
    else if (children) {
      const nodes = addChildren(search, node, Array.isArray(children) && !children.length ? UNRESOLVED : children);
      if (nodes && witness?.holds(node)) follow(nodes, "a branching");
    }
    if (search.current !== node) search.tally.nodes++;
    yield "checkpoint";
  }
}

function next<Region>(search: Search): Node<Region> | null {
  search.current ??= dequeue(search.open);
  while (search.current && drop(search, search.current)) search.current = dequeue(search.open);
  return search.current as Node<Region> | null;
}

/**
 * Replaces a node by its children, and returns them. One that cannot be branched on is kept as stuck, and never
 * dropped.
 */
function addChildren<Region>(
  search: Search,
  parent: Pick<Node, "bound" | "depth">,
  children: Child<Region>[] | Obstacle,
): Node<Region>[] | undefined {
  search.current = null;
  if (!Array.isArray(children)) {
    if (!search.stuck || parent.bound < search.stuck.bound) search.stuck = { ...children, bound: parent.bound };
    return undefined;
  }
  return children.map(({ region, priority = parent.bound, isNext }) => {
    const node = { bound: parent.bound, priority, depth: parent.depth + 1, region };
    if (isNext && !search.current) search.current = node;
    else enqueue(search.open, node);
    return node;
  });
}

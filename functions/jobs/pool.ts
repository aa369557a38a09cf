// A job's waiting nodes. Only the list of pages is in memory; a page is read when its turn comes.
import { type Node, toSnapshot, toSnapshots } from "../solver/index.ts";
import { drop } from "../solver/search/bounds.ts";
import { type JobState, load, type Page, pageKey } from "./state.ts";
import type { TextStore } from "./text-store.ts";

const PAGE_LENGTH = 2 ** 17;

/** Past this much text, better nodes on further pages are not worth the memory. */
const MOST_READ = 2 ** 21;

function inTurn(a: Node, b: Node): number {
  return a.priority === b.priority ? b.depth - a.depth : a.priority - b.priority;
}

export function totalOf(pages: Page[], field: "count" | "length"): number {
  return pages.reduce((sum, page) => sum + page[field], 0);
}

export class Pool {
  readonly #texts: TextStore;
  readonly #state: JobState;

  constructor(texts: TextStore, state: JobState) {
    this.#texts = texts;
    this.#state = state;
  }

  /** Stores nodes as one page, which is not among the waiting ones. */
  write(nodes: Node[], text: string = toSnapshot(nodes)): Page {
    const least = (field: "bound" | "priority"): number =>
      nodes.reduce((value, node) => Math.min(value, node[field]), Infinity);
    const id = this.#state.nextPage++;
    this.#texts.set(pageKey({ id }), text);
    return { id, count: nodes.length, length: text.length, bound: least("bound"), priority: least("priority") };
  }

  add(nodes: Node[]): void {
    for (const { items, text } of toSnapshots(this.#unpruned(nodes).sort(inTurn), PAGE_LENGTH))
      this.#state.pages.push(this.write(items, text));
  }

  /** Removes up to `count` of the nodes whose turn is next. */
  take(count: number): Node[] {
    const pages = this.#state.pages.sort((a, b) => (a.priority === b.priority ? b.id - a.id : a.priority - b.priority));
    let nodes: Node[] = [];
    for (let read = 0; pages.length && read < MOST_READ; ) {
      if (nodes.length >= count && nodes[count - 1].priority <= pages[0].priority) break;
      const page = pages.shift() as Page;
      nodes = nodes.concat(this.#unpruned(load<Node[]>(this.#texts, pageKey(page)))).sort(inTurn);
      this.#texts.delete(pageKey(page));
      read += page.length;
    }
    this.add(nodes.splice(count));
    return nodes;
  }

  /** Drops the pages that hold nothing worth finding, unread. */
  prune(): void {
    const kept = new Set(this.#unpruned(this.#state.pages));
    for (const page of this.#state.pages) if (!kept.has(page)) this.#texts.delete(pageKey(page));
    this.#state.pages = [...kept];
  }

  #unpruned<Item extends { bound: number }>(items: Item[]): Item[] {
    return items.filter((item) => !drop(this.#state.search, item));
  }
}

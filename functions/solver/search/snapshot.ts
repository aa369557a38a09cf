// Searches and nodes as text. A saved node is read by a later release, and a region that is misread gives a wrong
// bound. So whoever changes the shape or the meaning of a Node, a method's region or its survey raises the version,
// and adds a fixture with `npm run fixtures`. A search of an older version then begins again, as upgrade.ts says; for
// that, the other fields of a Search must keep their meaning.

export const SNAPSHOT_VERSION = 3;

/** A snapshot that this release cannot take up. */
class SnapshotVersionError extends Error {
  override readonly name: string = "SnapshotVersionError";
}

function survivesJson(value: unknown): boolean {
  return Number.isFinite(value) && !Object.is(value, -0);
}

/** JSON, in which an infinity is a number too large for a double. What would not come back unchanged is refused. */
function encode(data: unknown): string {
  if (data === null || typeof data === "string" || typeof data === "boolean" || survivesJson(data))
    return JSON.stringify(data);
  if (data === Infinity) return "1e999";
  if (data === -Infinity) return "-1e999";
  if (data === 0) return "-0";
  if (Array.isArray(data))
    return data.every(survivesJson) ? JSON.stringify(data) : `[${Array.from(data, encode).join(",")}]`;
  if (typeof data !== "object" || Object.getPrototypeOf(data) !== Object.prototype)
    throw new TypeError("A search must be plain data: no NaN, undefined element, typed array or class.");
  const members = Object.entries(data).filter(([, value]) => value !== undefined);
  return `{${members.map(([name, value]) => `${JSON.stringify(name)}:${encode(value)}`).join(",")}}`;
}

export function toSnapshot(data: unknown): string {
  return encode({ version: SNAPSHOT_VERSION, data });
}

/** Lists in snapshots of about `length` characters each, in order. An item that is longer has one to itself. */
export function toSnapshots<Item>(items: Item[], length: number): { items: Item[]; text: string }[] {
  const runs: { items: Item[]; texts: string[] }[] = [];
  let room = 0;
  for (const item of items) {
    const text = encode(item);
    if (text.length > room) {
      runs.push({ items: [], texts: [] });
      room = length;
    }
    runs[runs.length - 1].items.push(item);
    runs[runs.length - 1].texts.push(text);
    room -= text.length;
  }
  return runs.map((run) => ({ items: run.items, text: `{"version":${SNAPSHOT_VERSION},"data":[${run.texts}]}` }));
}

/** A snapshot of any version, for a caller that will not use its nodes. */
export function openSnapshot<Data>(text: string): { version: number; data: Data } {
  return JSON.parse(text);
}

export function fromSnapshot<Data>(text: string): Data {
  const { version, data } = openSnapshot<Data>(text);
  if (version !== SNAPSHOT_VERSION)
    throw new SnapshotVersionError(`A search of version ${version} was saved by another release of Ratiopt.`);
  return data;
}

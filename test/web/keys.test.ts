import { afterEach, expect, test, vi } from "vitest";
import earlier from "./fixtures/earlier-keys-1.json";
import released from "./fixtures/storage-1.json";

/** The records after a page that was loaded with `records` switches to `key`. */
async function switched(records: object, key: string) {
  const items = new Map(Object.entries(records).map(([name, value]) => [name, JSON.stringify(value)]));
  vi.stubGlobal("localStorage", { getItem: (name: string) => items.get(name) ?? null, setItem: items.set.bind(items) });
  vi.resetModules();
  (await import("../../web/storage/earlier-keys.ts")).switchWorkspace(key);
  const [keys, left] = ["keys", "earlierKeys"].map((name) => JSON.parse(items.get(`ratiopt.${name}`) ?? ""));
  return { keys, left: left.value.keys.map((each) => each.key) };
}

afterEach(() => vi.unstubAllGlobals());

const { workspace, api } = released["ratiopt.keys"].value;

test("a released key is kept when another is taken, in a record that a released page still reads", async () => {
  expect(await switched(released, "another")).toEqual({
    keys: { version: 1, value: { workspace: "another", api } },
    left: [workspace],
  });
});

test("the earlier keys of version 1 open, and switching loses none", async () => {
  expect((await switched(earlier, "third")).left).toEqual(["a-key-that-was-mistyped", workspace]);
  expect((await switched(earlier, workspace)).left).toEqual(["a-key-that-was-mistyped"]);
});

import { readFileSync } from "node:fs";
import { afterEach, expect, test, vi } from "vitest";

const VERSION_1 = JSON.parse(readFileSync(new URL("fixtures/storage-1.json", import.meta.url), "utf8"));
const VERSION_2 = JSON.parse(readFileSync(new URL("fixtures/storage-2.json", import.meta.url), "utf8"));
const VERSION_3 = JSON.parse(readFileSync(new URL("fixtures/storage-3.json", import.meta.url), "utf8"));

function areaOf(items: Map<string, string>, setItem?: () => void) {
  return {
    get length() {
      return items.size;
    },
    key: (position: number) => [...items.keys()][position],
    getItem: (key: string) => items.get(key) ?? null,
    setItem: setItem ?? items.set.bind(items),
    removeItem: items.delete.bind(items),
  };
}

const itemsOf = (records: Record<string, unknown>) =>
  new Map(
    Object.entries(records).map(([key, value]) => [key, typeof value === "string" ? value : JSON.stringify(value)]),
  );

/** The storage modules as a freshly loaded page has them. Given another page's items, it is a second tab. */
async function pageWith(records: Record<string, unknown> | Map<string, string>, setItem?: () => void, session = {}) {
  const items = records instanceof Map ? records : itemsOf(records);
  vi.stubGlobal("localStorage", areaOf(items, setItem));
  vi.stubGlobal("sessionStorage", areaOf(itemsOf(session), setItem));
  vi.resetModules();
  const lists = await import("../../web/storage/draft-list.ts");
  return {
    items,
    listed: () => lists.listedDrafts().map(({ draft }) => draft),
    ...lists,
    ...(await import("../../web/storage/draft.ts")),
    ...(await import("../../web/storage/timeline.ts")),
    ...(await import("../../web/storage/keeping.ts")),
    ...(await import("../../web/storage/keys.ts")),
    ...(await import("../../web/storage/recent.ts")),
    ...(await import("../../web/storage/stored.ts")),
  };
}

afterEach(() => vi.unstubAllGlobals());

test("what version 1 stored opens", async () => {
  const { draft, listed, workspaceKey, recent, withRecent, unwrap } = await pageWith(VERSION_1);
  expect(draft.current.value).toMatchObject({
    text: expect.stringContaining("maximize x/(y + 1)"),
    timeLimit: "2 min",
  });
  expect(listed()).toEqual(["draft", "displaced"].map((name) => ({ ...VERSION_1[`ratiopt.${name}`].value, data: [] })));
  expect(workspaceKey()).toBe("00112233445566778899aabbccddeeff");
  expect(withRecent([], recent.current.value, 1700000001000).map(({ id }) => id)).toEqual(["kept"]);
  expect(unwrap(VERSION_1["indexedDB ratiopt/files"], () => true)).toEqual({ text: "maximize x" });
});

test("a draft of version 1 gains an empty list of data, and is written as version 3", async () => {
  const { draft, items } = await pageWith(VERSION_1);
  draft.update({});
  const value = {
    id: expect.any(String),
    changedAt: 0,
    draft: { ...VERSION_1["ratiopt.draft"].value, data: [] },
    typing: null,
  };
  expect(JSON.parse(items.get("ratiopt.draft") ?? "")).toEqual({ version: 3, value });
});

test("what version 2 stored opens with its data, and each tab's work is listed once", async () => {
  const [open, displaced] = [VERSION_2["ratiopt.draft"].value, VERSION_2["ratiopt.displaced"].value];
  const own = { ...open, text: "minimize y" };
  const { draft, items } = await pageWith(VERSION_2, undefined, { "ratiopt.draft": { version: 2, value: own } });
  expect(draft.current.value).toEqual(own);
  const second = await pageWith(items);
  expect((await second.modelOf(second.draft.current.value)).data).toEqual({
    ads: { csv: "ad,sales\na,3\nb,4\n" },
    budget: 1200,
  });
  expect(second.listed()).toEqual([own, open, displaced]);
  expect(items.has("ratiopt.displaced")).toBe(false);
});

test("what version 3 stored opens, with its list and the cell that was being typed", async () => {
  const { draft, listedDrafts, takeLeftTyping } = await pageWith(VERSION_3);
  const [newer, older] = ["0123", "4567"].map((id) => VERSION_3[`ratiopt.drafts.${id}`].value);
  expect([draft.current.value, listedDrafts()]).toEqual([newer.draft, [newer, older]]);
  expect([takeLeftTyping("ads"), takeLeftTyping("ads")]).toEqual([newer.typing, undefined]);
});

test("a model's file keeps the tables, an example sets them aside, and a large one stays out of the record", async () => {
  const { draft, items, setEntry, openText, openModel, bringBack, modelOf } = await pageWith(VERSION_2);
  const large = { csv: `n\n${"1\n".repeat(50_000)}` };
  setEntry("ads", large);
  await vi.waitFor(() => expect(items.get("ratiopt.draft")).toContain("fileId"));
  expect(items.get("ratiopt.draft")?.length).toBeLessThan(1000);
  await openText("maximize x");
  await openModel({ text: "y".repeat(100_001) });
  expect(draft.current.value.data).toEqual([]);
  bringBack();
  expect(await modelOf(draft.current.value)).toEqual({ text: "maximize x", data: { ads: large, budget: 1200 } });
});

test("two tabs that carry one draft on leave two, and undo leaves no more", async () => {
  const first = await pageWith(VERSION_3);
  const second = await pageWith(first.items);
  first.editText("first", false, false);
  second.editText("second", false, false);
  second.editText("second, again", false, false);
  second.undo();
  expect(
    first
      .listed()
      .map(({ text }) => text)
      .sort(),
  ).toEqual(["first", "minimize y", "second"]);
});

test("the list keeps the fifty newest drafts, and leaves room for the keys", async () => {
  const { editText, listed, items } = await pageWith({});
  for (let count = 1; count <= 55; count++) editText(`model ${count}`, true, false);
  expect([listed().length, listed()[0].text, listed()[49].text]).toEqual([50, "model 55", "model 6"]);
  for (let count = 1; count <= 25; count++) editText(String(count).padEnd(99_000, "x"), true, false);
  expect([...items.values()].join().length).toBeLessThan(2.3e6);
});

test.each([["{"], ["null"], [{ version: 1, value: { text: 3 } }], [{ ...VERSION_1["ratiopt.draft"], version: 99 }]])(
  "a damaged or later record gives an empty draft, and is left as it is: %j",
  async (record) => {
    const { draft, items } = await pageWith({ "ratiopt.draft": record });
    expect(draft.current.value.text).toBe("");
    expect(items.get("ratiopt.draft")).toBe(typeof record === "string" ? record : JSON.stringify(record));
  },
);

test("a full storage costs the page neither its draft nor its key", async () => {
  const { draft, workspaceKey, isRefused } = await pageWith({}, () => {
    throw new Error("QuotaExceededError");
  });
  draft.update({ text: "maximize x", isEdited: true });
  expect([draft.current.value.text, isRefused.value]).toEqual(["maximize x", true]);
  const key = workspaceKey();
  expect(key).toMatch(/^[0-9a-f]{32}$/);
  expect(workspaceKey()).toBe(key);
});

test("typing that a large file and then an example displaced comes back", async () => {
  const { draft, openText, bringBack, modelOf } = await pageWith(VERSION_1);
  const large = "x".repeat(100_001);
  await openText(large);
  expect(draft.current.value).toMatchObject({ text: "", attachment: { bytes: 100_001 }, method: "kuno" });
  expect((await modelOf(draft.current.value)).text).toBe(large);
  await openText("maximize y");
  bringBack();
  expect(draft.current.value).toEqual({ ...VERSION_1["ratiopt.draft"].value, data: [] });
});

test("the browser's notes correct a lagging list, until the server has had time", async () => {
  const { recent, withRecent } = await pageWith(VERSION_1);
  const [{ at, solve }] = recent.current.value.saved;
  const older = { ...solve, id: "older", createdAt: "2020-01-01T00:00:00.000Z" };
  const listed = [{ ...solve, id: "gone" }, older];
  expect(withRecent(listed, recent.current.value, at)).toEqual([solve, older]);
  expect(withRecent(listed, recent.current.value, at + 3_600_000)).toEqual([older]);
  expect(withRecent([{ ...solve, state: "running" }], recent.current.value, at)).toEqual([solve]);
});

test("opening a listed draft keeps what was typed since", async () => {
  const { draft, listed, listedDrafts, openListed, editText } = await pageWith(VERSION_1);
  const [, displaced] = listedDrafts();
  editText("minimize y", false, true);
  openListed(displaced);
  expect([draft.current.value.fileName, listed()[0].text]).toEqual(["large.mps", "minimize y"]);
});

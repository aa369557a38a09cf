import { runInDurableObject } from "cloudflare:test";
import { env } from "cloudflare:workers";
import { describe, expect, onTestFinished, test, vi } from "vitest";
import { governorOf, jobOf } from "../../functions/jobs/bindings.ts";
import { DurableTextStore } from "../../functions/jobs/text-store.ts";
import { fromSnapshot, SNAPSHOT_VERSION, toSnapshot, toSnapshots } from "../../functions/solver/search/snapshot.ts";
import { api } from "../api/client.ts";
import records from "./fixtures/records-1.json";
import { STORES } from "./stores.ts";
import { BRANCHING, carryOn, deliver, ended, holdMessages, start, stateOf, until, workspace } from "./support.ts";

// Each fixture is the storage of jobs that were stopped halfway; fixtures/write.ts makes it.
const fixtures = import.meta.glob("./fixtures/search-*.json", { eager: true, import: "default" });
const withTexts = (id, use) =>
  runInDurableObject(jobOf(env, id), (_job, { storage }) => use(new DurableTextStore(storage)));

/** A stopped solve of the fixture's problem, whose job holds the fixture's search in place of its own. */
async function planted({ method, problem, shelf: texts }) {
  const { id } = await api.solve(problem, workspace, `?method=${method}&absoluteGap=1e-3&nodeLimit=1`);
  await withTexts(id, (stored) => {
    for (const [key, text] of Object.entries(texts)) stored.set(key, text.replace('"id":"simulated"', `"id":"${id}"`));
  });
  return id;
}

const shapeOf = (region) => Object.keys(region).sort();

const versions = Array.from({ length: SNAPSHOT_VERSION }, (_, position) => position + 1);

describe.each(versions)("of version %i", (version) => {
  test.each(fixtures[`./fixtures/search-${version}.json`])(
    "a saved search of $method goes on to the optimum",
    async (fixture) => {
      const { result } = await ended((await carryOn(await planted(fixture))).id);
      const warnings = version === SNAPSHOT_VERSION ? [] : [expect.stringContaining("began again")];
      expect(result).toMatchObject({ status: "optimal", warnings });
      expect(Math.abs(result.objective - fixture.optimum)).toBeLessThanOrEqual(1e-3);
    },
  );
});

test.each(fixtures[`./fixtures/search-${SNAPSHOT_VERSION}.json`])(
  "the nodes of $method have today's shape",
  async (fixture) => {
    const { id: today } = await api.solve(fixture.problem, workspace, `?method=${fixture.method}&nodeLimit=1`);
    const [node] = fromSnapshot(await withTexts(today, (texts) => texts.get("page:0")));
    const [saved] = fromSnapshot(Object.entries(fixture.shelf).find(([key]) => key.startsWith("page:"))[1]);
    expect(shapeOf(saved.region), "See functions/solver/snapshot.ts").toEqual(shapeOf(node.region));
  },
);

test("a search of a later version is started over rather than misread", async () => {
  const [fixture] = fixtures["./fixtures/search-1.json"];
  const state = fixture.shelf.state.replace('"version":1', `"version":${SNAPSHOT_VERSION + 1}`);
  const { result } = await carryOn(await planted({ ...fixture, shelf: { state } }));
  expect(result.warnings).toEqual([expect.stringContaining("started over")]);
});

test("a running job of a later version ends, and its link still opens", async () => {
  holdMessages();
  const { id, result } = await start(BRANCHING);
  await withTexts(id, (texts) => texts.set("state", `{"version":${SNAPSHOT_VERSION + 1}}`));
  expect((await ended(id)).result).toMatchObject({ stoppedBy: "cancelled", bound: result.bound });
});

test("a message of version 1 is worked on", async () => {
  const held = holdMessages();
  const { id } = await start(BRANCHING);
  await until(id, () => held.length > 0);
  await deliver({ ...records.message, job: id, page: held[0].page });
  expect((await stateOf(id)).leases.map(({ page }) => page.id)).not.toContain(held[0].page);
});

test("the governor's account of version 1 still counts", async () => {
  await runInDurableObject(governorOf(env), (governor, { storage }) => {
    storage.kv.put("account", records.account);
    const clock = vi.spyOn(Date, "now").mockReturnValue(Object.values(records.account.running)[0]);
    onTestFinished(() => clock.mockRestore());
    expect(governor.admit("next", { runningJobs: 1, dailyWork: 13 })).toMatchObject({ cap: "runningJobs" });
    expect(governor.admit("next", { runningJobs: 2, dailyWork: 12 })).toMatchObject({ cap: "dailyWork" });
  });
});

test("the governor's account of version 2 still counts each holder's share", async () => {
  const { governor: rows } = STORES["4d4641b"];
  const [holders] = Object.values(rows.account.holders);
  await runInDurableObject(governorOf(env), (governor, { storage }) => {
    for (const [key, value] of Object.entries(rows)) storage.kv.put(key, value);
    const clock = vi.spyOn(Date, "now").mockReturnValue(Object.values(rows.account.running)[0]);
    onTestFinished(() => clock.mockRestore());
    const admit = (caps) => governor.admit("next", { ...caps, share: 0.25 }, holders);
    expect(admit({ runningJobs: 4, dailyWork: 100 })).toMatchObject({ cap: "runningJobs", of: "workspace" });
    expect(admit({ runningJobs: 8, dailyWork: 0.3 })).toMatchObject({ cap: "dailyWork", of: "workspace" });
  });
});

test("a snapshot gives back exactly what it was given, or refuses it", () => {
  const names = JSON.parse('{"__proto__": 1, "1e999": "Infinity"}');
  const data = { bounds: [-Infinity, -0, 0.1 + 0.2, 5e-324, Infinity], names, nested: [[null, true]] };
  expect(fromSnapshot(toSnapshot(data))).toStrictEqual(data);
  for (const unsafe of [Number.NaN, [undefined], new Float64Array(1), new Map()])
    expect(() => toSnapshot({ unsafe })).toThrow("plain data");
  const items = [data, "x".repeat(500), 1, 2];
  expect(toSnapshots(items, 200).map(({ text }) => fromSnapshot(text))).toEqual([[data], [items[1]], [1, 2]]);
});

test("a text longer than a row is stored whole, and replaced whole", async () => {
  await withTexts("rows", (texts) => {
    for (const text of ["𝑥é".repeat(1_000_001), "x".repeat(900_000), "short"]) {
      texts.set("key", text);
      expect(texts.get("key") === text).toBe(true);
    }
    texts.delete("key");
    expect(texts.get("key")).toBeUndefined();
  });
});

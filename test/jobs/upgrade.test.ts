// What earlier releases left in KV and in their jobs.
import { env } from "cloudflare:workers";
import { describe, expect, test } from "vitest";
import { RECORD_VERSION } from "../../functions/store/records.ts";
import { api, clientOf, refusal } from "../api/client.ts";
import { MODEL } from "../api/problems.ts";
import { faultOf } from "../support/validator.ts";
import { carryOn, forgetSearch, headers, planterOf, read, STORES } from "./stores.ts";
import { deliver, ended } from "./support.ts";

const store = STORES["205e62d"];
const plant = planterOf(store);

test.each([
  ["finished", []],
  ["stopped", []],
  ["unchanged", [expect.stringContaining("could give such a model a wrong answer")]],
])("the %s solve of the first release opens whole", async (name, notices) => {
  const id = await plant(name);
  const { result, options, sizes, createdAt } = store.solves[name];
  const solve = await read(id);
  expect(solve).toMatchObject({
    id,
    options,
    sizes,
    createdAt,
    reading: "same",
    notice: notices[0] ?? null,
    hasData: false,
  });
  expect(solve.result).toMatchObject({ ...result, warnings: [...notices, ...result.warnings] });
  expect(solve.result.quantities).toEqual({});
});

describe.each(Object.entries(STORES))("a search of release %s", (_, { solves, entries, messages, jobs }) => {
  const plant = planterOf({ solves, entries, jobs });
  const { finished } = solves;
  const problem = JSON.parse(entries.find(({ key }) => key === `problem:${finished.id}`).value);

  /** Follows a solve to the optimum. It minimizes, so its objective may only fall. */
  async function expectNeverWorse(id, before) {
    const check = ({ result }) => {
      expect(result.objective).toBeLessThanOrEqual(before.objective + 1e-12);
      expect(
        faultOf(problem, result, { rivals: [Object.values(finished.result.solution)], ...finished.options }),
      ).toBeUndefined();
    };
    const solve = await ended(id, check);
    check(solve);
    expect([solve.result.status, solve.notice]).toEqual(["optimal", null]);
    expect(solve.result.stats.nodes).toBeGreaterThan(before.stats.nodes);
    for (const { work, bound } of solve.result.progress) if (work <= before.stats.work) expect(bound).toBeNull();
    return solve;
  }

  test("that is running goes on from its solution, whatever comes of the messages that were out", async () => {
    const id = await plant("running");
    const { result: before } = solves.running;
    expect(await read(id)).toMatchObject({ state: "running", result: { objective: before.objective, bound: null } });
    for (const message of messages) await deliver({ ...message, job: id });
    const { result } = await expectNeverWorse(id, before);
    expect(result.warnings).toEqual([expect.stringContaining("began again")]);
    expect(await env.SOLVES.get(`solve:${id}`, "json")).toMatchObject({
      version: RECORD_VERSION,
      state: "done",
      result,
    });
  });

  test("that has stopped is continued from its solution", async () => {
    const { result: before } = solves.stopped;
    const later = await carryOn(await plant("stopped"));
    expect(later.result).toMatchObject({ objective: before.objective, bound: null, solution: before.solution });
    await expectNeverWorse(later.id, before);
  });

  test("that is gone is continued from its result", async () => {
    const id = await plant("stopped");
    await forgetSearch(id);
    await expectNeverWorse((await carryOn(id)).id, solves.stopped.result);
  });

  test("whose verdict had not reached KV publishes it as it was", async () => {
    const search = (saved, state) => {
      Object.assign(saved, { phase: "finished", floor: saved.incumbent.value });
      Object.assign(state, { pages: [], leases: [], endedAt: Date.now() });
    };
    const id = await plant("running", { search });
    const { state, result } = await read(id);
    expect([state, result.status, result.objective]).toEqual(["done", "optimal", solves.running.result.objective]);
    expect(await env.SOLVES.get(`solve:${id}`, "json")).toMatchObject({ state: "done", solverVersion: 2 });
  });

  test.each([false, true])("neither shows a false bound nor proves by it (analysing: %s)", async (isAnalysing) => {
    // This bound closes the gap at the earlier incumbent, which is not the optimum.
    const wrong = solves.running.result.objective - 1e-9;
    const search = (saved, state) => {
      saved.options.absoluteGap = 1e-3;
      saved.floor = wrong;
      state.isAnalysing = isAnalysing;
      for (const page of [...state.pages, ...state.leases.map((lease) => lease.page)]) page.bound = wrong;
    };
    const later = await read(await plant("running", { search }));
    expect(later.result).toMatchObject({ status: "limit", bound: null });
    const { result } = await ended(later.id);
    expect(result.status).toBe("optimal");
    expect(result.objective).toBeLessThan(wrong);
    expect(result.bound).toBeLessThanOrEqual(finished.result.objective);
  });

  test("loses a solution that breaks a row", async () => {
    const search = ({ incumbent, progress }) => {
      Object.assign(incumbent, { value: 0, variables: incumbent.variables.map(() => 50) });
      progress.at(-1).objective = 0;
    };
    const { result } = await ended(await plant("running", { search }));
    expect(result).toMatchObject({
      status: "optimal",
      warnings: expect.arrayContaining([expect.stringContaining("dropped")]),
    });
    expect(faultOf(problem, result, finished.options)).toBeUndefined();
    expect(Math.abs(result.objective - finished.result.objective)).toBeLessThanOrEqual(0.01);
    expect(result.progress.map(({ objective }) => objective)).not.toContain(0);
  });
});

describe("a stored text that now reads differently", () => {
  const changedRow = (text) => text.replace('"upper":10', '"upper":11');
  const unreadable = (text) => text.replace('"min"', '"least"');

  test.each(["cancelling", "strict", "dated"])(
    "says so at the link of the %s solve, which is otherwise whole",
    async (name) => {
      const id = await plant(name);
      const { warnings, ...before } = store.solves[name].result;
      const { reading, result } = await read(id);
      expect(reading).toBe("changed");
      expect(result).toMatchObject({ ...before, warnings: [expect.stringContaining("differently"), ...warnings] });
      expect(await (await api.page(`/r/${id}`)).text()).toMatch(/og:description" content="Ratiopt now reads/);
    },
  );

  test("is continued without its old search", async () => {
    const { result } = await carryOn(await plant("stopped", { text: changedRow }), { nodeLimit: 1 });
    expect(result.warnings).toEqual([expect.stringMatching(/differently.*started over/)]);
    expect(result.stats.nodes).toBeLessThan(store.solves.stopped.result.stats.nodes);
  });

  test.each([
    ["changed", changedRow],
    ["refused", unreadable],
  ])("ends a running solve with its solution, once it is %s", async (reading, text) => {
    const { objective, stats } = store.solves.running.result;
    expect(await ended(await plant("running", { text }))).toMatchObject({
      reading,
      result: {
        status: "limit",
        objective,
        bound: null,
        stats,
        warnings: expect.arrayContaining([expect.stringContaining("another reading")]),
      },
    });
  });

  test("still opens, downloads and deletes once it is refused", async () => {
    const id = await plant("stopped", { text: unreadable });
    expect(await read(id)).toMatchObject({
      reading: "refused",
      result: { solution: store.solves.stopped.result.solution },
    });
    for (const part of ["problem", "solution.csv"]) expect((await api.call(`/solves/${id}/${part}`)).status).toBe(200);
    expect((await refusal(api.post(`/solves/${id}/continue`, {}, headers), 409)).detail).toContain("least");
    expect((await api.call(`/solves/${id}`, { method: "DELETE", headers })).status).toBe(204);
  });

  test("is told by its fingerprint in a later release, even where the solution shows nothing", async () => {
    const later = clientOf(undefined, { RELEASE: { id: "a later release" } });
    const readingAs = async (text) => {
      const { id } = await api.solve(`${MODEL}  x <= 5`);
      await env.SOLVES.put(`problem:${id}`, text, { metadata: { version: 2, length: text.length } });
      return (await later.get(`/solves/${id}`)).reading;
    };
    expect(await readingAs(`${MODEL.replace("budget: x + y", "spent: y + x")}  x <= 5.0`)).toBe("same");
    expect(await readingAs(`${MODEL}  x <= 5.000000000001`)).toBe("changed");
  });
});

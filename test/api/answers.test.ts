import { describe, expect, test } from "vitest";
import { cancel, ENDLESS, ended, start, workspace } from "../jobs/support.ts";
import { api, newWorkspace, refusal } from "./client.ts";

const MODEL = "budget = 4\nmaximize 3x + y\nsubject to\ncash: x + y <= budget\n0 <= x <= 3\ny >= 0";
const CONFLICT = "maximize x\nsubject to\nwant: 2x + 3y >= 40\nhave: x + y <= 10\nx, y >= 0";

describe.each([
  ["in a request", (body) => api.solve(body)],
  ["in the background", async (body) => ended((await start(body)).id)],
])("%s", (_where, solve) => {
  test("an optimum has its prices, also when it is read again", async () => {
    const { id, result } = await solve({ problem: MODEL, options: { proof: "duals" } });
    expect(result).toMatchObject({ proof: "duals", boundPrices: { x: 2 }, priceSide: "rising", sweep: null });
    expect(result.constraints).toEqual([{ name: "cash", value: 4, slack: 0, lower: null, upper: 4, price: 1 }]);
    expect((await api.get(`/solves/${id}`)).result).toEqual(result);
  });

  test("a conflict has its nearest limits", async () => {
    const { conflict, message } = (await solve(CONFLICT)).result;
    expect(conflict.nearest).toEqual([
      { name: "want", limit: 30 },
      { name: "have", limit: expect.closeTo(40 / 3, 9) },
    ]);
    expect(message).toContain("at most 30, not 40");
  });
});

describe("a sweep", () => {
  const objectives = ({ result }) => result.sweep.points.map(({ objective }) => objective);

  test("comes in the options or in the query, over the data, and is stored", async () => {
    const options = { sweep: { name: "budget", values: "0.5x..1x:2" } };
    const solve = await api.solve({ problem: MODEL, data: { budget: 10 }, options });
    expect([solve.result.objective, objectives(await api.get(`/solves/${solve.id}`))]).toEqual([16, [11, 16]]);
    expect(objectives(await api.solve(MODEL, {}, "?sweep=cash=1,2"))).toEqual([3, 6]);
    expect((await api.get("/status")).reservedBytes).toBe(0);
  });

  test("in the query gives way to one in the body, with a warning", async () => {
    const options = { sweep: { name: "cash", values: "1,2" } };
    const solve = await api.solve({ problem: MODEL, options }, {}, "?sweep=budget=5,6,7");
    expect([objectives(solve), solve.result.warnings]).toEqual([[3, 6], [expect.stringMatching(/sweep .* not used/)]]);
  });

  test("keeps to the time limit, though the clock stands still", async () => {
    const { result } = await api.solve(MODEL, {}, "?sweep=budget=1..9:500&timeLimit=0.05");
    expect([result.status, result.sweep.points[0].status, result.sweep.points[499].status]).toEqual([
      "optimal",
      "optimal",
      "limit",
    ]);
  });

  test("refuses alone a point whose model is too large", async () => {
    const model = "n = 2\nmaximize sum(x[i] for i in 1..n)\nsubject to\n0 <= x <= 1";
    const { sweep } = (await api.solve(model, {}, "?sweep=n=1e9,3")).result;
    expect(sweep.points).toMatchObject([{ status: "ill_posed" }, { status: "optimal", objective: 3 }]);
  });

  test.each([
    ["/solves?background=true&sweep=budget=1,2", 400, /does not run in the background/],
    ["/solves?sweep=budget", 400, /Write a name and its values/],
    ["/solves?sweep=budget=1,2&sweep=cash=1,2", 400, /Give this option once/],
    ["/check?sweep=cost=1,2", 400, /No single number, text or row/],
  ])("%s is refused", async (path, status, message) => {
    expect((await refusal(api.post(path, MODEL, newWorkspace()), status)).errors[0].message).toMatch(message);
  });

  test("that could not be stored is refused at once", async () => {
    const model = "top = 1\nmaximize sum(x[i] for i in 1..500)\nsubject to\n0 <= x <= top";
    expect((await refusal(api.post("/solves?sweep=top=1..2:1000", model), 413)).detail).toMatch(/the sweep would take/);
  });
});

describe("renaming", () => {
  const rename = (id, body, headers = workspace) =>
    api.call(`/solves/${id}`, { method: "PATCH", body: JSON.stringify(body), headers });
  const namesOf = async (id) => [
    (await api.get(`/solves/${id}`)).name,
    (await api.get("/solves", workspace)).solves.find((each) => each.id === id).name,
  ];

  test("changes the solve's name and its line of history, and nothing else", async () => {
    const solve = await api.solve(MODEL, workspace);
    expect(await (await rename(solve.id, { name: " <b>Plan B " })).json()).toEqual({ ...solve, name: "<b>Plan B" });
    expect(await namesOf(solve.id)).toEqual(["<b>Plan B", "<b>Plan B"]);
  });

  test("is for the workspace that may delete it", async () => {
    const [own, ownerless] = [await api.solve(MODEL, workspace, "?name=mine"), await api.solve(MODEL)];
    await refusal(rename(own.id, { name: "x" }, newWorkspace()), 403);
    await refusal(rename(own.id, { name: "x" }, {}), 403);
    await refusal(rename(ownerless.id, { name: "x" }), 403);
    await refusal(rename("nothing", { name: "x" }), 404);
    for (const body of [{}, { name: " " }, { name: 7 }, { name: "x".repeat(1001) }, { name: "x", state: "done" }, []])
      await refusal(rename(own.id, body), 400);
    expect(await namesOf(own.id)).toEqual(["mine", "mine"]);
  });

  test("outlasts the end of a running solve", async () => {
    const { id } = await start(ENDLESS);
    expect(await (await rename(id, { name: "Overnight" })).json()).toMatchObject({
      name: "Overnight",
      state: "running",
    });
    await cancel(id);
    expect(await namesOf(id)).toEqual(["Overnight", "Overnight"]);
  });
});

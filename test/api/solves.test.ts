import { describe, expect, test } from "vitest";
import { checkSchema } from "../../functions/api/schemas.ts";
import { read, WRITABLE_FORMATS } from "../../functions/formats/index.ts";
import { summarize } from "../../functions/model/summary.ts";
import { randomSource, times } from "../support/random.ts";
import { faultOf } from "../support/validator.ts";
import { api, newWorkspace, ORIGIN, refusal } from "./client.ts";
import { denseProblem, MODEL, PROBLEM } from "./problems.ts";

const textOf = async (path) => (await api.call(path)).text();

describe("solving", () => {
  test("answers 201 with a proved optimum, which its Location gives again", async () => {
    const response = await api.post("/solves", MODEL);
    const solve = await response.json();
    expect(response.status).toBe(201);
    expect(solve).toMatchObject({
      url: `${ORIGIN}/r/${solve.id}`,
      name: "Two plants",
      state: "done",
      saved: true,
      expiresAt: null,
      format: "ratio",
      sizes: { variables: 2, constraints: 1, ratios: 2 },
      options: { timeLimit: 10 },
      result: { status: "optimal", stats: { seconds: null } },
    });
    expect(solve.result.objective).toBeCloseTo(1.75, 6);
    expect(solve).not.toHaveProperty("owner");
    expect(await (await api.page(response.headers.get("Location"))).json()).toEqual(solve);
  });

  test("solves a knapsack of 14,000 items within a time limit of 1, by HiGHS's MILP solver", async () => {
    const { whole } = randomSource(1);
    const [weights, worths] = times(2, () => times(14_000, () => whole(1, 1000)));
    const problem = {
      sense: "max",
      variables: times(14_000, (j) => ({ name: `x${j}`, type: "binary" })),
      objective: { coefficients: worths },
      constraints: [{ coefficients: weights, upper: 2_000_000 }],
    };
    const { result } = await api.solve({ problem, options: { timeLimit: 1 } });
    expect([result.status, result.proof, faultOf(problem, result)]).toEqual(["optimal", "milp", undefined]);
  });

  const utf16 = (text) => new Uint16Array([0xfeff, ...Array.from(text, (character) => character.charCodeAt(0))]);
  test.each([
    ["a bare Problem", PROBLEM, 0.75],
    ["a Problem in a request", { problem: PROBLEM }, 0.75],
    ["text in a request", { options: { absoluteGap: 1e-7 }, problem: MODEL }, 1.75],
    ["JSON as text in a request", { problem: JSON.stringify(PROBLEM), options: null }, 0.75],
    ["a request without a content type", JSON.stringify({ problem: PROBLEM }, null, 2), 0.75],
    ["a request in UTF-16", utf16(JSON.stringify({ problem: MODEL })), 1.75],
  ])("takes %s", async (_, body, optimum) => {
    expect((await api.solve(body)).result.objective).toBeCloseTo(optimum, 6);
  });

  test("takes options from the query and from the body, which wins", async () => {
    const solve = await api.solve({ problem: MODEL, options: { timeLimit: 3 } }, {}, "?timeLimit=5&relativeGap=1e-4");
    expect(solve.options).toEqual({ timeLimit: 3, relativeGap: 1e-4 });
  });

  test.each(["name", "fileName"])("names a nameless problem by ?%s", async (parameter) => {
    expect((await api.solve({ ...PROBLEM, name: undefined }, {}, `?${parameter}=a.json`)).name).toBe("a.json");
    expect((await api.solve(PROBLEM, {}, `?${parameter}=a.json`)).name).toBe("One ratio");
  });

  test("reports an infeasible problem as a result, which has no solution to download", async () => {
    const { id, result } = await api.solve(`${MODEL}  demand: x + y >= 3`);
    expect(result.status).toBe("infeasible");
    await refusal(api.call(`/solves/${id}/solution.csv`), 409);
  });

  test("keeps to a time limit by counted work, so the result is the same every time", async () => {
    const request = { problem: denseProblem(12, 30, 60), options: { timeLimit: 0.02 } };
    const [first, second] = [await api.solve(request), await api.solve(request)];
    expect(first.result).toMatchObject({ status: "limit", stoppedBy: "time" });
    expect(second.result).toEqual(first.result);
  });

  test("puts the warnings of decoding and reading before the solver's", async () => {
    const text = "maximize x/(x + 1) + 0é\nsubject to\n x + é < 4\n 0 <= x, é <= 9";
    const { id, result } = await api.solve(Uint8Array.from(text, (character) => character.charCodeAt(0)));
    expect(result.warnings.slice(0, 2)).toEqual([expect.stringContaining("1252"), expect.stringContaining("Line 3")]);
    expect(await textOf(`/solves/${id}/problem`)).toBe(text);
  });

  test("keeps a variable named __proto__", async () => {
    const { id } = await api.solve("maximize __proto__/(__proto__ + 1)\nsubject to\n 0 <= __proto__ <= 3");
    expect(Object.entries((await api.get(`/solves/${id}`)).result.solution)).toEqual([["__proto__", 3]]);
    expect(await textOf(`/solves/${id}/solution.csv`)).toContain("__proto__,3");
    expect(await textOf(`/solves/${id}/problem?format=json`)).toContain('"__proto__": 1');
  });
});

describe("the stored problem", () => {
  test("comes as submitted, and never as something a browser would run", async () => {
    const text = `# <script>alert(1)</script>\r\n${MODEL}`;
    const { id } = await api.solve(text, { "Content-Type": "text/html" });
    const response = await api.call(`/solves/${id}/problem`);
    expect(await response.text()).toBe(text);
    expect(response.headers.get("Content-Type")).toBe("text/plain; charset=utf-8");
    expect(response.headers.get("X-Content-Type-Options")).toBe("nosniff");
    expect(response.headers.get("Content-Security-Policy")).toContain("sandbox");
  });

  test("is taken out of its request with its layout kept", async () => {
    const text = JSON.stringify({ ...PROBLEM, name: 'a "}", \\' }, null, 3);
    const { id } = await api.solve(`{ "problem" : ${text} ,\n"options": {} }\n`);
    const response = await api.call(`/solves/${id}/problem`);
    expect([response.headers.get("Content-Type"), await response.text()]).toEqual(["application/json", text]);
  });

  test.each(WRITABLE_FORMATS)("converts to %s with the objective that was solved", async (format) => {
    const objective = "maximize x + 2y";
    const solve = await api.solve({ problem: MODEL, options: { objective } });
    expect(solve.options.objective).toBe(objective);
    expect(solve.result.objective).toBeCloseTo(4, 6);
    expect(await textOf(`/solves/${solve.id}/problem`)).toBe(MODEL);

    const converted = await api.solve(
      await textOf(`/solves/${solve.id}/problem?format=${format}`),
      {},
      `?format=${format}`,
    );
    expect(converted.result.objective).toBeCloseTo(4, 6);
  });

  test("converts whole when it is sent in slices", async () => {
    const problem = denseProblem(1, 20, 1500);
    for (const variable of problem.variables) variable.name += "😀";
    const text = await textOf(`/solves/${(await api.solve(problem)).id}/problem?format=ratio`);
    expect(text.length).toBeGreaterThan(2 ** 19);
    expect(summarize(read(text).problem)).toEqual(summarize(problem));
    expect((await api.get("/status")).reservedBytes).toBe(0);
  });

  test("is refused in a format that cannot be written", async () => {
    const { errors } = await refusal(api.call(`/solves/${(await api.solve()).id}/problem?format=docx`), 400);
    expect(errors).toEqual([{ path: "format", message: expect.stringContaining("json") }]);
  });
});

describe("history", () => {
  test("pages through one workspace's solves, newest first", async () => {
    const workspace = newWorkspace();
    for (const name of "abcde") {
      await api.solve({ ...PROBLEM, name }, workspace);
      await scheduler.wait(2);
    }
    await api.solve(PROBLEM, newWorkspace());
    await api.solve(PROBLEM);

    const first = await api.get("/solves?limit=3", workspace);
    const second = await api.get(`/solves?limit=3&cursor=${encodeURIComponent(first.cursor)}`, workspace);
    expect([first, second].map(({ solves }) => solves.map(({ name }) => name).join(""))).toEqual(["edc", "ba"]);
    expect(second.cursor).toBeNull();
    const [{ id, createdAt }] = first.solves;
    const url = `${ORIGIN}/r/${id}`;
    expect(first.solves[0]).toEqual({
      id,
      url,
      name: "e",
      createdAt,
      state: "done",
      status: "optimal",
      objective: 0.75,
    });

    const stranger = await api.get(`/solves?cursor=${encodeURIComponent(first.cursor)}`, newWorkspace());
    expect(stranger.solves).toEqual([]);
  });

  test.each(["0", "101", "ten", "1.5"])("refuses limit=%s", async (limit) => {
    const { errors } = await refusal(api.call(`/solves?limit=${limit}`, { headers: newWorkspace() }), 400);
    expect(errors[0]).toEqual({ path: "limit", message: "Give a whole number from 1 to 100." });
  });

  test("lets only its workspace delete a solve, which is then gone everywhere", async () => {
    const workspace = newWorkspace();
    const { id } = await api.solve(MODEL, workspace);
    const remove = (target, headers) => api.call(`/solves/${target}`, { method: "DELETE", headers });
    await refusal(remove(id, newWorkspace()), 403);
    await refusal(remove(id), 403);
    await refusal(remove((await api.solve()).id), 403);

    expect((await remove(id, workspace)).status).toBe(204);
    for (const part of ["", "/problem", "/solution.csv"]) await refusal(api.call(`/solves/${id}${part}`), 404);
    await refusal(remove(id, workspace), 404);
    expect(await api.get("/solves", workspace)).toEqual({ solves: [], cursor: null });
  });
});

test("a check gives sizes and warnings, or the errors that a solve would", async () => {
  const check = checkSchema.parse(await (await api.post("/check", `${MODEL} x + typo <= 9`)).json());
  expect(check).toMatchObject({ name: "Two plants", format: "ratio", sizes: { variables: 3, constraints: 2 } });
  expect(check.warnings.join()).toContain("typo");
  expect((await refusal(api.post("/check", "maximize x^y"), 400)).errors[0].line).toBe(1);
});

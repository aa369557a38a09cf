// The page's side of a background solve. The routes are played by the test, so that each state is met in turn.
import { expect } from "vitest";
import type { Solve } from "../../functions/api/schemas.ts";
import { button, card, editorOf, newPage, post, pressSolve, test, textOf, visit } from "./support/dashboard.ts";
import { PLANTS, tangled } from "./support/problems.ts";

function running(solve: Solve, objective: number, bound: number): Solve {
  const progress = [
    { work: 1, objective: 1, bound: 9 },
    { work: 2, objective, bound },
  ];
  const result = {
    ...solve.result,
    status: "limit" as const,
    stoppedBy: null,
    objective,
    bound,
    gap: bound - objective,
    progress,
  };
  return { ...solve, state: "running", result };
}

test("a long time limit goes to the background, is shown live, and can be cancelled", async () => {
  let current = running(await post(PLANTS), 2, 8);
  const page = await visit("/");
  const queries: string[] = [];
  await page.route("**/api/v1/solves?*", (route) => {
    queries.push(new URL(route.request().url()).search);
    return route.fulfill({ status: 202, json: current });
  });
  await page.route(`**/api/v1/solves/${current.id}`, (route) => route.fulfill({ json: current }));
  await page.route(`**/api/v1/solves/${current.id}/cancel`, (route) => {
    current = { ...current, state: "done", result: { ...current.result, stoppedBy: "cancelled" } };
    return route.fulfill({ json: current });
  });

  await editorOf(page).fill(PLANTS);
  await button(page, "Options").click();
  await page.getByLabel("Time limit").fill("2 min");
  await pressSolve(page);
  expect(queries).toEqual(["?timeLimit=120&background=true"]);
  const verdict = page.locator(".verdict");
  await textOf(verdict).toMatch(/Still searching[\s\S]*better than 8,/);
  await card(page, "Best value and bound").locator("canvas").waitFor();

  current = running(current, 3, 5);
  await textOf(verdict).toContain("better than 5,");
  await button(page, "Cancel").click();
  await textOf(verdict).toMatch(/was cancelled[\s\S]*better than 5,[\s\S]*Keep going/);
});

test("a solve that hit its limit is carried on as a new one", async () => {
  const [stopped, finished] = [await post(tangled(), { nodeLimit: 1 }), await post(PLANTS)];
  const page = await newPage();
  const bodies: unknown[] = [];
  await page.route(`**/api/v1/solves/${stopped.id}/continue`, (route) => {
    bodies.push(route.request().postDataJSON());
    return route.fulfill({ status: 202, json: running(finished, 2, 8) });
  });
  await page.goto(stopped.url);
  await page.getByLabel("for up to").selectOption("5 minutes");
  await button(page, "Keep going").click();
  await textOf(page.locator(".verdict")).toContain("Proved globally optimal");
  expect(page.url()).toBe(finished.url);
  expect(bodies).toEqual([{ options: { timeLimit: 300 } }]);
});

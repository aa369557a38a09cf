import { expect } from "vitest";
import { denseProblem } from "../api/problems.ts";
import {
  button,
  card,
  editorOf,
  newPage,
  post,
  pressSolve,
  test,
  textOf,
  visit,
  workspaceOf,
} from "./support/dashboard.ts";
import { tangled } from "./support/problems.ts";

test("a long time limit goes to the background, is shown live, and can be cancelled", async () => {
  const page = await visit("/");
  await editorOf(page).fill(JSON.stringify(denseProblem(25, 10, 20)));
  await button(page, "Options").click();
  await page.getByLabel("Time limit").fill("2 min");
  const [answer] = await Promise.all([page.waitForResponse("**/api/v1/solves?*"), pressSolve(page)]);
  expect([answer.status(), new URL(answer.url()).search]).toEqual([202, "?timeLimit=120&background=true"]);

  const verdict = page.locator(".verdict");
  await textOf(verdict).toMatch(/Still searching[\s\S]*better than/);
  await card(page, "Best value and bound").locator("canvas").waitFor();
  await textOf(verdict).not.toBe(await verdict.innerText());
  await button(page, "Cancel").click();
  await textOf(verdict).toMatch(/was cancelled[\s\S]*better than[\s\S]*Keep going/);
});

test("a solve that hit its limit is carried on as a new one", async () => {
  const page = await newPage();
  const stopped = await post(tangled(), { nodeLimit: 1, relativeGap: 1e-3 }, await workspaceOf(page));
  await page.goto(stopped.url);
  await page.getByLabel("for up to").selectOption("5 minutes");
  const [answer] = await Promise.all([page.waitForResponse("**/continue"), button(page, "Keep going").click()]);
  const { url, options, result } = await answer.json();
  expect(options).toEqual({ relativeGap: 1e-3, timeLimit: 300, parallelism: 4 });
  expect(result.stats).toEqual(stopped.result.stats);
  await textOf(page.locator(".verdict")).toContain("Proved globally optimal");
  expect(page.url()).toBe(url);
});

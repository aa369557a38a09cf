import type { Locator, Page } from "playwright-core";
import { expect } from "vitest";
import earlier from "../web/fixtures/earlier-keys-1.json";
import { audit } from "./support/audit.ts";
import { button, editorOf, newPage, post, test, textOf, visit, workspaceOf } from "./support/dashboard.ts";
import { INFEASIBLE, PLANTS, tangled } from "./support/problems.ts";

test("the editor passes axe and fits the screen", async () => {
  const page = await visit("/");
  await page.locator('.live-answer[data-current="true"]').waitFor();
  await audit(page, "editor-first");
  await button(page, "Clear").click();
  await audit(page, "editor-empty");
  await editorOf(page).fill(`${PLANTS}\n  x + typo <= 9`);
  await page.locator(".preview .notice").waitFor();
  await page.keyboard.type("\nx^y <= 1");
  await button(page, "Options").click();
  await page.getByLabel("Relative gap").fill("tight");
  await page.locator(".cm-lintRange-error").waitFor();
  await audit(page, "editor-mistakes");
});

test("results, the history and the comparison pass axe and fit the screen", async () => {
  const page = await newPage();
  const workspace = await workspaceOf(page);
  const solves = [
    await post(PLANTS, {}, workspace),
    await post(INFEASIBLE, {}, workspace),
    await post(tangled(), { nodeLimit: 5 }, workspace),
  ];
  for (const { url, result } of solves) {
    await page.goto(url);
    await page.locator(".problem").waitFor();
    await audit(page, `result-${result.status}`);
  }
  await page.goto(`/compare/${solves[0].id}/${solves[2].id}`);
  await page.locator("canvas").waitFor();
  await audit(page, "side-by-side");
  await page.evaluate(
    (record) => localStorage.setItem("ratiopt.earlierKeys", record),
    JSON.stringify(earlier["ratiopt.earlierKeys"]),
  );
  await page.goto("/history");
  await page.locator("tbody").waitFor();
  await audit(page, "history");
  await button(page, "Delete Tangled").click();
  await audit(page, "history-dialog");
});

test("the reference, the manual and a wrong address pass axe and fit the screen", async () => {
  const page = await visit("/reference");
  await page.locator(".reference").waitFor();
  await audit(page, "reference");
  await page.goto("/manual");
  await page.locator(".prose").waitFor();
  await audit(page, "manual");
  await page.goto("/nowhere");
  await page.getByText("Page not found").waitFor();
  await audit(page, "not-found");
});

async function tabTo(page: Page, target: Locator, key = "Tab"): Promise<void> {
  await target.waitFor();
  for (let presses = 0; presses < 60; presses++) {
    if (await target.evaluate((element) => element.matches(":focus"))) return;
    await page.keyboard.press(key);
  }
  throw new Error(`The keyboard never reaches ${target}`);
}

test("the keyboard alone writes, solves, reads, deletes and looks things up", async () => {
  const page = await visit("/");
  const press = async (target: Locator, key?: string): Promise<void> => {
    await tabTo(page, target, key);
    await page.keyboard.press("Enter");
  };
  await tabTo(page, editorOf(page));
  await page.keyboard.press("ControlOrMeta+A");
  await page.keyboard.insertText(PLANTS);
  await press(button(page, "Solve"));
  await press(button(page, "As written"));
  await textOf(page.locator(".listing")).toContain("budget: x + 2y <= 6");

  await press(page.getByRole("link", { name: "History" }), "Shift+Tab");
  const remove = page.getByRole("button", { name: /^Delete ./ });
  await press(remove);
  await page.getByRole("dialog").waitFor();
  await page.keyboard.press("Escape");
  await expect.poll(() => remove.evaluate((element) => element.matches(":focus"))).toBe(true);
  await page.keyboard.press("Enter");
  await press(button(page.getByRole("dialog"), "Delete"));
  await page.getByText("Nothing here yet").waitFor();

  await press(page.getByRole("link", { name: "API", exact: true }), "Shift+Tab");
  await press(page.getByRole("link", { name: "POST /check" }));
  await expect.poll(() => page.evaluate(() => scrollY)).toBeGreaterThan(0);
});

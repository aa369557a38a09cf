import { readdirSync } from "node:fs";
import type { Page } from "playwright-core";
import { expect, onTestFinished } from "vitest";
import { startServer } from "../support/server.ts";
import {
  button,
  card,
  copiedBy,
  editorOf,
  editorText,
  newPage,
  origin,
  post,
  pressSolve,
  test,
  textOf,
  visit,
  workspaceOf,
} from "./support/dashboard.ts";
import { INFEASIBLE, PLANTS } from "./support/problems.ts";

const namesOn = (page: Page) => expect.poll(() => page.locator("tbody th").allInnerTexts());

function upTo(name: string, upper: number) {
  return { name, sense: "max", variables: [{ name: "x", lower: 0, upper }], objective: { coefficients: [1] } };
}

test("the history pages, filters across its pages, and sets two runs side by side", async () => {
  const page = await newPage();
  const workspace = await workspaceOf(page);
  await post(INFEASIBLE, {}, workspace);
  for (let run = 1; run <= 22; run++) await post(upTo(`Run ${run}`, run), {}, workspace);
  // Small pages from the server make the filter follow its cursor.
  await page.route("**/api/v1/solves?*", (route) =>
    route.continue({
      url: route
        .request()
        .url()
        .replace(/limit=\d+/, "limit=7"),
    }),
  );
  await page.reload();

  await namesOn(page).toEqual(Array.from({ length: 20 }, (_, position) => `Run ${22 - position}`));
  await page.getByLabel("Filter by status").selectOption("Infeasible");
  await namesOn(page).toEqual(["Untitled problem"]);
  await page.getByLabel("Filter by status").selectOption("Any status");
  await button(page, "Older").click();
  await namesOn(page).toEqual(["Run 2", "Run 1", "Untitled problem"]);
  await page.getByLabel("Filter by name").fill("run 2");
  await namesOn(page).toEqual(["Run 22", "Run 21", "Run 20", "Run 2"]);

  await page.getByLabel("Select Run 2", { exact: true }).check();
  await page.getByLabel("Select Run 21").check();
  await button(page, "Side by side").click();
  await textOf(card(page, "Results")).toMatch(/A: Run 2\s+B: Run 21[\s\S]*Objective\s+2\s+21/);
  await textOf(card(page, "Variables").locator("tbody")).toMatch(/^x\s+2\s+21\s+\+19$/);
});

test("a new solve is listed while the server's list lags, and deleting it takes a confirmation", async () => {
  const page = await visit("/");
  await editorOf(page).fill(JSON.stringify(upTo("Fresh", 1)));
  await pressSolve(page);
  const address = page.url().replace("/r/", "/api/v1/solves/");
  await page.route("**/api/v1/solves?*", (route) => route.fulfill({ json: { solves: [], cursor: null } }));
  await page.goto("/history");
  await namesOn(page).toEqual(["Fresh"]);

  await button(page, "Delete Fresh").click();
  await button(page.getByRole("dialog"), "Cancel").click();
  expect((await fetch(address)).status).toBe(200);
  await button(page, "Delete Fresh").click();
  await button(page.getByRole("dialog"), "Delete").click();
  await page.getByText("Nothing here yet").waitFor();
  expect((await fetch(address)).status).toBe(404);
});

test("the workspace key carries a history to another browser", async () => {
  const workspace = await workspaceOf(await newPage());
  await post(upTo("Mine", 1), {}, workspace);
  const other = await visit("/history");
  await other.getByText("Nothing here yet").waitFor();
  await button(other, "Use another key").click();
  await other.getByRole("textbox", { name: "Workspace key" }).fill(` ${workspace} `);
  await button(other, "Use this key").click();
  await namesOn(other).toEqual(["Mine"]);
});

test("a private deployment asks for its API key once, and its links need none", async () => {
  const server = await startServer({ vars: { API_KEYS: "the-key-of-this-test" } });
  onTestFinished(server.stop);
  const page = await visit("/", { baseURL: server.url, expectedFailures: /401/ });
  await editorOf(page).fill(PLANTS);
  await button(page, "Solve").click();
  await button(page.getByRole("dialog"), "Cancel").click();
  await textOf(page.getByRole("alert")).toContain("needs an API key");
  expect(await editorText(page)).toBe(PLANTS);

  await button(page, "Solve").click();
  await page.getByLabel("API key").fill("a-wrong-key");
  await button(page, "Continue").click();
  await textOf(page.getByRole("dialog")).toContain("refused that key");
  await page.getByLabel("API key").fill("the-key-of-this-test");
  await button(page, "Continue").click();
  const command = await copiedBy(page, "Copy as curl");
  expect(command).toContain("$RATIOPT_API_KEY");
  expect(command).not.toContain("the-key-of-this-test");

  const reader = await visit(page.url(), { baseURL: server.url });
  await textOf(reader.locator(".verdict")).toContain("Proved globally optimal");
  expect(await copiedBy(reader, "Copy as curl")).toBe(command);
  await textOf(reader.locator(".sharing")).toContain("set RATIOPT_API_KEY to");
  await page.goto("/history");
  await namesOn(page).toHaveLength(1);
});

test("the reference shows every operation of the OpenAPI document, and its links lead somewhere", async () => {
  const { paths } = await (await fetch(`${origin}/api/v1/openapi.json`)).json();
  const operations = Object.values<object>(paths).flatMap(Object.values);
  const page = await visit("/reference");
  await expect
    .poll(() => page.locator("section[id] h2").allInnerTexts())
    .toEqual(operations.map(({ summary }) => summary));
  await textOf(page.locator("#schema-Result")).toContain("stats.lpSolves");
  const dangling = await page.evaluate(() =>
    [...document.querySelectorAll<HTMLAnchorElement>('a[href^="#"]')]
      .map(({ hash }) => hash)
      .filter((hash) => !document.querySelector(hash)),
  );
  expect(dangling).toEqual([]);
});

test("a changed copy is renamed, and side by side says what changed", async () => {
  const page = await newPage();
  const workspace = await workspaceOf(page);
  const [first, second] = [
    await post(PLANTS, {}, workspace),
    await post(PLANTS.replace("<= 6", "<= 4"), {}, workspace),
  ];
  await page.goto(second.url);
  await button(page, "Rename Two plants").click();
  await page.getByRole("textbox").fill("Lean <year>");
  await page.keyboard.press("Enter");
  await textOf(page.locator("h1")).toBe("Lean <year>");
  await page.getByRole("link", { name: "History" }).click();
  await page.getByRole("link", { name: "Lean <year>" }).waitFor();

  await page.goto(`/compare/${first.id}/${second.id}`);
  await textOf(page.locator("main")).toMatch(/goes from 4\.3333333 to [\s\S]*y 3 → [\s\S]*B: Lean <year>/);
  await expect
    .poll(() => page.locator("del, ins").allTextContents())
    .toEqual(["  budget: x + 2y <= 6", "  budget: x + 2y <= 4"]);
});

test("the manual's pages all show, their links lead somewhere, and a model opens in the editor", async () => {
  const page = await visit("/manual");
  const contents = page.locator(".manual-contents a");
  await contents.first().waitFor();
  const [places, links] = [new Set<string>(), new Set<string>()];
  for (const link of await contents.all()) {
    await link.click();
    await link.and(page.locator("[aria-current]")).waitFor();
    await page.locator(".prose h1").waitFor();
    places.add(page.url());
    for (const id of await page.locator(".prose [id]").evaluateAll((all) => all.map(({ id }) => id)))
      places.add(`${page.url()}#${id}`);
    for (const href of await page
      .locator(".prose a")
      .evaluateAll((all: HTMLAnchorElement[]) => all.map(({ href }) => href)))
      links.add(href);
  }
  expect(await contents.count()).toBe(
    readdirSync(new URL("../../docs", import.meta.url)).filter((name) => name.endsWith(".md")).length,
  );
  expect([...links].filter((href) => href.startsWith(`${origin}/`) && !places.has(href))).toEqual([]);

  await page.getByRole("navigation").getByRole("link", { name: "Cookbook" }).click();
  await page.getByRole("heading", { name: "Cookbook" }).waitFor();
  await button(page, "Open in the editor").first().click();
  await textOf(page.locator(".live-status")).toBe("Optimal");
});

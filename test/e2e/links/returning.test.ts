// The history and the manual, for someone who makes slips, uses two browsers and goes back.
import type { Page } from "playwright-core";
import { expect } from "vitest";
import { audit } from "../support/audit.ts";
import { button, card, newPage, origin, post, test, textOf, visit, workspaceOf } from "../support/dashboard.ts";
import { ads, PLANTS, rangeOf } from "../support/problems.ts";

const namesOn = (page: Page) => expect.poll(() => page.locator("tbody th").allInnerTexts());
const scrolledOf = (page: Page) => page.evaluate(() => Math.round(scrollY));
const named = (name: string) => PLANTS.replace("Two plants", name);

async function rename(page: Page, from: string | RegExp, change: (name: string) => string): Promise<void> {
  await page.getByRole("button", { name: from }).click();
  const field = page.getByRole("dialog").getByRole("textbox");
  await field.fill(change(await field.inputValue()));
  await page.keyboard.press("Enter");
  await field.waitFor({ state: "detached" });
}

test("a mistyped key is questioned, and the real one is kept even if it is taken", async () => {
  const page = await newPage();
  const workspace = await workspaceOf(page);
  await post(PLANTS, {}, workspace);
  await button(page, "Use another key").click();
  await page.getByRole("textbox", { name: "Workspace key" }).fill(workspace.slice(1));
  await button(page, "Use this key").click();
  await textOf(page.getByRole("dialog")).toContain("No solve is listed under this key");
  await button(page, "Use it anyway").click();
  await page.reload();
  await page.getByText("Nothing here yet").waitFor();
  await page.getByRole("button", { name: /^Switch back/ }).click();
  await namesOn(page).toEqual(["Two plants"]);
});

test("the history renames a long name whole, and follows another browser's changes", async () => {
  const page = await newPage({ expectedFailures: /404/ });
  const workspace = await workspaceOf(page);
  const long = "Spring campaign ".repeat(12).trim();
  const [first, second] = [await post(named(long), {}, workspace), await post(named("Second"), {}, workspace)];
  await page.reload();
  await rename(page, /^Rename Spring/, (name) => `${name} 2`);
  await rename(page, "Rename Second", () => "Mine");
  await namesOn(page).toEqual(["Mine", `${long} 2`]);

  const elsewhere = ({ id }: { id: string }, method: string, body?: string) =>
    fetch(`${origin}/api/v1/solves/${id}`, { method, body, headers: { "X-Workspace-Key": workspace } });
  expect((await elsewhere(first, "DELETE")).status).toBe(204);
  expect((await elsewhere(second, "PATCH", '{"name": "Theirs"}')).status).toBe(200);
  await page.evaluate(() => dispatchEvent(new Event("focus")));
  await namesOn(page).toEqual(["Theirs"]);
});

test("the history follows a running solve, shows a failed delete, and is as it was left after Back", async () => {
  const page = await newPage({ expectedFailures: /503/, viewport: { width: 375, height: 600 } });
  const solve = await post(PLANTS);
  const { id, url, createdAt } = solve;
  const done = { url, createdAt, state: "done", status: "optimal", objective: 1 };
  const solves = Array.from({ length: 60 }, (_, run) => ({ ...done, id: `id${run}`, name: `Run ${run}` }));
  solves[39] = { ...done, id, name: "Two plants, run", state: "running" };
  await page.route("**/api/v1/solves?*", (route) => route.fulfill({ json: { solves, cursor: null } }));
  await page.route("**/solves/id38", (route) =>
    route.fulfill({ status: 503, json: { detail: "Storage is failing." } }),
  );
  await page.goto("/history");
  await page.getByLabel("Filter by name").fill("n");
  await button(page, "Older").click();
  const row = page.locator("tbody tr", { hasText: "Two plants" });
  await textOf(row).toMatch(/Optimal\s+4\.33/);

  await button(page, "Delete Run 38").click();
  await button(page.getByRole("dialog"), "Delete").click();
  await textOf(page.getByRole("dialog").getByRole("alert")).toContain("Storage is failing");
  await button(page.getByRole("dialog"), "Cancel").click();

  await row.getByRole("checkbox").check();
  const scrolled = await scrolledOf(page);
  expect(scrolled).toBeGreaterThan(600);
  await row.getByRole("link").click();
  await page.locator(".verdict").waitFor();
  await page.goBack();
  expect(await row.getByRole("checkbox").isChecked()).toBe(true);
  expect(await page.getByLabel("Filter by name").inputValue()).toBe("n");
  await expect.poll(() => scrolledOf(page)).toBe(scrolled);
});

test("side by side runs forwards, and finds changes in long lines, in columns and in the options", async () => {
  const page = await newPage();
  const workspace = await workspaceOf(page);
  const model = (last: number) =>
    `# Run ${last}\nvariables x\nmaximize x\nsubject to\n  x <= sum(ads.spend)${" + 1".repeat(100)} + ${last}`;
  const rows = ads(250);
  await post(model(17), {}, workspace, { ads: { csv: rangeOf(rows) } });
  const dearer = rows.map((row) => row.with(2, row[2] + 1));
  await post(model(18), { relativeGap: 0.01 }, workspace, { ads: { csv: rangeOf(dearer) } });
  await page.reload();
  await page.getByLabel("Select Run 18").check();
  await page.getByLabel("Select Run 17").check();
  await button(page, "Side by side").click();
  await textOf(card(page, "Results")).toMatch(/A: Run 17\s+B: Run 18/);
  const changes = card(page, "What changed from A to B");
  await textOf(changes).toMatch(/250 cells changed, in Spend\.[\s\S]*AD-1\s+Spend\s+200\.25\s+201\.25/);
  await textOf(changes).toMatch(/Relative gap\s+not set\s+0\.01/);
  expect(await changes.locator("mark").allInnerTexts()).toEqual(["17", "18", "17", "18"]);
});

test("the manual is searched, lists a page's sections, keeps the place, and opens a model with its table", async () => {
  const page = await visit("/manual");
  await page.getByRole("navigation", { name: "On this page" }).getByRole("link", { name: "2. The model" }).click();
  await expect.poll(() => scrolledOf(page)).toBeGreaterThan(0);
  await button(page, "Open in the editor").first().scrollIntoViewIfNeeded();
  const scrolled = await scrolledOf(page);
  await button(page, "Open in the editor").first().click();
  await textOf(page.locator(".live-status")).toBe("Optimal");
  await page.goBack();
  await page.locator(".prose").waitFor();
  await expect.poll(() => scrolledOf(page)).toBe(scrolled);

  await page.getByLabel("Search the manual").pressSequentially("workspaces KEYS");
  const first = page.locator(".manual-hits a").first();
  await textOf(first).toBe("HTTP API › Links, workspaces and keys");
  await audit(page, "manual-search");
  await first.click();
  const heading = page.getByRole("heading", { name: "Links, workspaces and keys" });
  await expect.poll(async () => (await heading.boundingBox())?.y).toBeLessThan(100);
  await page.goBack();
  await first.waitFor();
  await page.goBack();
  await page.getByRole("heading", { name: "From a sheet to a link" }).waitFor();
});

// Work is never lost: the list of drafts, undo, reloads and two tabs.
import { expect } from "vitest";
import { audit } from "../support/audit.ts";
import { button, card, editorOf, editorText, paste, post, test, textOf, visit } from "../support/dashboard.ts";
import { cell, expectRows, typeInto } from "../support/grid.ts";
import { ads, PLANTS, rangeOf } from "../support/problems.ts";

const MODEL = "# Mine\nbinary run[ads]\nmaximize sum(ads.spend * run)";

test("a model over a sheet outlives two examples, a space and a reload", async () => {
  const page = await visit("/");
  await paste(page, rangeOf(ads(3)));
  await card(page, "ads").waitFor();
  await editorOf(page).fill(MODEL);
  await page.locator(".gallery button").nth(0).click();
  await editorOf(page).press("Space");
  await page.locator(".gallery button").nth(1).click();
  await page.reload();
  await button(page, "Drafts").click();
  await button(page, "Delete Mine").click();
  await button(page, "Restore Mine").click();
  expect(await page.locator(".drafts li").count()).toBe(2);
  await audit(page, "editor-drafts");
  await page.getByRole("button", { name: /^Mine .* with ads$/ }).click();
  await textOf(card(page, "ads")).toContain("3 rows");
  expect(await editorText(page)).toBe(MODEL);
});

test("undo goes back through text, cells and removed tables in turn, and a cell being typed survives a reload", async () => {
  const page = await visit("/");
  await paste(page, "Ad\tSpend\nA\t1\nB\t2");
  await card(page, "ads").waitFor();
  await paste(page, "Town\tNeed\nYork\t3\nHull\t4");
  await card(page, "towns").waitFor();
  await editorOf(page).fill(MODEL);
  await typeInto(page, "ads", [0, 1], "7\n");
  await button(page, "Remove ads").click();
  await button(page, "Remove towns").click();
  await page.keyboard.press("Control+Z");
  await button(page, "Undo").click();
  await expectRows(page, "towns", ["York 3", "Hull 4"]);
  await expectRows(page, "ads", ["A 7", "B 2"]);

  await cell(page, "ads", [1, 0]).click();
  await page.keyboard.press("Control+Z");
  await expectRows(page, "ads", ["A 1", "B 2"]);
  expect([await editorText(page), await page.locator("input:focus").inputValue()]).toEqual([MODEL, "1"]);
  await page.keyboard.press("Control+Z");
  await expect.poll(() => editorText(page)).not.toContain("Mine");
  await editorOf(page).press("Control+Y");
  await page.keyboard.press("Control+Shift+Z");
  await expectRows(page, "ads", ["A 7", "B 2"]);

  await typeInto(page, "ads", [1, 1], "35");
  await page.reload();
  await expectRows(page, "ads", ["A 7", "B 35"]);
  await textOf(page.locator('.live-answer[data-current="true"] .objective strong')).toBe("42");
});

test("numbers that were moved are work, in an example and in a copy of a result", async () => {
  const page = await visit("/");
  await page.getByRole("slider", { name: "stock" }).fill("2200");
  await page.goto((await post(PLANTS)).url);
  await page.getByRole("slider", { name: "budget" }).fill("7");
  await button(page, "Edit from here").click();
  await page.locator(".gallery button").first().click();
  await page.reload();
  for (const [name, line] of [
    [/^Product mix/, "stock = 2200"],
    [/^Two plants/, "x + 2y <= 7"],
  ] as const) {
    await button(page, "Drafts").click();
    await page.getByRole("dialog").getByRole("button", { name }).click();
    await expect.poll(() => editorText(page)).toContain(line);
  }
});

test("two tabs each keep their own corrections of a large table", async () => {
  const first = await visit("/");
  await paste(first, rangeOf(ads(2000)));
  await textOf(card(first, "ads")).toContain("2,000 rows");
  await expect.poll(() => first.evaluate(() => localStorage.getItem("ratiopt.draft"))).toContain("fileId");
  const second = await first.context().newPage();
  await second.goto("/");
  await card(second, "ads").locator("tbody").waitFor();
  for (const text of ["Radio\n", "Print\n"]) await typeInto(first, "ads", [0, 1], text);

  await second.reload();
  await textOf(cell(second, "ads", [0, 1])).toBe("Search");
  await typeInto(second, "ads", [0, 1], "Mail\n");
  await second.reload();
  await textOf(cell(second, "ads", [0, 1])).toBe("Mail");
  await button(second, "Drafts").click();
  await second.locator(".drafts .draft").last().click();
  await textOf(cell(second, "ads", [0, 1])).toBe("Print");
});

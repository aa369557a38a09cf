import { execFile } from "node:child_process";
import { readFileSync } from "node:fs";
import { promisify } from "node:util";
import type { Page } from "playwright-core";
import readWorkbook from "read-excel-file/node";
import { expect } from "vitest";
import { writeWorkbook } from "../../functions/formats/tables/workbook/write.ts";
import { audit } from "./support/audit.ts";
import {
  button,
  card,
  copiedBy,
  editorOf,
  editorText,
  paste,
  pressSolve,
  test,
  textOf,
  visit,
} from "./support/dashboard.ts";
import { ads, CHANNELS, AD_HEADINGS as HEADINGS, rangeOf } from "./support/problems.ts";

async function downloadedSheets(page: Page) {
  const download = page.waitForEvent("download");
  await button(page, "Download workbook").click();
  return readWorkbook(readFileSync(await (await download).path()));
}

test("200 pasted ads get a budget a channel, and a stranger takes the decisions home in a workbook", async () => {
  const rows = ads(200);
  const page = await visit("/");
  await paste(page, rangeOf(rows.with(1, ["AD-2", "Social", "9OO" as never, rows[1][3]])));
  await textOf(card(page, "ads")).toContain("200 rows, 4 columns");
  await page.getByLabel("Limit 1: amount").fill("30%");
  await button(page, "Add a limit").click();
  await page.getByLabel("Limit 2: amount").fill("$6,000");
  await page.getByLabel("Limit 2: scope").selectOption("per Channel");
  await audit(page, "editor-form");
  await button(page, "Write the model").click();
  await textOf(page.locator(".messages")).toMatch(/row "AD-2", column "Spend"/);

  await button(page, "1 cell is not a number").click();
  await page.keyboard.type(`${rows[1][2]}\n`);
  await textOf(page.locator(".preview-foot")).toContain("Expands to 200 variables (200 whole), 1 ratio, 5 rows");
  expect(await page.locator(".preview munder").allTextContents()).toEqual(["∑r∈ads,r.Channel=g"]);
  await audit(page, "editor-table");
  await page.reload();
  const model = await editorText(page);
  await pressSolve(page);
  await textOf(page.locator(".verdict")).toMatch(/^Optimal/);

  const stranger = await visit(new URL(page.url()).pathname);
  await textOf(card(stranger, "ads").locator("thead")).toMatch(/^Ad\s+pick\s+Channel\s+Spend\s+Conversions\s*$/);
  await textOf(card(stranger, "Quantities")).toContain("total_spend");
  await audit(stranger, "result-table");
  const [{ sheet, data }] = await downloadedSheets(stranger);
  expect([sheet, data[0]]).toEqual(["ads", [...HEADINGS, "pick"]]);
  expect(data.slice(1).map((cells) => cells.slice(0, 4))).toEqual(rows);
  expect(new Set(data.slice(1).map((cells) => cells[4]))).toEqual(new Set([0, 1]));

  const chosen = rows.filter((_, row) => data[row + 1][4] === 1);
  const total = (some: typeof rows, column: 2 | 3) => some.reduce((sum, cells) => sum + cells[column], 0);
  for (const channel of CHANNELS)
    expect(
      total(
        chosen.filter((ad) => ad[1] === channel),
        2,
      ),
    ).toBeLessThanOrEqual(6000);
  expect(total(chosen, 3)).toBeGreaterThanOrEqual(0.3 * total(rows, 3));
  const objective = Number(await stranger.locator(".verdict .objective strong").innerText());
  expect(total(chosen, 2) / total(chosen, 3)).toBeCloseTo(objective, 5);
  expect((await copiedBy(stranger, "Copy for a spreadsheet")).trim()).toBe(
    data.map((cells) => cells.join("\t")).join("\n"),
  );
  const { stdout } = await promisify(execFile)("sh", ["-c", await copiedBy(stranger, "Copy as curl")]);
  expect(JSON.parse(stdout).result.objective).toBeCloseTo(objective, 5);

  await button(stranger, "Edit a copy").click();
  expect(await editorText(stranger)).toBe(model);
  await textOf(card(stranger, "ads")).toContain("200 rows");
  await button(stranger, "Remove ads").click();
  await button(stranger, "Bring it back").click();
  await textOf(stranger.locator(".preview-foot")).toContain("200 variables");
});

test("a workbook's sheets become tables, only those in the model are sent, and 2,000 rows come back", async () => {
  const page = await visit("/");
  const workbook = await writeWorkbook([
    { name: "Ads", rows: [HEADINGS, ...ads(2000)] },
    {
      name: "Staff pay",
      rows: [
        ["who", "pay"],
        ["a", 1],
      ],
    },
  ]);
  await editorOf(page).fill("variables run[ads]\nmaximize sum(ads.conversions * run)\nsubject to\n0 <= run <= 1\n");
  await page
    .locator("input[type=file]")
    .setInputFiles({ name: "q3.xlsx", mimeType: "", buffer: Buffer.from(workbook) });
  await textOf(card(page, "staff_pay")).toContain("Not in the model");
  await page.keyboard.type("sum(ads.sp");
  await page.getByRole("option", { name: /Spend/ }).click();
  await page.keyboard.type(" * run) <= 5000");
  expect(await editorText(page)).toContain("sum(ads.Spend * run) <= 5000");

  const request = page.waitForRequest("**/api/v1/solves*");
  await pressSolve(page);
  expect(Object.keys((await request).postDataJSON().data)).toEqual(["ads"]);
  const [{ data }] = await downloadedSheets(page);
  expect([data.length, data[2000]]).toEqual([2001, [...ads(2000)[1999], expect.any(Number)]]);
});

test("codes that were typed as text stay so through a correction, in the answer and in its workbook", async () => {
  const page = await visit("/");
  await editorOf(page).fill("binary open[stores]\nmaximize sum(stores.units * open)\n");
  const buffer = readFileSync(new URL("../formats/workbooks/codes-as-text.xlsx", import.meta.url));
  await page.locator("input[type=file]").setInputFiles({ name: "stores.xlsx", mimeType: "", buffer });
  await page.getByLabel("Store, row 1", { exact: true }).fill("Oslo");
  await page.keyboard.press("Enter");
  await pressSolve(page);
  const typed = ["02134", "+15551234567", "1.10", "10045"];
  const firstRow = card(page, "stores").locator("tbody tr").first().locator("th, td");
  await expect.poll(() => firstRow.allInnerTexts()).toEqual(["Oslo", "1", ...typed, "1200", "40"]);
  const [{ data }] = await downloadedSheets(page);
  expect(data[1]).toEqual(["Oslo", ...typed, 1200, 40, 1]);
  expect(data.map((cells) => cells[3])).toEqual(["Section", "1.10", "1.1", "1.20", "2.0"]);
});

test("a table of 30,000 rows is drawn in part, and keeps a correction and its name through a reload", async () => {
  const page = await visit("/");
  await paste(page, rangeOf(ads(30_000)));
  await page.getByLabel("Ad, row 1", { exact: true }).click();
  for (const key of ["Control+End", "ArrowUp", "ArrowRight"]) await page.keyboard.press(key);
  await page.getByLabel("Channel, row 30000").fill("Radio");
  await button(page, "Rename ads").click();
  await page.getByLabel("The name that the model uses").fill("offers");
  await page.keyboard.press("Enter");
  await textOf(card(page, "offers")).toContain("30,000 rows");

  await page.reload();
  await page.getByLabel("Ad, row 1", { exact: true }).press("Control+End");
  await textOf(card(page, "offers").locator("tbody")).toMatch(/AD-30000\s+Radio/);
  expect(await card(page, "offers").locator("tbody tr").count()).toBeLessThanOrEqual(50);
});

test("products, powers, roots, conditions and listed values are typeset", async () => {
  const page = await visit("/");
  const rows =
    "subject to\nif not open then x*y <= 4\nx/y + y/(x + 1) <= 3\np in {1, 4, 6}\nbinary open\n1 <= x, y <= 5";
  await editorOf(page).fill(`maximize sqrt(x)/(y^2 + 1) + log(x + p) - max(x, 2y)^1.5\n${rows}`);
  for (const name of ["flat", "written"]) {
    const preview = page.locator(".preview .typeset");
    await expect.poll(() => preview.textContent()).toMatch(name === "flat" ? /p∈\{1,4,6\}/ : /where/);
    expect(await preview.locator("msqrt").allTextContents()).toEqual(["x"]);
    expect(await preview.locator("msup").allTextContents()).toEqual([
      "y2",
      expect.stringMatching(/^max\(x,2·?y\)1\.5$/),
    ]);
    expect(await preview.textContent()).toMatch(/log\(x\+p\).*(if not|ifnot)openthenx·y≤4/);
    if (name === "flat") await audit(page, "editor-functions");
    await editorOf(page).fill(`k = 1\n${await editorText(page)}`);
  }
});

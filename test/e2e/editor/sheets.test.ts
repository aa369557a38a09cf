// The answer is to the table that the user thinks they gave.
import type { Page } from "playwright-core";
import { expect } from "vitest";
import { writeWorkbook } from "../../../functions/formats/tables/workbook/write.ts";
import { audit } from "../support/audit.ts";
import { button, card, editorOf, paste, pick, test, textOf, visit } from "../support/dashboard.ts";
import { cell, expectRows, typeInto } from "../support/grid.ts";

const MODEL = "binary run[ads]\nmaximize sum(ads.spend * run)\n";
const expectTotal = (page: Page, total: string) =>
  textOf(page.locator('.live-answer[data-current="true"] .objective strong')).toBe(total);
const tableNames = (page: Page) => page.locator(".datum-card h2").allInnerTexts();

async function pasteHere(page: Page, text: string): Promise<void> {
  await page.evaluate((content) => navigator.clipboard.writeText(content), text);
  await page.keyboard.press("Control+V");
}

test("an updated workbook, CSV or range replaces its table, and a doubtful one asks", async () => {
  const page = await visit("/");
  await editorOf(page).fill(MODEL);
  for (const spend of [10, 20]) {
    const rows = [
      ["Item", "Spend"],
      ["A", 1],
      ["B", spend],
    ];
    await pick(page, "q3.xlsx", Buffer.from(await writeWorkbook([{ name: "Sheet1", rows }])));
    await expectTotal(page, `${spend + 1}`);
  }
  await pick(page, "export.csv", "Item,Spend\nA,1\nB,30");
  await expectTotal(page, "31");
  await paste(page, "Item\tSpend\nA\t1\nB\t40");
  await expectTotal(page, "41");
  await cell(page, "ads", [1, 1]).click();
  await pasteHere(page, "Item\tSpend\nA\t1\nB\t50");
  await expectTotal(page, "51");
  expect(await tableNames(page)).toEqual(["ads"]);

  await paste(page, "Item\tSpend\tClicks\nA\t1\t5\nB\t60\t6");
  await button(page, "Replace ads").click();
  await expectTotal(page, "61");
  await button(page, "Keep both").click();
  await expectTotal(page, "51");
  expect(await tableNames(page)).toEqual(["ads", "items"]);
});

test("a correction changes no other number, and the grid takes keys and blocks as a sheet does", async () => {
  const page = await visit("/");
  await editorOf(page).fill(MODEL);
  await paste(page, "Ad\tSpend\tClicks\nA\t800 €\t1\nB\t1.200 €\t2");
  await expectTotal(page, "2,000");
  await typeInto(page, "ads", [0, 1], "799.5\n");
  await expectTotal(page, "1,999.5");
  await textOf(card(page, "ads").getByRole("status")).toContain('is written "799,5"');

  await pasteHere(page, "110\t220\r\n330\t440\r\n");
  await expectRows(page, "ads", ["A 799,5 1", "B 110 220", "330 440"]);
  await page.keyboard.press("Control+Z");
  await pasteHere(page, "1\t2\t3");
  await textOf(card(page, "ads").getByRole("status")).toContain("Nothing was pasted");
  await expectRows(page, "ads", ["A 799,5 1", "B 1.200 € 2"]);

  await cell(page, "ads", [2, 0]).click();
  for (const key of "C Tab 5 Tab 6 Enter D Tab 7 Tab 8 Tab E ArrowRight 9 ArrowUp F2 ArrowLeft 1 Tab Delete".split(" "))
    await page.keyboard.press(key);
  await expectRows(page, "ads", ["A 799,5 1", "B 1.200 € 2", "C 5 6", "D 17", "E 9"]);
  await expectTotal(page, "2,030.5");
  for (const key of ["Escape", "Tab"]) await page.keyboard.press(key);
  expect(await page.locator(".grid input:focus").count()).toBe(0);
});

test("a number that is typed among percentages is one, and a table that the model does not use says so", async () => {
  const page = await visit("/");
  await editorOf(page).fill(MODEL);
  await paste(page, "Ad\tSpend\nA\t20%\nB\t50%");
  await typeInto(page, "ads", [0, 1], "25\n0.4\n");
  await expectRows(page, "ads", ["A 25%", "B 0.4"]);
  await expectTotal(page, "0.65");
  await pick(page, "october.csv", "Code,Outlay,Clicks\nA,1,2\nB,3,4");
  await textOf(page.locator(".messages")).toContain('The model does not use "october"');
});

test("the grid shows long names whole on a phone, and they can still be corrected", async () => {
  const name = (place: number): string => `Northern distribution centre, loading bay ${place}`;
  const page = await visit("/", { viewport: { width: 375, height: 800 } });
  await paste(page, ["Site\tSpend", ...Array.from({ length: 300 }, (_, place) => `${name(place)}\t1`)].join("\n"));
  await textOf(cell(page, "sites", [0, 0])).toBe(name(0));
  await typeInto(page, "sites", [1, 0], `${name(1)}a\n`);
  await textOf(cell(page, "sites", [1, 0])).toBe(`${name(1)}a`);
  await page.keyboard.press("Control+End");
  const parts = card(page, "sites").locator("tbody :is(th, td, .name)");
  await expect.poll(() => parts.allTextContents()).toEqual(expect.arrayContaining([name(299), "New"]));
  const cut = await parts.evaluateAll((all) =>
    all
      .filter((each) => each.scrollWidth > each.clientWidth || each.scrollHeight > each.clientHeight + 1)
      .map((each) => each.textContent),
  );
  expect(cut).toEqual([]);
});

test("a sheet with a problem's words is data, or is asked about", async () => {
  const page = await visit("/");
  await paste(page, "Item\tKind\tProfit\tHours\tMax\nOak\tchair\t61\t3\t40\nAsh\tdesk\t410\t21\t12");
  await expectRows(page, "items", ["Oak chair 61 3 40", "Ash desk 410 21 12"]);
  await page.getByRole("heading", { level: 1 }).click();
  await pasteHere(page, "Maximize reach in spring\nAd\tSpend\nA\t1\nB\t2");
  await page.getByRole("dialog").waitFor();
  await audit(page, "editor-question");
  await button(page, "A table of data").click();
  await expectRows(page, "ads", ["A 1", "B 2"]);
});

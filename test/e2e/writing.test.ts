import { readdirSync } from "node:fs";
import { gzipSync } from "node:zlib";
import type { Page } from "playwright-core";
import { expect } from "vitest";
import { read, write } from "../../functions/formats/index.ts";
import {
  button,
  card,
  editorOf,
  editorText,
  origin,
  pick,
  pressSolve,
  test,
  textOf,
  visit,
} from "./support/dashboard.ts";
import { PLANTS, wide } from "./support/problems.ts";

const objectiveOf = (page: Page) => page.locator(".verdict .objective strong");
// By role, since the label of a result's plot holds the word too.
const objectiveField = (page: Page) => page.getByRole("textbox", { name: "Objective" });

test("a typed model is typeset, solved by Ctrl+Enter, and gets an address", async () => {
  const page = await visit("/");
  await editorOf(page).fill("# Typed over\nminimize z");
  await page.keyboard.press("ControlOrMeta+A");
  // The editor keeps a line's indent by itself.
  await page.keyboard.type(PLANTS.replace(/\n {2}(?!budget)/g, "\n"));
  await textOf(page.locator(".preview-foot")).toContain("2 variables, 2 ratios, 2 rows");
  expect(await page.locator(".preview mfrac").allTextContents()).toEqual(["3x+y+1x+2", "x+4y+2x+y+3"]);

  await page.keyboard.press("Control+Enter");
  await textOf(page.locator(".verdict")).toContain("Proved globally optimal");
  expect(await objectiveOf(page).innerText()).toBe("4.3333333");
  expect(page.url()).toMatch(new RegExp(`^${origin}/r/\\w+$`));

  await page.goBack();
  expect(await editorText(page)).toBe(PLANTS);
});

test("a mistake is underlined as it is typed, and its place leads to it", async () => {
  const page = await visit("/", { expectedFailures: /400/ });
  await editorOf(page).fill("maximize x/(y + 1)\nsubject to\n  x^y <= 3\n  0 <= x, y <= 2");
  await page.locator(".cm-line:nth-child(3) .cm-lintRange-error").waitFor();
  const local = await page.locator(".messages").innerText();
  expect(local).toMatch(/^Line 3, column \d+/);

  await button(page, "Solve").click();
  await textOf(page.getByRole("alert")).toBe(local);

  await page.getByRole("button", { name: /^Line 3/ }).click();
  await page.keyboard.press("Home");
  await page.keyboard.press("Shift+End");
  await page.keyboard.type("x + y <= 3");
  await textOf(page.locator(".messages")).toBe("");
  expect(await page.locator(".cm-lintRange-error").count()).toBe(0);
});

test("every example has a purpose and is solved, and none costs what was typed", async () => {
  const page = await visit("/");
  await editorOf(page).fill("maximize mine");
  const examples = page.locator(".gallery button");
  const files = readdirSync(new URL("../../examples", import.meta.url)).filter((name) => name.endsWith(".ratio"));
  expect(await examples.count()).toBe(files.length);

  for (let position = 0; position < files.length; position++) {
    expect(await examples.nth(position).locator("span").innerText()).toMatch(/\w.*\.$/);
    await examples.nth(position).click();
    await pressSolve(page);
    expect(await page.locator(".verdict .badge").innerText()).toBe("Optimal");
    await page.goBack();
  }
  await button(page, "Bring it back").click();
  await expect.poll(() => editorText(page)).toBe("maximize mine");
});

test("a picked file is decoded, and an LP file takes a ratio objective", async () => {
  const page = await visit("/");
  const file =
    "Maximize\r\n PROFIT: 3 x + 2 y\r\nSubject To\r\n HOURS: 2 x + y <= 10\r\nBounds\r\n x <= 4\r\n y <= 4\r\nEnd\r\n";
  await pick(page, "plant.lp", Buffer.from(`\ufeff${file}`, "utf16le"));
  await textOf(page.locator(".preview-foot")).toContain("CPLEX LP · 2 variables, 0 ratios");
  await objectiveField(page).fill("maximize PROFIT / (HOURS + 1)");
  await textOf(page.locator(".preview-foot")).toContain("1 ratio,");
  await pressSolve(page);
  expect(Number(await objectiveOf(page).innerText())).toBeCloseTo(8 / 5, 6);

  await button(page, "Edit a copy").click();
  expect(await objectiveField(page).inputValue()).toBe("maximize PROFIT / (HOURS + 1)");
});

test("a dropped file replaces the text, and one that is no model is refused without loss", async () => {
  const page = await visit("/");
  await editorOf(page).fill("minimize z");
  const dataTransfer = await page.evaluateHandle((text) => {
    const transfer = new DataTransfer();
    transfer.items.add(new File([text], "plants.ratio"));
    return transfer;
  }, PLANTS);
  await editorOf(page).dispatchEvent("drop", { dataTransfer });
  await expect.poll(() => editorText(page)).toBe(PLANTS);

  await pick(page, "small.lp.gz", gzipSync("min x"));
  await expect.poll(() => editorText(page)).toBe("min x");
  await pick(page, "plants.ratio.gz", gzipSync(PLANTS));
  await expect.poll(() => editorText(page)).toBe(PLANTS);

  await pick(page, "book.xlsx", "PK\x03\x04");
  await textOf(page.getByRole("alert")).toMatch(/book\.xlsx was not opened.*workbook/);
  expect(await editorText(page)).toBe(PLANTS);
});

test("a large paste is summarized, survives a reload, and its 20,000 variables scroll and search", async () => {
  const page = await visit("/");
  await editorOf(page).click();
  await page.evaluate((text) => navigator.clipboard.writeText(text), JSON.stringify(wide(20_000)));
  await page.keyboard.press("Control+V");
  await page.getByText("Too large for the editor").waitFor();
  await page.reload();
  await textOf(page.locator(".preview-foot")).toContain("20,000 variables");
  expect(await editorOf(page).count()).toBe(0);
  await pressSolve(page);

  const variables = card(page, "Variables");
  const rows = variables.locator("tbody tr");
  await variables.getByRole("region").press("End");
  await textOf(rows.last()).toMatch(/^v19999\s+1$/);
  expect(await rows.count()).toBeLessThanOrEqual(100);
  await variables.getByLabel("Hide zeros").check();
  await expect.poll(() => rows.count()).toBe(20);
  await variables.getByRole("searchbox").fill("V12");
  await expect.poll(() => rows.locator("th").allInnerTexts()).toEqual(["v12999"]);
});

test("the draft and its options survive a server error, a lost connection and a reload", async () => {
  const page = await visit("/", { expectedFailures: /500|ERR_FAILED/ });
  await editorOf(page).fill(PLANTS);
  await button(page, "Options").click();
  await page.getByLabel("Time limit").fill("1,5");
  await button(page, "Solve").click();
  await textOf(page.getByRole("alert")).toContain("Time limit: Write a time above zero");
  await page.getByLabel("Time limit").fill("7 s");

  await page.route("**/api/v1/solves*", (route) => route.fulfill({ status: 500, body: "<h1>Error 1101</h1>" }), {
    times: 1,
  });
  await button(page, "Solve").click();
  await textOf(page.getByRole("alert")).toBe("The server answered with error 500. Your draft is kept.");
  await page.route("**/api/v1/solves*", (route) => route.abort(), { times: 1 });
  await button(page, "Solve").click();
  await textOf(page.getByRole("alert")).toContain("could not be reached");

  await page.reload();
  expect(await editorText(page)).toBe(PLANTS);
  const answer = page.waitForResponse("**/api/v1/solves*");
  await pressSolve(page);
  expect((await (await answer).json()).options.timeLimit).toBe(7);
});

test("two tabs keep a draft each, and a pasted table is solved", async () => {
  const first = await visit("/");
  await editorOf(first).fill(PLANTS);
  const second = await first.context().newPage();
  await second.goto("/");
  await editorOf(second).fill(write(read(PLANTS).problem, "csv").replaceAll(",", "\t"));
  await textOf(second.locator(".preview-foot")).toContain("CSV · 2 variables, 2 ratios");
  await pressSolve(second);
  expect(await objectiveOf(second).innerText()).toBe("4.3333333");
  await first.reload();
  expect(await editorText(first)).toBe(PLANTS);
});

// Sliders, limits and sweeps speak in the model's own units, and claim no more than they know.
import type { Locator, Page } from "playwright-core";
import { expect } from "vitest";
import { audit } from "../support/audit.ts";
import { button, card, editorOf, editorText, paste, post, test, textOf, visit } from "../support/dashboard.ts";
import { tangled, UNBOUNDED } from "../support/problems.ts";

/** The optimum is 10 times the share that `mix` allows. */
const MIX = `maximize x
subject to
  mix: x / (x + y) <= 40%
  total: x + y = 10
  x, y >= 0`;

const settled = (page: Page): Locator => page.locator('.live-answer[data-current="true"][aria-busy="false"]');
const sweptRows = (page: Page): Locator => page.locator(".sweep tbody tr");

test("a row in percent has its limit, its price and its sweep in percent, as its slider has", async () => {
  const page = await visit((await post(MIX, { sweep: { name: "mix", values: [0.07, 0.5] } })).url);
  await textOf(card(page, "What holds it back")).toMatch(/mix\s+at most 40%\s+\+0\.1 per percentage point higher/);
  await textOf(card(page, "Rows")).toMatch(/mix\s+40%\s+at most 40%\s+Binding\s+0\.1 a point/);
  await textOf(card(page, "Stored sweep of mix")).toMatch(/\b7%\s+0\.7\s[\s\S]*50%\s+5\s/);
  expect(await page.getByLabel("Value of mix").inputValue()).toBe("40");
  expect(await page.getByLabel("From (%)").inputValue()).toBe("32");
  await button(page, "Run sweep").click();
  await textOf(card(page, "Sweep")).toMatch(/32%\s+3\.2\s[\s\S]*48%\s+4\.8\s[\s\S]*9 of 9 points solved/);

  await page.goto((await post(`${MIX.replace("40%", "45%")}\n  integer x, y`)).url);
  await textOf(card(page, "What holds it back")).toContain("at most 45%, with 5% to spare");
  await button(page, "Try each limit a little looser").click();
  await textOf(card(page, "What holds it back")).toMatch(/at 47% no gain/);

  await page.goto((await post(`${MIX}\n  x >= 6`)).url);
  await textOf(card(page, "How far from feasible")).toMatch(/mix\s+can be met at 60(\.0\d+)?%/);
});

test("a slider steps as its number is written, and a fraction comes back as it was", async () => {
  const model = "hours = 8.0\nthird = 1/3\nmaximize x\nsubject to\n  x <= hours + third";
  const page = await visit("/");
  await editorOf(page).fill(model);
  const slider = (name: string): Locator => page.getByRole("slider", { name });
  for (const name of ["hours", "third"]) await slider(name).press("ArrowRight");
  await textOf(settled(page).locator(".objective strong")).toBe("8.434");
  expect(await editorText(page)).toBe(model.replace("8.0", "8.1").replace("1/3", "0.334"));
  for (const name of ["hours", "third"]) await slider(name).press("ArrowLeft");
  await expect.poll(() => editorText(page)).toBe(model);
});

test("a sweep of a hard model says where it is, and keeps each point's best when it is stopped", async () => {
  const problem = {
    ...tangled(60),
    constraints: tangled(60).constraints?.map((row) => ({ ...row, upper: undefined })),
  };
  const page = await visit((await post(problem, { nodeLimit: 1 })).url);
  await page.getByLabel("Points").fill("2");
  await button(page, "Run sweep").click();
  await textOf(page.getByText("points solved")).toMatch(/^0 of 2 points solved\. Solving for \d…$/);
  await expect.poll(() => sweptRows(page).count(), { timeout: 60_000 }).toBe(2);
  await button(page, "Stop").click();
  await textOf(page.getByText("points solved")).toBe("0 of 2 points solved");
  for (const row of await sweptRows(page).allInnerTexts()) expect(row).toMatch(/\d\.\d+\s+Stopped early/);
  await textOf(page.locator(".sweep figure")).toBe("The best so far, not proved");
});

test("an unbounded model shows no objective and no decision, live or in a sweep", async () => {
  const page = await visit("/");
  await editorOf(page).fill(`${UNBOUNDED}\n  floor: runaway + y >= 2`);
  await textOf(page.locator(".live-status")).toBe("Unbounded");
  expect(await settled(page).locator(".objective, .decisions").count()).toBe(0);
  await button(page, "Sweep").click();
  await button(page, "Run sweep").click();
  await button(page, "Limits").click();
  await page.getByLabel("Points").waitFor({ state: "hidden" });
  await button(page, "Sweep").click();
  await page.getByText("7 of 7 points solved").waitFor();
  expect(new Set((await sweptRows(page).locator("td").allInnerTexts()).map((text) => text.trim()))).toEqual(
    new Set(["Unbounded", ""]),
  );
  await audit(page, "editor-sweep");
});

test("a column that is worked out from the decisions keeps its value in the live answer", async () => {
  const page = await visit("/");
  await editorOf(page).fill(`variables sold[goods]
takings = goods.price * sold
maximize sum(goods.margin * takings) / sum(takings)
subject to
  sold["Bun"] >= 10
  0 <= sold["Cake"] <= 10`);
  await paste(page, "item\tprice\tmargin\nBun\t10\t20%\nCake\t10\t50%");
  await textOf(settled(page).locator(".objective strong")).toBe("0.35");
});

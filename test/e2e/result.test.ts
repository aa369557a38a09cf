import { execFile } from "node:child_process";
import { promisify } from "node:util";
import { gzipSync } from "node:zlib";
import type { Page } from "playwright-core";
import { expect } from "vitest";
import {
  button,
  card,
  copiedBy,
  downloaded,
  editorOf,
  editorText,
  newPage,
  origin,
  post,
  pressSolve,
  test,
  textOf,
  visit,
} from "./support/dashboard.ts";
import { ILL_POSED, INFEASIBLE, PLANTS, tangled, UNBOUNDED } from "./support/problems.ts";

const verdictOf = (page: Page) => textOf(page.locator(".verdict"));

test("a copied link opens in a fresh browser, with the answer, its evidence and its downloads", async () => {
  const author = await visit("/");
  await editorOf(author).fill(PLANTS);
  await pressSolve(author);
  const link = await copiedBy(author, "Copy link");
  expect(link).toBe(author.url());

  const page = await visit(link);
  await verdictOf(page).toContain("Proved globally optimal");
  expect(await page.locator('meta[property="og:title"]').getAttribute("content")).toMatch(/Optimal.*4\.33333/);
  expect(await page.locator('meta[name="robots"]').getAttribute("content")).toBe("noindex");
  await textOf(card(page, "Rows")).toMatch(/budget\s+6\s+at most 6\s+Binding/);
  await textOf(card(page, "Ratios")).toMatch(/Numerator\s+Denominator\s+Value\s+Share/);
  await card(page, "Best value and bound").locator("canvas").waitFor();
  await textOf(card(page, "Feasible region")).toContain("Optimum: x = 0, y = 3");
  const colors = () =>
    page.locator(".region canvas").evaluate((canvas: HTMLCanvasElement) => {
      const { data } = (canvas.getContext("2d") as CanvasRenderingContext2D).getImageData(
        0,
        0,
        canvas.width,
        canvas.height,
      );
      return new Set(new Uint32Array(data.buffer)).size;
    });
  await expect.poll(colors).toBeGreaterThan(10);

  const { result } = JSON.parse((await downloaded(page, "Download JSON")).text);
  expect(result.solution.y).toBeCloseTo(3, 6);
  expect((await downloaded(page, "Download CSV")).text).toContain(`y,${result.solution.y}`);
  expect(await page.evaluate(() => localStorage.length)).toBe(0);

  await button(page, "Edit a copy").click();
  expect(await editorText(page)).toBe(PLANTS);
});

test("a link shows its verdict on less than 100 kB of compressed JavaScript", async () => {
  const { url } = await post(PLANTS);
  const page = await newPage();
  let bytes = 0;
  // Scripts asked for once the result has come are held back, so the verdict cannot be resting on them.
  let hasResult = false;
  await page.route("**/api/v1/solves/*", (route) => {
    hasResult = true;
    return route.continue();
  });
  await page.route("**/*.js", async (route) => {
    if (hasResult) return;
    const response = await route.fetch();
    bytes += gzipSync(await response.body()).length;
    await route.fulfill({ response });
  });
  await page.goto(url, { waitUntil: "commit" });
  await verdictOf(page).toMatch(/Proved globally optimal[\s\S]*4\.33333/);
  expect(bytes).toBeGreaterThan(0);
  expect(bytes).toBeLessThan(100_000);
});

test("an infeasible problem has its conflicting rows marked, and no others", async () => {
  const page = await visit((await post(INFEASIBLE)).url);
  await verdictOf(page).toMatch(/No point meets every constraint[\s\S]*loosen or remove/);
  const marked = ["capacity: x + y <= 4", "demand: x + y >= 5"];
  await expect
    .poll(async () => (await page.locator("mark").allInnerTexts()).map((line) => line.trim()))
    .toEqual(marked);
  await button(page, "Mathematics").click();
  await expect
    .poll(() => page.locator(".conflict .row-label").allInnerTexts())
    .toEqual(["capacity in conflict", "demand in conflict"]);
});

test.each([
  ["unbounded", UNBOUNDED, {}, /improves without limit[\s\S]*runaway[\s\S]*bound the variables/],
  ["ill_posed", ILL_POSED, {}, /No optimum can be proved[\s\S]*ratio 2[\s\S]*add the row/],
  [
    "limit",
    tangled(),
    { nodeLimit: 1 },
    /A plan that is within .* of the best possible[\s\S]*Best objective so far[\s\S]*node limit[\s\S]*No feasible point does better[\s\S]*Edit a copy to start one of your own/,
  ],
])("%s has its own explanation and next step", async (status, problem, options, wording) => {
  const { url, result } = await post(problem, options);
  expect(result.status).toBe(status);
  await verdictOf(await visit(url)).toMatch(wording);
});

test("a model that lacks bounds shows its best plan, the start, and the bound to add", async () => {
  const { url } = await post("minimize 1/x\nsubject to x >= 1", { start: { x: 2 } });
  await verdictOf(await visit(url)).toMatch(
    /Best objective so far[\s\S]*best feasible plan[\s\S]*Start: 0\.5, feasible[\s\S]*such as x <=/,
  );
});

test("numerical_error, which no problem brings about at will, still shows what was proved", async () => {
  const solve = await post(tangled(), { nodeLimit: 1 });
  const result = { ...solve.result, status: "numerical_error", stoppedBy: null, message: "The engine gave up." };
  const page = await newPage();
  await page.route(`**/api/v1/solves/${solve.id}`, (route) => route.fulfill({ json: { ...solve, result } }));
  await page.goto(solve.url);
  await verdictOf(page).toMatch(
    /Rounding errors[\s\S]*No feasible point does better[\s\S]*engine gave up[\s\S]*change units/,
  );
});

test("a link that has not spread yet is tried again, and a dead one is not", async () => {
  const { id, url } = await post(PLANTS);
  const page = await newPage({ expectedFailures: /404/ });
  const miss = { status: 404, headers: { "Retry-After": "1" }, json: { detail: "Not here." } };
  await page.route(`**/api/v1/solves/${id}`, (route) => route.fulfill(miss), { times: 2 });
  await page.goto(url);
  await textOf(page.locator("main")).toContain("Looking for this result");
  await verdictOf(page).toContain("Proved globally optimal");

  await page.goto(`/r/${"0".repeat(id.length)}`);
  await textOf(page.locator("h1")).toBe("Result not found");
});

test("a result that storage failed to keep is shown, without a link", async () => {
  const solve = await post(PLANTS);
  const page = await visit("/");
  await page.route("**/api/v1/solves", (route) => route.fulfill({ json: { ...solve, id: "unsaved", saved: false } }));
  await editorOf(page).fill(PLANTS);
  await pressSolve(page);
  await textOf(page.getByRole("alert")).toContain("not saved");
  await page.locator(".typeset").waitFor();
  expect(await button(page, "Copy link").count()).toBe(0);
});

test("names that are HTML or shell stay text, in pages, files and commands", async () => {
  const name = `</title><img src=x onerror="alert(1)">'$(echo ../x)`;
  const [row, variable] = ["<script>alert(2)</script>", "=<b>x</b>"];
  const problem = {
    name,
    sense: "max",
    variables: [variable, "y"].map((each) => ({ name: each, lower: 0, upper: 2 })),
    objective: {
      ratios: [
        { name: "<i>r</i>", numerator: { coefficients: [1, 0] }, denominator: { coefficients: [0, 1], constant: 1 } },
      ],
    },
    constraints: [{ name: row, coefficients: [1, 1], upper: 1 }],
  };
  const page = await visit("/");
  const injected = page.locator("main :is(img, script, b, i), head img");
  await editorOf(page).fill(JSON.stringify(problem));
  await textOf(page.locator(".preview")).toContain(row);
  await pressSolve(page);

  const response = await page.reload();
  const policy = response?.headers()["content-security-policy"];
  expect(policy).toMatch(/^default-src 'self'/);
  expect(policy).not.toMatch(/unsafe|data:|\*/);
  expect((await fetch(origin)).headers.get("content-security-policy")).toBe(policy);
  await textOf(page.locator("h1")).toBe(name);
  await textOf(card(page, "Rows")).toContain(row);
  await textOf(card(page, "Feasible region")).toContain(variable);
  await textOf(card(page, "Problem")).toContain(row);
  expect(await page.locator('meta[property="og:title"]').getAttribute("content")).toContain(name);
  expect(await injected.count()).toBe(0);

  const csv = await downloaded(page, "Download CSV");
  expect(csv.name).toMatch(/^[\w-]+\.csv$/);
  expect(csv.text).not.toMatch(/^"?=/m);
  const { stdout } = await promisify(execFile)("sh", ["-c", await copiedBy(page, "Copy as curl")]);
  expect(JSON.parse(stdout)).toMatchObject({ name, result: { status: "optimal" } });

  await page.getByRole("link", { name: "History" }).click();
  await button(page, `Delete ${name}`).click();
  await textOf(page.getByRole("dialog")).toContain(name);
  expect(await injected.count()).toBe(0);
});

test("comparing methods accounts for each one, and leaves the history alone", async () => {
  const page = await visit("/", { expectedFailures: /400/ });
  await editorOf(page).fill(PLANTS);
  await pressSolve(page);
  const best = Number(await page.locator(".objective strong").innerText());
  await button(page, "Compare methods").click();
  const methods = card(page, "Methods");
  await methods.getByText(/\d of 8 methods ran/).waitFor({ timeout: 80_000 });

  const objectives = (await methods.locator("tbody td:nth-of-type(2)").allInnerTexts()).map(Number);
  expect(objectives.length).toBeGreaterThan(1);
  expect(objectives.length + (await methods.locator(".refusals dt").count())).toBe(8);
  const proved = methods.locator("tbody tr", { hasText: "Optimal" }).locator("td:nth-of-type(2)");
  for (const objective of await proved.allInnerTexts()) expect(Number(objective)).toBeCloseTo(best, 4);
  await expect.poll(() => methods.locator(".legend li").count()).toBe(objectives.length);

  const listing = page.waitForRequest("**/api/v1/solves?limit=*");
  await page.getByRole("link", { name: "History" }).click();
  // Chromium does not always keep a body that the page reads as a stream, so the page's request is made again.
  expect((await (await page.request.fetch(await listing)).json()).solves).toHaveLength(1);
});

test("a method that does not apply says why", async () => {
  const page = await visit((await post(`${PLANTS}\ninteger y`)).url, { expectedFailures: /400/ });
  await button(page, "Compare methods").click();
  await page.getByText("1 of 8 methods ran").waitFor();
  await page.getByText("7 methods cannot take this problem").click();
  await textOf(page.locator(".refusals dd").first()).toMatch(/whole|integer|continuous/);
});

// The solver in the page: the live answer, sliders, sweeps and proofs.
import type { Locator, Page } from "playwright-core";
import { expect } from "vitest";
import { parse, solve, verify } from "../../functions/node/index.ts";
import { audit } from "./support/audit.ts";
import {
  button,
  card,
  copiedBy,
  downloaded,
  editorOf,
  editorText,
  newPage,
  origin,
  paste,
  post,
  pressSolve,
  test,
  textOf,
  visit,
} from "./support/dashboard.ts";
import { ads, INFEASIBLE, PLANTS, rangeOf, tangled } from "./support/problems.ts";

const ADS = `# Ads
budget = 9000
binary run[ads]
minimize sum(ads.spend * run) / sum(ads.conversions * run) as "cost per conversion"
subject to
  cap[c]: sum(a.spend * run[a] for a in ads if a.channel = c) <= budget for c in unique(ads.channel)
  reach: sum(ads.conversions * run) >= 30% * sum(ads.conversions)`;

const numberIn = async (locator: Locator) => Number((await locator.innerText()).replaceAll(",", ""));
const settled = (page: Page) => page.locator('.live-answer[data-current="true"][aria-busy="false"]');
const expectLive = (page: Page, objective: number | null) =>
  expect.poll(() => numberIn(settled(page).locator(".objective strong"))).toBeCloseTo(objective as number, 4);

function apiRequests(page: Page) {
  const urls: string[] = [];
  page.context().on("request", (request) => request.url().includes("/api/") && urls.push(request.url()));
  return urls;
}

test("a slider and a cell change the answer for 200 ads with no request, and a stranger sweeps the budget", async () => {
  const rows = ads(200);
  const optimum = (budget: number) => solve(ADS, { data: { budget, ads: { csv: rangeOf(rows) } } });
  const page = await newPage();
  const requests = apiRequests(page);
  await page.goto("/");
  await editorOf(page).fill(ADS);
  await paste(page, rangeOf(rows));
  const first = await optimum(9000);
  await expectLive(page, first.objective);
  const chosen = Object.values(first.solution ?? {}).filter(Boolean).length;
  await textOf(settled(page)).toMatch(new RegExp(`^cost per conversion[^]*${chosen} of 200 chosen`));

  await page.getByRole("slider", { name: "budget" }).fill("4600");
  const moved = await optimum(4600);
  expect(moved.objective).toBeGreaterThan((first.objective as number) + 1e-3);
  await expectLive(page, moved.objective);
  expect(await editorText(page)).toBe(ADS.replace("9000", "4600"));

  rows[0][3] = 30;
  await page.getByLabel("Ad, row 1", { exact: true }).click();
  for (let presses = 0; presses < 3; presses++) await page.keyboard.press("ArrowRight");
  await page.getByLabel("Conversions, row 1", { exact: true }).fill("30");
  await page.keyboard.press("Enter");
  const stored = await optimum(4600);
  await expectLive(page, stored.objective);
  expect(requests).toEqual([]);
  await pressSolve(page);

  const stranger = await visit(new URL(page.url()).pathname, { viewport: { width: 375, height: 667 } });
  const decision = stranger.locator(".verdict .decisions p");
  await textOf(decision).toMatch(/\d+ of 200 chosen/);
  const box = await decision.boundingBox();
  expect((box?.y ?? Infinity) + (box?.height ?? 0)).toBeLessThan(667);
  await button(stranger, "Run sweep").waitFor();
  const strangers = apiRequests(stranger);
  await stranger.getByLabel("From").fill("4200");
  await stranger.getByLabel("To", { exact: true }).fill("5000");
  await stranger.getByLabel("Points").fill("3");
  await button(stranger, "Run sweep").click();
  await stranger.getByText("3 of 3 points solved").waitFor();
  const swept = (await copiedBy(stranger, "Copy the sweep"))
    .trim()
    .split("\n")
    .slice(1)
    .map((line) => line.split("\t"));
  const expected = [await optimum(4200), stored, await optimum(5000)];
  expect(swept.map(([value, status, objective]) => [value, status, Number(objective)])).toEqual(
    expected.map(({ status, objective }, place) => [
      `${4200 + 400 * place}`,
      status,
      expect.closeTo(objective ?? 0, 4),
    ]),
  );
  await textOf(card(stranger, "Sweep")).toMatch(/The decision changes[\s\S]*Adds AD-/);

  await stranger.getByRole("slider", { name: "budget" }).fill("5000");
  await expectLive(stranger, expected[2].objective);
  expect(await numberIn(stranger.locator(".verdict .objective strong"))).toBeCloseTo(stored.objective as number, 4);
  expect([strangers, await stranger.evaluate(() => localStorage.length)]).toEqual([[], 0]);
  await button(stranger, "Edit from here").click();
  expect(await editorText(stranger)).toContain("budget = 5000");
});

test("an answer to an earlier model is marked, and a hard one shows its best so far and runs on", async () => {
  const page = await visit("/");
  const badge = card(page, "Live answer").locator(".live-status");
  await textOf(badge).toBe("Optimal");
  await editorOf(page).fill(`${PLANTS}\n  x +`);
  await textOf(badge).toBe("Out of date");
  expect(await page.locator(".live-answer").getAttribute("data-current")).toBe("false");

  await editorOf(page).fill(JSON.stringify(tangled(60)));
  await textOf(badge).toBe("Stopped early");
  await textOf(settled(page)).toMatch(
    /Best objective so far[\s\S]*This plan is within[\s\S]*No feasible point does better/,
  );
  await button(page, "Run on").click();
  await button(page, "Stop").waitFor();
  await editorOf(page).fill(PLANTS);
  await expectLive(page, 13 / 3);
  await textOf(badge).toBe("Optimal");
});

test("limits have prices or trials, and an infeasible model says how far off it is", async () => {
  // One more unit of `most` is worth 3/2, and two items at 3.5 need a purse of 7.
  const model = `maximize 3x/2 + n
subject to
  most: x <= 4
  purse: 3.5 n <= 6
  x, n >= 0
integer n`;
  const page = await visit((await post(model)).url);
  const limits = card(page, "What holds it back");
  await textOf(limits).toMatch(/most\s+at most 4\s+\+1\.5 per unit higher\s+purse\s+at most 6, with 2\.5 to spare/);
  await button(page, "Try each limit a little looser").click();
  await textOf(limits).toMatch(/to spare\s+at 7 \+1\s/);
  await page.getByRole("slider", { name: "most" }).fill("6");
  await textOf(settled(page)).toMatch(/10\s+\+3 from the stored answer\s+Moves x 4 → 6/);
  await button(page, "Run sweep").click();
  await page.locator(".sweep canvas").waitFor();
  await button(page, "Check this proof").click();
  await button(page, "Download certificate").waitFor();
  await audit(page, "result-asked");

  await page.goto((await post(INFEASIBLE)).url);
  await textOf(card(page, "How far from feasible")).toMatch(/capacity\s+can be met at 5/);
});

test("a proof is made and checked in the browser, and its download holds outside it", async () => {
  const { id, url } = await post(PLANTS);
  const page = await visit(url);
  await button(page, "Run sweep").waitFor();
  const requests = apiRequests(page);
  await button(page, "Check this proof").click();
  await textOf(card(page, "Proof")).toMatch(/Checked\. Proved in exact arithmetic: no feasible point .* above 4\.3333/);
  const { name, text } = await downloaded(page, "Download certificate");
  expect([name, verify(parse(PLANTS), JSON.parse(text)).valid, requests]).toEqual([
    `two-plants.${id.slice(0, 4)}.proof.json`,
    true,
    [],
  ]);

  await page.goto((await post("maximize log(x)/(x + 1) st 1 <= x <= 9")).url);
  await button(page, "Check this proof").click();
  await textOf(card(page, "Proof")).toMatch(/No exact proof\..*log/);
  expect(await button(page, "Download certificate").count()).toBe(0);
});

test("a stored answer that is wrong gets no proof, and one that rests on HiGHS says so", async () => {
  const stored = await post(PLANTS);
  // The point is feasible, and its value 1/2 + 2/3 is far from the best.
  const wrong = { objective: 7 / 6, bound: 7 / 6, gap: 0, solution: { x: 0, y: 0 }, proof: "milp" };
  const page = await newPage();
  const json = { ...stored, result: { ...stored.result, ...wrong } };
  await page.route(`**/api/v1/solves/${stored.id}`, (route) => route.fulfill({ json }));
  await page.goto(stored.url);
  await textOf(page.locator(".verdict")).toContain("trusts HiGHS’s MILP solver");
  expect(await page.locator(".verdict").innerText()).not.toContain("Proved");
  await button(page, "Check this proof").click();
  await textOf(card(page, "Proof")).toContain("No exact proof.");
});

test("the solver's thread alone may compile WebAssembly", async () => {
  const page = await newPage();
  const loading = page.waitForEvent("worker", (worker) => worker.url().includes("solver-thread"));
  await page.goto("/");
  const policyOf = async (url: string) => (await fetch(url)).headers.get("content-security-policy");
  expect(await policyOf((await loading).url())).toBe("default-src 'self'; script-src 'self' 'wasm-unsafe-eval'");
  expect(await policyOf(origin)).not.toContain("unsafe");
});

// A result's page, for its owner and for whoever is sent its link.
import { execFile } from "node:child_process";
import { readFileSync } from "node:fs";
import { promisify } from "node:util";
import type { Page } from "playwright-core";
import { expect } from "vitest";
import { scratchFolder } from "../../docs/blocks.ts";
import {
  button,
  card,
  copiedBy,
  downloaded,
  newPage,
  post,
  test,
  textOf,
  visit,
  workspaceOf,
} from "../support/dashboard.ts";
import { PLANTS, tangled, UNBOUNDED } from "../support/problems.ts";

const folder = scratchFolder();
const example = (path: string) => readFileSync(new URL(`../../../examples/${path}`, import.meta.url), "utf8");
const shell = (command: string, keys = {}) =>
  promisify(execFile)("sh", ["-c", command], { env: { PATH: process.env.PATH, ...keys } });
const changers = (page: Page) => page.getByRole("button", { name: /^(Rename|Cancel|Keep going)/ }).allInnerTexts();

test("only the owner is offered Keep going, Cancel and Rename, and no page names a header", async () => {
  const page = await newPage({ expectedFailures: /403/ });
  const workspace = await workspaceOf(page);
  expect(await page.locator("main").innerText()).not.toMatch(/X-Workspace/i);
  const theirs = await post(tangled(), { nodeLimit: 1 }, "the-key-of-somebody-else");
  await page.goto(theirs.url);
  await textOf(page.locator(".verdict")).toContain("Only its owner can carry this search on");
  expect(await changers(page)).toEqual([]);

  await page.route(`**/solves/${theirs.id}`, (route) => route.fulfill({ json: { ...theirs, state: "running" } }));
  await Promise.all([page.waitForResponse("**/rights"), page.reload()]);
  await page.locator(".problem").waitFor();
  expect(await changers(page)).toEqual([]);

  await page.goto((await post(tangled(), { nodeLimit: 1 }, workspace)).url);
  await expect.poll(() => changers(page)).toEqual(["Rename", "Keep going"]);
  await page.route("**/continue", (route) => route.continue({ headers: { "X-Workspace-Key": "x".repeat(16) } }));
  await button(page, "Keep going").click();
  await textOf(page.getByRole("alert")).toMatch(/^This solve belongs to another workspace\. [^-]*$/);
});

test("a request that gets no answer is made again, and a cancelled solve needs no poll to end", async () => {
  const page = await newPage();
  const solve = await post(tangled(), { nodeLimit: 1 }, await workspaceOf(page));
  let polls = 0;
  await page.route(`**/solves/${solve.id}`, (route) =>
    ++polls === 2 ? route.fulfill({ json: { ...solve, state: "running" } }) : undefined,
  );
  await page.clock.install();
  await page.goto(solve.url);
  await expect.poll(() => polls).toBe(1);
  await page.clock.fastForward(21_000);
  await page.getByText("This page keeps trying").waitFor();
  await page.clock.fastForward(5000);
  await expect.poll(() => polls).toBe(3);
  await button(page, "Cancel").click();
  await textOf(page.locator(".verdict")).toMatch(/Stopped early[\s\S]*Keep going/);
});

test("the downloads are enough for the command that is shown, and the CSV is the user's table", async () => {
  const data = { ads: { csv: example("sheet/ads.csv") }, budget: 2400 };
  const options = { objective: 'minimize cost / (won + 1) as "it\'s $HOME"' };
  const page = await visit((await post(example("sheet/ads.ratio"), options, undefined, data)).url);
  await button(page, "Check this proof").click();
  const files = [];
  for (const label of ["Download certificate", "Download model", "Download data"])
    files.push(await downloaded(page, label));
  for (const { name, text } of files) await folder.program("true", name, text);
  const command = await copiedBy(page, "Copy command");
  expect(await page.locator(".command").innerText()).toBe(command);
  expect((await folder.command(`npx ${command}`)).stdout).toContain("Proved in exact arithmetic");
  expect(await downloaded(page, "Save data")).toEqual(files[2]);

  await folder.command(`npx ${command.replace("verify", "solve").replace(files[0].name, "--out answer.csv")}`);
  const { text } = await downloaded(page, "Download CSV");
  expect(text).toMatch(/^Ad,Channel,Spend,Conversions,run\r?\n/);
  expect(text).toBe((await folder.command("cat answer.csv")).stdout);
});

test("Copy as curl repeats a sweep, and says which keys it needs", async () => {
  const sweep = { name: "budget", values: [4, 5.5] };
  const solve = await post(PLANTS, { sweep });
  const page = await visit(solve.url);
  const again = JSON.parse((await shell(await copiedBy(page, "Copy as curl"))).stdout);
  expect([again.options.sweep, again.result.sweep.points.length]).toEqual([sweep, 2]);

  await page.route(`**/solves/${solve.id}`, (route) =>
    route.fulfill({ json: { ...solve, options: { timeLimit: 60 } } }),
  );
  await page.reload();
  const command = await copiedBy(page, "Copy as curl");
  await textOf(page.locator(".sharing")).toContain("set RATIOPT_WORKSPACE_KEY to");
  await expect(shell(command)).rejects.toMatchObject({ stdout: "", stderr: expect.stringContaining("Set it to") });
  const { stdout } = await shell(command, { RATIOPT_WORKSPACE_KEY: "any-secret-of-a-stranger" });
  expect(JSON.parse(stdout).options.timeLimit).toBe(60);
});

test("bounds on whole variables hold an answer back, and looped rows go by their indices", async () => {
  const model = `${example("product-mix.ratio")}  p.hours * make[p] + make["Elm shelf"] <= 300 for p in products`;
  const page = await visit((await post(model)).url);
  const limits = card(page, "What holds it back");
  await textOf(limits).toMatch(/make\[Ash desk\]\s+at most 12\s+Binding/);
  await button(page, "Try each limit a little looser").click();
  await textOf(limits).toMatch(/make\[Ash desk\]\s+at most 12\s+at 13 \+/);
  await limits.getByRole("button", { name: /^Show/ }).click();
  for (const part of [limits, card(page, "Rows")]) {
    await textOf(part).toContain('p = "Ash desk": p.hours * make[p] + make["Elm shelf"] <= 300');
    expect(await part.innerText()).not.toMatch(/row \d/);
  }
});

test("long names are whole on a phone, in a short table and far down a long one", async () => {
  const name = (place: number) => `Northern distribution centre, loading bay ${place}`;
  const variables = Array.from({ length: 300 }, (_, place) => ({ name: name(place), lower: 0, upper: 1 }));
  const constraints = [1, 2].map((place) => ({ name: name(place), coefficients: { [name(place)]: 1 }, upper: 1 }));
  const problem = { sense: "max", variables, objective: { coefficients: variables.map(() => 1) }, constraints };
  const page = await visit((await post(problem)).url, { viewport: { width: 375, height: 800 } });
  const scroller = card(page, "Variables").locator(".scroller");
  await scroller.evaluate((element) => element.scrollTo(0, element.scrollHeight));
  await textOf(scroller.locator("tbody th").last()).toBe(name(299));
  const cut = await page
    .locator("tbody th, tbody th > *, .decisions li > span")
    .evaluateAll(
      (all) =>
        all.filter((each) => each.scrollWidth > each.clientWidth || each.scrollHeight > each.clientHeight + 1).length,
    );
  expect(cut).toBe(0);
  const heights = await scroller.locator("tbody tr").evaluateAll((all) => all.map((row) => row.clientHeight));
  expect(new Set(heights).size).toBe(1);
});

test("an unbounded result states no objective, in its page, its title or the history", async () => {
  const page = await newPage();
  await page.goto((await post(UNBOUNDED, {}, await workspaceOf(page))).url);
  await textOf(page.locator(".verdict")).toContain("improves without limit");
  expect(await page.locator(".objective, .decisions").count()).toBe(0);
  await textOf(card(page, "Feasible region")).toContain("A feasible point");
  await expect.poll(() => page.title()).toBe("Untitled problem: Unbounded · Ratiopt");
  expect(await page.locator('meta[property="og:title"]').getAttribute("content")).toBe("Unbounded");
  await page.getByRole("link", { name: "History" }).click();
  await textOf(page.locator("tbody .number")).toBe("—");
});

// What earlier releases stored, in the server and in the browser, opened in today's page.
import { execFileSync } from "node:child_process";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { afterAll, beforeAll, expect } from "vitest";
import { ENVIRONMENT, inRoot } from "../../scripts/wrangler.mjs";
import first from "../jobs/fixtures/store-1.json";
import second from "../jobs/fixtures/store-2.json";
import { type Server, startServer } from "../support/server.ts";
import firstBrowser from "../web/fixtures/storage-1.json";
import secondBrowser from "../web/fixtures/storage-2.json";
import { audit } from "./support/audit.ts";
import { button, card, copiedBy, editorText, newPage, post, test, textOf, visit } from "./support/dashboard.ts";
import { PLANTS } from "./support/problems.ts";

const persistTo = mkdtempSync(join(tmpdir(), "ratiopt-"));
let server: Server;

beforeAll(async () => {
  const file = join(persistTo, "entries.json");
  writeFileSync(file, JSON.stringify([...first.entries, ...second.entries]));
  const put = ["kv", "bulk", "put", file, "--binding", "SOLVES", "--local", "--persist-to", persistTo];
  const options = { cwd: inRoot(""), env: { ...ENVIRONMENT, ...process.env } };
  execFileSync(process.execPath, [inRoot("node_modules/wrangler/bin/wrangler.js"), ...put], options);
  server = await startServer({ persistTo });
});
afterAll(async () => {
  await server?.stop();
  rmSync(persistTo, { recursive: true });
});

const open = ({ id }: { id: string }) => visit(`/r/${id}`, { baseURL: server.url });
const solveAt = async (url: string) => (await fetch(url.replace("/r/", "/api/v1/solves/"))).json();

test("a link that no fault could touch is as it was", async () => {
  const page = await open(second.solves.table);
  await textOf(page.locator(".verdict")).toContain("Proved globally optimal");
  await textOf(card(page, "items")).toContain("3 rows");
  expect(await page.locator(".notice").count()).toBe(0);
});

test("a link that a fault could touch says so first, and is solved again with its data and options", async () => {
  const { swept } = second.solves;
  const page = await open(swept);
  await textOf(page.locator(".notice, .verdict").first()).toMatch(/earlier release.*\s+Solve again$/);
  await textOf(page.locator(".verdict")).toMatch(/not confirmed[\s\S]*2\.3333333/);
  await textOf(card(page, "Stored sweep of top")).toContain("2.3333");
  expect(await page.locator(".verdict").innerText()).not.toMatch(/Proved|No feasible point/);
  await audit(page, "result-in-doubt");

  await button(page, "Solve again").click();
  await textOf(page.locator(".verdict")).toContain("Proved globally optimal");
  expect(await page.locator(".notice").count()).toBe(0);
  const { id, options, hasData, result } = await solveAt(page.url());
  expect([id === swept.id, hasData, options]).toEqual([false, true, { ...swept.options, format: "ratio" }]);
  expect(result.sweep.points).toMatchObject([7 / 3, 14 / 5].map((value) => ({ objective: expect.closeTo(value, 5) })));
  expect((await solveAt(`${server.url}/r/${swept.id}`)).result.stats).toEqual({ ...swept.result.stats, parts: [] });
});

test("a result of the first release for another reading shows its text, and no region", async () => {
  const page = await open(first.solves.cancelling);
  await textOf(page.locator(".notice, .verdict").first()).toContain("reads this problem's text differently");
  await page.locator(".listing").waitFor();
  expect(await page.locator(".region-card").count()).toBe(0);
});

test("a text that was misread keeps its result, and is solved again as it reads today", async () => {
  const page = await open(second.solves.misread);
  const objective = page.locator(".verdict .objective strong");
  await textOf(objective).toBe("0.46666667");
  await button(page, "Solve again").click();
  await textOf(objective).toBe("0.35");
  expect(await solveAt(page.url())).toMatchObject({ reading: "same", notice: null });
});

test.for([firstBrowser, secondBrowser])("the browser's storage of release %$ opens", async (records) => {
  const page = await newPage();
  await page.addInitScript((stored) => {
    for (const [key, value] of Object.entries(stored)) localStorage.setItem(key, JSON.stringify(value));
  }, records);
  await page.goto("/");
  const { text, data = [] } = records["ratiopt.draft"].value;
  expect(await editorText(page)).toBe(text);
  for (const { name } of data) await page.getByRole("button", { name: `Remove ${name}` }).waitFor();

  await page.evaluate(async (file) => {
    const request = indexedDB.open("ratiopt", 1);
    request.onupgradeneeded = () => request.result.createObjectStore("files");
    await new Promise((resolve) => request.addEventListener("success", resolve));
    request.result.transaction("files", "readwrite").objectStore("files").put(file, "ffeeddccbbaa99887766554433221100");
  }, records["indexedDB ratiopt/files"]);
  await button(page, "Drafts").click();
  await page.locator("li:has(:text('Delete')) > .draft").click();
  if (data.length > 0) await textOf(card(page, "ads")).toContain("1 row, 2 columns");
  else await textOf(card(page, "large.mps")).toContain("250 kB");
});

test("the keys that both releases stored still open their history", async () => {
  const keys = firstBrowser["ratiopt.keys"];
  await post(PLANTS, {}, keys.value.workspace);
  const page = await newPage();
  await page.addInitScript((record) => localStorage.setItem("ratiopt.keys", record), JSON.stringify(keys));
  await page.goto("/history");
  await page.getByRole("link", { name: "Two plants" }).waitFor();
  expect(await copiedBy(page, "Copy key")).toBe(keys.value.workspace);
});

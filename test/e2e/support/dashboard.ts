import { readFileSync } from "node:fs";
import type { Browser, BrowserContextOptions, Locator, Page } from "playwright-core";
import { afterAll, test as base, expect, inject, onTestFinished } from "vitest";
import type { Solve } from "../../../functions/api/schemas.ts";
import { findChromium, launchChromium } from "./chromium.ts";

export const test = base.skipIf(!findChromium());
export const origin = inject("origin");

let browser: Promise<Browser> | undefined;
afterAll(async () => (await browser)?.close());

interface Visit extends BrowserContextOptions {
  /** Chromium logs every failed request. These are the statuses that the test brings about on purpose. */
  expectedFailures?: RegExp;
}

/** A page in a fresh browser context. Any console error, policy violation or request to another origin fails the test. */
export async function newPage({ expectedFailures, ...options }: Visit = {}): Promise<Page> {
  browser ??= launchChromium();
  const { baseURL = origin } = options;
  const permissions = ["clipboard-read", "clipboard-write"];
  const context = await (await browser).newContext({
    viewport: { width: 1280, height: 900 },
    permissions,
    ...options,
    baseURL,
  });
  context.setDefaultTimeout(30_000);
  const complaints: string[] = [];
  context.on("console", (message) => {
    const text = message.text();
    const isExpected = text.startsWith("Failed to load resource") && expectedFailures?.test(text);
    if (message.type() === "error" && !isExpected) complaints.push(text);
  });
  context.on("weberror", (error) => complaints.push(String(error.error())));
  context.on("request", (request) => {
    if (new URL(request.url()).origin !== baseURL) complaints.push(`A request to ${request.url()}`);
  });
  await context.addInitScript(() =>
    addEventListener("securitypolicyviolation", (event) =>
      console.error(`${event.violatedDirective} ${event.blockedURI}`),
    ),
  );
  onTestFinished(async () => {
    await context.close();
    expect(complaints).toEqual([]);
  });
  return context.newPage();
}

export async function visit(path: string, options?: Visit): Promise<Page> {
  const page = await newPage(options);
  await page.goto(path);
  return page;
}

export const editorOf = (page: Page): Locator => page.getByRole("textbox", { name: "Model" });
export const button = (scope: Page | Locator, name: string): Locator =>
  scope.getByRole("button", { name, exact: true });
export const card = (page: Page, title: string): Locator =>
  page.locator(".card", { has: page.getByRole("heading", { name: title, exact: true }) });

/** Waits for an element's text to match. */
export const textOf = (locator: Locator) => expect.poll(() => locator.innerText());

export async function editorText(page: Page): Promise<string> {
  await editorOf(page).waitFor();
  return (await editorOf(page).locator(".cm-line").allTextContents()).join("\n");
}

export async function pressSolve(page: Page): Promise<void> {
  await button(page, "Solve").click();
  await page.locator(".verdict").waitFor();
}

export async function copiedBy(page: Page, label: string): Promise<string> {
  await button(page, label).click();
  await button(page, label).and(page.locator('[data-copied="true"]')).waitFor();
  return page.evaluate(() => navigator.clipboard.readText());
}

/** Solves through the API, as a script would. */
export async function post(problem: unknown, options: object = {}, workspace?: string, data?: object): Promise<Solve> {
  const headers = { "Content-Type": "application/json", ...(workspace && { "X-Workspace-Key": workspace }) };
  const response = await fetch(`${origin}/api/v1/solves`, {
    method: "POST",
    headers,
    body: JSON.stringify({ problem, data, options }),
  });
  const body = await response.json();
  expect(response.status, JSON.stringify(body)).toBe(201);
  return body as Solve;
}

/** Opens the history, and takes its workspace key as a person would. */
export async function workspaceOf(page: Page): Promise<string> {
  await page.goto("/history");
  return copiedBy(page, "Copy key");
}

export function pick(page: Page, name: string, content: string | Buffer): Promise<void> {
  return page
    .locator("input[type=file]")
    .setInputFiles({ name, mimeType: "application/octet-stream", buffer: Buffer.from(content) });
}

export async function paste(page: Page, text: string): Promise<void> {
  await editorOf(page).click();
  await page.evaluate((content) => navigator.clipboard.writeText(content), text);
  await page.keyboard.press("Control+V");
}

export async function downloaded(page: Page, label: string): Promise<{ name: string; text: string }> {
  const [file] = await Promise.all([page.waitForEvent("download"), button(page, label).click()]);
  return { name: file.suggestedFilename(), text: readFileSync(await file.path(), "utf8") };
}

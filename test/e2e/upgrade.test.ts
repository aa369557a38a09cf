// What a person sees of a deployment that is upgraded while its page is open.
import type { Page } from "playwright-core";
import { expect } from "vitest";
import { editorOf, editorText, newPage, test } from "./support/dashboard.ts";

/**
 * Sends requests for a script to a name that no release has, and counts the page's loads. The script is lost for a
 * whole document, not for a number of requests: Chromium asks again for a module whose preload has already failed.
 */
async function lose(page: Page, script: string, until: "reloaded" | "never") {
  const loads = { begun: 0, count: 0 };
  page.on("request", (request) => request.isNavigationRequest() && loads.begun++);
  page.on("load", () => loads.count++);
  await page.route(`**/assets/${script}-*.js`, (route) => {
    const isBack = until === "reloaded" && loads.begun > 0;
    return route.continue(isBack ? {} : { url: route.request().url().replace(/\.js$/, "0.js") });
  });
  return loads;
}

test("an open tab whose script is gone loads afresh, and keeps its draft", async () => {
  const page = await newPage({ expectedFailures: /404/ });
  await page.goto("/");
  await editorOf(page).fill("maximize typed_here");
  const loads = await lose(page, "history", "reloaded");
  await page.getByRole("link", { name: "History" }).click();
  await page.getByRole("heading", { name: "History", exact: true }).waitFor();
  await expect.poll(() => loads.count).toBe(1);
  await page.getByRole("link", { name: "Editor" }).click();
  expect(await editorText(page)).toBe("maximize typed_here");
});

test("a script that stays missing is reported, after one reload and no more", async () => {
  const page = await newPage({ expectedFailures: /404/ });
  await page.goto("/reference");
  const loads = await lose(page, "history", "never");
  await page.getByRole("link", { name: "History" }).click();
  await expect.poll(() => loads.count).toBe(1);
  await page.getByText("could not be loaded").waitFor();
  await page.waitForLoadState("networkidle");
  expect(loads.count).toBe(1);
});

import { execSync } from "node:child_process";
import { fileURLToPath } from "node:url";
import type { Browser } from "playwright-core";
import { startServer } from "../../support/server.ts";
import { launchChromium } from "./chromium.ts";

export const ROOT = fileURLToPath(new URL("../../../", import.meta.url));

/** For a script: builds the dashboard, and serves it for as long as `use` takes. */
export async function withDashboard(use: (browser: Browser, url: string) => Promise<void>): Promise<void> {
  execSync("npm run build:web", { cwd: ROOT, stdio: "ignore" });
  const browser = await launchChromium();
  const server = await startServer();
  try {
    await use(browser, server.url);
  } finally {
    await browser.close();
    await server.stop();
  }
}

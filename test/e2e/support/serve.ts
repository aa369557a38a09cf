import { execSync } from "node:child_process";
import { fileURLToPath } from "node:url";
import type { Browser } from "playwright-core";
import { type Server, type ServerOptions, startServer } from "../../support/server.ts";
import { launchChromium } from "./chromium.ts";

export const ROOT = fileURLToPath(new URL("../../../", import.meta.url));

/** The real Worker, for a browser to use. */
export async function serveDashboard(options?: ServerOptions): Promise<Pick<Server, "url" | "stop">> {
  const server = await startServer(options);
  // Wrangler's proxy parks a GET whose connection to the Worker broke, and tries it again only when another request comes.
  const nudge = () => fetch(`${server.url}/favicon.svg`, { method: "HEAD" }).catch(() => {});
  const nudging = setInterval(nudge, 1000);
  return {
    url: server.url,
    stop() {
      clearInterval(nudging);
      return server.stop();
    },
  };
}

/** For a script: builds the dashboard, and serves it for as long as `use` takes. */
export async function withDashboard(use: (browser: Browser, url: string) => Promise<void>): Promise<void> {
  execSync("npm run build:web", { cwd: ROOT, stdio: "ignore" });
  const browser = await launchChromium();
  const server = await serveDashboard();
  try {
    await use(browser, server.url);
  } finally {
    await browser.close();
    await server.stop();
  }
}

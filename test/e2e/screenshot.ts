// Regenerates the README's screenshot from the real Worker: `npm run screenshot`.
import { execSync } from "node:child_process";
import { fileURLToPath } from "node:url";
import { startServer } from "../support/server.ts";
import { launchChromium } from "./support/chromium.ts";

const ROOT = fileURLToPath(new URL("../../", import.meta.url));

execSync("npm run build:web", { cwd: ROOT, stdio: "inherit" });
const browser = await launchChromium();
const server = await startServer();
try {
  const page = await browser.newPage({ viewport: { width: 1200, height: 900 }, deviceScaleFactor: 1.5 });
  await page.goto(server.url);
  await page.getByRole("button", { name: /^Local optima/ }).click();
  await page.getByRole("button", { name: "Solve", exact: true }).click();
  await page.locator(".region circle").waitFor();
  await page.waitForLoadState("networkidle");
  await page.mouse.move(0, 0);
  const plots = await page.locator(".region-card").boundingBox();
  const clip = { x: 0, y: 0, width: 1200, height: (plots?.y ?? 0) + (plots?.height ?? 0) + 18 };
  await page.screenshot({ path: `${ROOT}docs/screenshot.png`, fullPage: true, clip });
} finally {
  await browser.close();
  await server.stop();
}

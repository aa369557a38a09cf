// The packed library, outside the checkout: the manual's page in Chromium, and its Worker in workerd.
import { execFileSync, spawnSync } from "node:child_process";
import { mkdirSync, mkdtempSync, rmSync, symlinkSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { preview } from "vite";
import { afterAll, beforeAll, expect, test } from "vitest";
import manifest from "../../package.json";
import { inRoot } from "../../scripts/wrangler.mjs";
import { blocksOf, pageText } from "../docs/blocks.ts";
import { hardModel } from "../node/support.ts";
import { startServer } from "../support/server.ts";
import { findChromium, launchChromium } from "./support/chromium.ts";

const root = mkdtempSync(join(tmpdir(), "ratiopt-"));
const [PAGE, WORKER] = blocksOf("docs/library.md", "js");
const write = (name, text) => writeFileSync(join(root, name), text);

// As `npm install` would lay it out, but with no network.
beforeAll(() => {
  const home = join(root, "node_modules/ratiopt");
  mkdirSync(home, { recursive: true });
  execFileSync("npm", ["pack", "--ignore-scripts", "--pack-destination", root], { cwd: inRoot(""), stdio: "pipe" });
  execFileSync("tar", ["-xzf", join(root, `ratiopt-${manifest.version}.tgz`), "-C", home, "--strip-components=1"]);
  for (const name of Object.keys(manifest.dependencies))
    symlinkSync(inRoot(`node_modules/${name}`), join(root, "node_modules", name));
});
afterAll(() => rmSync(root, { recursive: true }));

test.skipIf(!findChromium())("a Vite page builds without a warning, and solves", async () => {
  write("index.html", '<body><script type="module" src="./page.js"></script>');
  write("page.js", PAGE);
  const vite = [inRoot("node_modules/vite/bin/vite.js"), "build", "--logLevel", "warn"];
  const built = spawnSync(process.execPath, vite, { cwd: root, env: {}, encoding: "utf8" });
  expect([built.status, built.stdout + built.stderr]).toEqual([0, ""]);

  const server = await preview({ root, configFile: false, logLevel: "warn", preview: { host: "127.0.0.1", port: 0 } });
  const browser = await launchChromium();
  try {
    const page = await browser.newPage();
    await page.goto(server.resolvedUrls.local[0]);
    await expect.poll(() => page.textContent("body")).toMatch(/^optimal: 0\.8/);
  } finally {
    await Promise.all([browser.close(), server.close()]);
  }
});

test("a Worker solves, and keeps to its time limit by counted work", async () => {
  write("worker.js", WORKER.replace(/timeLimit: \d+/, "timeLimit: 0.5"));
  write("wrangler.toml", blocksOf("docs/library.md", "toml")[0]);
  const server = await startServer({ config: join(root, "wrangler.toml") });
  const solve = async (body) => (await fetch(server.url, { method: "POST", body })).json();
  try {
    const results = await Promise.all([pageText("examples/two-plants.ratio"), hardModel()].map(solve));
    expect(results).toMatchObject([
      { status: "optimal", solution: { x: 0, y: 3 } },
      { stoppedBy: "time", stats: { seconds: null } },
    ]);
    expect(server.output()).not.toMatch(/warning/i);
  } finally {
    await server.stop();
  }
});

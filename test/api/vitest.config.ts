import { fileURLToPath } from "node:url";
import { cloudflareTest } from "@cloudflare/vitest-pool-workers";
import { defineProject } from "vitest/config";

const root = fileURLToPath(new URL("../../", import.meta.url));

process.env.WRANGLER_SEND_METRICS ??= "false";
process.env.CLOUDFLARE_CF_FETCH_ENABLED ??= "false";

export default defineProject({
  plugins: [
    cloudflareTest({
      wrangler: { configPath: `${root}wrangler.toml` },
      // Also overrides whatever a developer keeps in .dev.vars.
      miniflare: { bindings: { RATE_LIMITS: "off", RETENTION_DAYS: "0", API_KEYS: "" } },
    }),
  ],
  test: {
    name: "worker",
    // Vitest would take this folder for the root, and the pool cannot import a .wasm file from outside it.
    root,
    include: ["test/{api,store,jobs}/**/*.test.ts"],
    testTimeout: 120_000,
  },
});

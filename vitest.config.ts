import { defineConfig } from "vitest/config";

export default defineConfig({
  test: {
    // The Worker logs a line for every request.
    silent: "passed-only",
    projects: [
      {
        test: {
          name: "unit",
          include: ["test/{analysis,expression,model,formats,solver,proof,node,web,docs,scripts}/**/*.test.ts"],
          testTimeout: 120_000,
        },
      },
      "test/*/vitest.config.ts",
    ],
  },
});

import { defineProject } from "vitest/config";

export default defineProject({
  test: {
    name: "browser",
    include: ["**/*.test.ts"],
    globalSetup: ["support/setup.ts"],
    // One browser at a time, and after the other projects: a busy machine makes a page miss its waits.
    fileParallelism: false,
    sequence: { groupOrder: 9 },
    testTimeout: 90_000,
    hookTimeout: 150_000,
    expect: { poll: { timeout: 20_000 } },
  },
});

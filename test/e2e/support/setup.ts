import type { TestProject } from "vitest/node";
import { startServer } from "../../support/server.ts";
import { findChromium, NO_CHROMIUM } from "./chromium.ts";

declare module "vitest" {
  interface ProvidedContext {
    origin: string;
  }
}

/** One Worker serves every test. Each browser context makes its own workspace, so none sees another's history. */
export default async function setup(project: TestProject) {
  if (!findChromium()) {
    if (process.env.CI === "true") throw new Error(NO_CHROMIUM);
    console.warn(`\n*** THE BROWSER TESTS ARE SKIPPED. ${NO_CHROMIUM} ***\n`);
    return;
  }
  const server = await startServer();
  project.provide("origin", server.url);
  return server.stop;
}

// Builds the dashboard, then serves it and the API.
import { build } from "vite";
import { inRoot } from "./wrangler.mjs";

const PARENT_CHECK_MS = 200;
const parent = process.ppid;

// npm hands a signal only to its shell, which dies without passing it on. This process then gets a new parent.
if (process.env.npm_lifecycle_event === "start")
  setInterval(() => process.ppid === parent || process.exit(), PARENT_CHECK_MS).unref();

await build({ root: inRoot("web"), logLevel: "warn" });
await import("./serve.mjs");

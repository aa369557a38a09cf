// The commands are bundled into one script by scripts/bundle.mjs, which also saves the bytecode of a first solve.
// Node 20 keeps no such cache itself.
import { createRequire } from "node:module";
import type { Script } from "node:vm";
import type * as Commands from "./commands/main.ts";

// Importing a module of Node's would also load every part of it that is otherwise loaded on first use.
const require = createRequire(import.meta.url);
const fs: typeof import("node:fs") = require("node:fs");
const url: typeof import("node:url") = require("node:url");
const vm: typeof import("node:vm") = require("node:vm");

export const BUNDLE = url.fileURLToPath(new URL("commands.cjs", import.meta.url));

/**
 * V8 checks only its own version, which releases of Node share, and crashes on the bytecode of another build. So the
 * file is named for the build that wrote it, and any other compiles the script as usual.
 */
const executable = fs.statSync(process.execPath, { throwIfNoEntry: false });
const build = [process.version, process.platform, process.arch, executable?.size].join("-");
export const BYTECODE = url.fileURLToPath(new URL(`commands-${build}.bytecode`, import.meta.url));

export function loadCommands(): { commands: typeof Commands; script: Script } {
  const source = `(function (exports, require, __filename) {${fs.readFileSync(BUNDLE, "utf8")}\n})`;
  const cachedData = fs.existsSync(BYTECODE) ? fs.readFileSync(BYTECODE) : undefined;
  const script = new vm.Script(source, { filename: BUNDLE, cachedData });
  const commands = {} as typeof Commands;
  script.runInThisContext()(commands, require, BUNDLE);
  return { commands, script };
}

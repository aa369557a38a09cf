// Finishes dist/ after tsc. functions/node/start-up.ts says why the commands are bundled.
import { copyFileSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { build } from "rolldown";
import { BUNDLE, BYTECODE, loadCommands } from "../dist/node/start-up.js";
import { inRoot } from "./wrangler.mjs";

/** The notices that the licences of the bundled packages ask for. */
function noticesOf(moduleIds) {
  const names = new Set(moduleIds.flatMap((id) => /.*node_modules[\\/]([^\\/]+)/.exec(id)?.[1] ?? []));
  const noticeOf = (name) => {
    const folder = inRoot(`node_modules/${name}`);
    const file = readdirSync(folder).find((each) => /^licen[cs]e/i.test(each));
    return `# ${name}\n\n${readFileSync(join(folder, file), "utf8")}`;
  };
  return [...names].sort().map(noticeOf).join("\n");
}

/** V8 takes any bytecode of a script of the same length, so the old ones must go first. */
async function bundleCommands() {
  const folder = dirname(BYTECODE);
  for (const name of readdirSync(folder)) if (name.endsWith(".bytecode")) rmSync(join(folder, name));
  const { output } = await build({
    input: inRoot("functions/node/commands/main.ts"),
    platform: "node",
    output: {
      file: BUNDLE,
      format: "cjs",
      codeSplitting: false,
      dynamicImportInCjs: false,
      minify: { compress: false, mangle: false },
    },
  });
  writeFileSync(inRoot("dist/NOTICES.md"), noticesOf(output[0].moduleIds));
}

async function saveBytecode() {
  const { commands, script } = loadCommands();
  const { write } = process.stdout;
  process.stdout.write = () => true;
  await commands.main(["solve", inRoot("examples/two-plants.ratio")], { version: "0", description: "" });
  process.stdout.write = write;
  if (process.exitCode) throw new Error("The bundled commands did not solve the example.");
  writeFileSync(BYTECODE, script.createCachedData());
}

function copyReplacing(from, to, text, replacement) {
  const source = readFileSync(inRoot(from), "utf8");
  if (!source.includes(text)) throw new Error(`${from} no longer has ${text}.`);
  writeFileSync(inRoot(to), source.replace(text, replacement));
}

/**
 * Bundlers stumble over HiGHS's own package. Wrangler knows WebAssembly by the ending of its path, which the export
 * lacks. The loader imports a module of Node's, in a branch that `loadEngine` never takes.
 */
function copyHighs() {
  copyFileSync(inRoot("node_modules/highs/build/highs.wasm"), inRoot("dist/library/highs.wasm"));
  copyFileSync(inRoot("functions/solver/lp/relay.wasm"), inRoot("dist/solver/lp/relay.wasm"));
  copyReplacing("node_modules/highs/build/highs.mjs", "dist/library/highs.js", 'await import("node:module")', "{}");
  copyReplacing(
    "dist/solver/lp/engine.js",
    "dist/solver/lp/engine.js",
    'from "highs"',
    'from "../../library/highs.js"',
  );
}

copyHighs();
await bundleCommands();
await saveBytecode();

// V8 crashes on the bytecode of another build of Node, so only the build that wrote it may be offered it.
import { execFileSync } from "node:child_process";
import { expect, test } from "vitest";

const START_UP = new URL("../../dist/node/start-up.js", import.meta.url).href;

/** What V8 made of the bytecode, in a process that tells of itself what `claims` does. */
function bytecodeUnder(claims: Record<string, string>): string {
  const program = `
    for (const [name, value] of Object.entries(${JSON.stringify(claims)})) Object.defineProperty(process, name, { value });
    const { script } = (await import(${JSON.stringify(START_UP)})).loadCommands();
    process.stdout.write({ undefined: "not offered", true: "rejected", false: "taken" }[script.cachedDataRejected]);`;
  return execFileSync(process.execPath, ["--input-type=module", "-e", program], { encoding: "utf8" });
}

test("the Node that built the command line takes its bytecode", () => {
  expect(bytecodeUnder({})).toBe("taken");
});

test.each([
  ["release", { version: "v20.0.0" }],
  ["processor", { arch: "s390x" }],
  ["build of the same release", { execPath: "package.json" }],
])("another %s is not offered it", (_, claims) => {
  expect(bytecodeUnder(claims)).toBe("not offered");
});

// A program that was written against a release keeps working. test/api/released.test.ts has the routes.
import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { describe, expect, test } from "vitest";
import * as library from "../../functions/node/index.ts";
import { scratchFolder } from "../docs/blocks.ts";
import { exportsIn, fieldsOf, flagsIn, MODELS, RELEASES } from "../released/surface.ts";

const built = (file) => fileURLToPath(new URL(`../../dist/node/${file}`, import.meta.url));
const missing = (wanted, present) => wanted.filter((each) => !present.includes(each));

const folder = scratchFolder();

describe.each(RELEASES)("since $commit", (released) => {
  test("the library has every released export", () => {
    expect(missing(released.values, Object.keys(library))).toEqual([]);
    const declarations = ["index.d.ts", "../library/index.d.ts"].map((file) => readFileSync(built(file), "utf8"));
    expect(declarations[0]).toContain('export * from "../library/index.ts"');
    expect(missing(released.exports, declarations.flatMap(exportsIn))).toEqual([]);
  });

  test("a result has every released field", async () => {
    const results = await Promise.all(MODELS.map((model) => library.solve(model)));
    expect(
      missing(
        released.fields,
        results.flatMap((result) => fieldsOf(result)),
      ),
    ).toEqual([]);
  });

  test.each(Object.entries(released.flags))("ratiopt %s has every released flag", (command, flags) => {
    const help = execFileSync(process.execPath, [built("cli.js"), command, "--help"], { encoding: "utf8" });
    expect(missing(flags, flagsIn(help))).toEqual([]);
  });

  for (const [at, code] of released.programs.entries())
    test(`program ${at + 1} of its manual runs`, async () => {
      const { stdout, stderr } = await folder.program(process.execPath, "program.mjs", code);
      expect(stdout + stderr).not.toMatch(/^undefined|NaN|null/);
    });
});

// Regenerates the tables of docs/methods.md: all of them, or those that are named on the command line.
import { readFileSync, writeFileSync } from "node:fs";
import { table } from "../markdown.ts";
import { TABLES } from "./tables.ts";

const page = new URL("../../../docs/methods.md", import.meta.url);
const names = process.argv.length > 2 ? process.argv.slice(2) : Object.keys(TABLES);

for (const name of names) {
  const place = new RegExp(`(?<=<!-- table ${name} -->\\n)[^]*?(?=<!-- end -->)`);
  if (!Object.hasOwn(TABLES, name)) throw new Error(`No table ${name}. Choose from ${Object.keys(TABLES).join(", ")}.`);
  if (!place.test(readFileSync(page, "utf8"))) throw new Error(`docs/methods.md has no place for the table ${name}.`);
  const { header, rows } = TABLES[name];
  const text = table(header, await rows());
  console.log(`${name}\n${text}`);
  writeFileSync(
    page,
    readFileSync(page, "utf8").replace(place, () => `\n${text}\n`),
  );
}

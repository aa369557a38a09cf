// Regenerates the tables of docs/methods.md: all of them, or those that are named on the command line.
import { readFileSync, writeFileSync } from "node:fs";
import { TABLES } from "./tables.ts";

const page = new URL("../../../docs/methods.md", import.meta.url);
const names = process.argv.length > 2 ? process.argv.slice(2) : Object.keys(TABLES);
const line = (cells) => `| ${cells.join(" | ")} |\n`;

for (const name of names) {
  const place = new RegExp(`(?<=<!-- table ${name} -->\\n)[^]*?(?=<!-- end -->)`);
  if (!Object.hasOwn(TABLES, name)) throw new Error(`No table ${name}. Choose from ${Object.keys(TABLES).join(", ")}.`);
  if (!place.test(readFileSync(page, "utf8"))) throw new Error(`docs/methods.md has no place for the table ${name}.`);
  const { header, rows } = TABLES[name];
  const table = [header, header.map((_, column) => (column ? "---:" : "---")), ...(await rows())].map(line).join("");
  console.log(`${name}\n${table}`);
  writeFileSync(
    page,
    readFileSync(page, "utf8").replace(place, () => `\n${table}\n`),
  );
}

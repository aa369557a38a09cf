// What is legal word by word, and can only be seen to be a mistake once the whole text is read.
import { InputError } from "../../../model/errors.ts";
import { pathTo } from "../../../model/shape.ts";
import { didYouMean, quote } from "../../../model/wording.ts";
import { type Datum, Table } from "../../tables/index.ts";
import type { TokenReader } from "../syntax/reader.ts";
import type { Span } from "../syntax/tree.ts";
import type { Scope } from "./scope.ts";

/** A shorter name is a letter or two from too many others. */
const SHORTEST_MISSPELLING = 4;
const MOST_EDITS = 2;

/** `2e1` beside a variable `e1`. */
export function checkExponents(parser: TokenReader, isKnown: (name: string) => boolean): void {
  for (const [name, token] of parser.exponents) {
    if (!isKnown(name)) continue;
    const product = token.text.replace(/e/i, " * $&");
    const message = `${quote(token.text)} has two readings, because ${quote(name)} is a variable. Write ${quote(product)} for a product, or the number without an exponent.`;
    parser.fail(token, message);
  }
}

/** `250k`. */
export function warnOfSuffixes(parser: TokenReader, { builder }: Scope): void {
  for (const [name, token] of parser.suffixes) {
    const variable = builder.variables[builder.index.get(name) ?? -1];
    if (token && variable && !variable.type)
      builder.warn(
        token.line,
        `${quote(name)} after a number is read as a variable. If it means thousands or millions, write the digits out.`,
      );
  }
}

/** A misspelt constant must not become a free variable. `vouched` are the names that are declared or bounded. */
export function checkSpellings(scope: Scope, mentions: Map<string, Span>, vouched: Set<string>): void {
  const { defined } = scope.names;
  const tables = [...defined.values()].filter((value) => value instanceof Table);
  for (const [name, at] of mentions) {
    const isVariable = scope.builder.index.has(name) || scope.names.families.has(name);
    if (!isVariable || vouched.has(name)) continue;
    scope.begin(at);
    scope.budget.expand(4 * defined.size);
    const hint = name.length >= SHORTEST_MISSPELLING && didYouMean(name, defined.keys(), MOST_EDITS);
    if (hint)
      scope.fail(at, `${quote(name)} is not defined.${hint} If it is a variable, declare it or give it a bound.`);
    const table = tables.find((each) => each.column(name) !== undefined);
    if (table)
      scope.warn(
        at,
        () => `${quote(name)} is read as a variable. For the column of that name, write ${table.name}.${name}.`,
      );
  }
}

/** In a family that is not declared, a key in another letter case makes a variable of its own. */
export function warnOfLetterCase(scope: Scope, mentions: Map<string, Span>): void {
  const open = [...scope.names.families.values()].filter(({ declarations }) => !declarations.length);
  if (!open.length) return;
  const families = new Set(open.map(({ name }) => name));
  const spellings = new Map<string, string>();
  for (const { name } of scope.builder.variables) {
    const family = name.slice(0, Math.max(0, name.indexOf("[")));
    const [at, keys] = [mentions.get(family), name.slice(family.length)];
    if (!at || !families.has(family) || !/\p{L}/u.test(keys)) continue;
    const twin = spellings.get(family + keys.toLowerCase());
    if (twin === undefined) spellings.set(family + keys.toLowerCase(), name);
    else
      scope.warn(at, () => `${quote(twin)} and ${quote(name)} are two variables. If they are one, spell them alike.`);
  }
}

/** One fraction, blank or repeat in a column of keys changes what `fee[2]` means. */
export function warnOfPlaces(scope: Scope): void {
  for (const [table, [place, at]] of scope.misplaced) {
    if (!table.seemsKeyed()) continue;
    const heading = quote(table.headings[0]);
    scope.warn(
      at,
      () =>
        `${place} stands for row number ${place} of ${quote(table.name)}, and not for the row whose ${heading} is ${place}, because that column has a fraction, a blank or a repeat. To go by it, write … for r in ${table.name} if r.${heading} = ${place}.`,
    );
  }
}

/** A setting that changes nothing is most likely misspelt. A workbook may well hold tables that a model does not use. */
export function checkDataIsUsed(given: ReadonlyMap<string, Datum>, known: string[]): void {
  const mentioned = new Set(known);
  for (const [name, datum] of given) {
    if (datum instanceof Table || mentioned.has(name)) continue;
    const advice = didYouMean(name, known) || " Use it in the model, or leave it out.";
    throw new InputError({ path: pathTo("data", name), message: `The model never mentions ${quote(name)}.${advice}` });
  }
}

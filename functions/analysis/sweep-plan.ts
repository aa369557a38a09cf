// What a sweep changes in a model, and to which values.
import { readSetting } from "../formats/tables/setting.ts";
import { InputError } from "../model/errors.ts";
import { tidy } from "../model/numbers.ts";
import type { Sweep } from "../model/options.ts";
import { type Constraint, type Problem, rowName } from "../model/problem.ts";
import type { SweepPoint } from "../model/result.ts";
import { didYouMean, listOf, quote } from "../model/wording.ts";
import type { Model } from "./model.ts";

type SweptValue = SweepPoint["value"];

export interface SweepPlan {
  name: string;
  values: SweptValue[];
  /** Throws an `InputError` where the model cannot be read with that value. */
  problemAt(value: SweptValue): Problem;
}

interface Target extends Pick<SweepPlan, "problemAt"> {
  today: SweptValue;
  isRow: boolean;
}

const DEFAULT_POINTS = 11;
const MOST_POINTS = 10_000;
const MOST_NAMES_OFFERED = 8;

/** Enough to tell a range's points apart, and few enough that 0.1 + 0.2 is 0.3, which the model then takes as exact. */
const POINT_DIGITS = 15;

function refuse(field: keyof Sweep, message: string): never {
  throw new InputError({ path: `options.sweep.${field}`, message });
}

function rowTarget({ problem }: Model, row: Constraint, name: string): Target {
  const sides = (["lower", "upper"] as const).filter((side) => typeof row[side] === "number");
  if (!sides.length || (sides.length === 2 && row.lower !== row.upper))
    refuse(
      "name",
      `The row ${quote(name)} has ${sides.length ? "two limits" : "no limit"}. ` +
        "Write the one to sweep as a row of its own, or as a definition.",
    );
  const problemAt: Target["problemAt"] = (value) => {
    const moved = { ...row, ...Object.fromEntries(sides.map((side) => [side, value])) };
    return { ...problem, constraints: problem.constraints?.map((each) => (each === row ? moved : each)) };
  };
  return { today: row[sides[0]] as number, isRow: true, problemAt };
}

/** A definition comes before a row of the same name, whose limit it usually is. */
function targetOf(model: Model, name: string): Target {
  const definitions = model.model?.definitions ?? [];
  const definition = definitions.find((each) => each.name === name);
  if (definition) return { today: definition.value, isRow: false, problemAt: (value) => model.withValue(name, value) };
  const rows = model.problem.constraints ?? [];
  const row = rows.find((each, position) => rowName(each, position) === name);
  if (row) return rowTarget(model, row, name);

  const names = [...new Set([...definitions, ...rows].flatMap((each) => each.name ?? []))];
  const offer = names.length
    ? ` Sweep one such as ${listOf(names.slice(0, MOST_NAMES_OFFERED).map(quote), "or")}.`
    : ' Name the row, as in "budget: x + y <= 100".';
  refuse("name", `No single number, text or row is named ${quote(name)}.${didYouMean(name, names) || offer}`);
}

/** `950`, `35%`, `0.8x` or `Leeds`. */
function readValue(text: string, { today }: Target): SweptValue {
  const [, multiple] = /^(.*[\d.%]) *[x×]$/i.exec(text.trim()) ?? [];
  const isMultiple = multiple !== undefined && typeof today === "number";
  const read = readSetting(isMultiple ? multiple : text);
  if ("fault" in read) refuse("values", text.trim() ? read.fault : "A value is missing. Write them as 800,950.");
  if (Array.isArray(read.value)) refuse("values", `Write a single value, not ${quote(text)}.`);
  if (!isMultiple || typeof read.value !== "number") return isMultiple ? text : read.value;
  if (today === 0) refuse("values", "Today's value is 0, and so is every multiple of it. Write numbers instead.");
  return tidy(read.value * today, POINT_DIGITS);
}

function rangeOf(text: string, target: Target): number[] {
  const [, first, last, count = `${DEFAULT_POINTS}`] = /^([^,:]+?)\.\.(?!\.)([^,:]+)(?::(.*))?$/.exec(text) ?? [];
  const [from, to] =
    first === undefined || first.endsWith(".") ? [] : [first, last].map((end) => readValue(end, target));
  if (typeof from !== "number" || typeof to !== "number")
    refuse("values", `Write a range as 800..1600, 800..1600:9 or 0.8x..1.2x, not ${quote(text)}.`);
  const length = Number(count);
  if (!Number.isInteger(length) || length < 2 || length > MOST_POINTS)
    refuse("values", `After the colon, write a number of points from 2 to ${MOST_POINTS}, not ${quote(count)}.`);
  const noise = 10 ** -POINT_DIGITS * Math.max(Math.abs(from), Math.abs(to));
  return Array.from({ length }, (_, step) => {
    const value = (from * (length - 1 - step) + to * step) / (length - 1);
    return step > 0 && step < length - 1 && Math.abs(value) < noise ? 0 : tidy(value, POINT_DIGITS);
  });
}

function valuesOf(model: Model, text: string, target: Target): SweptValue[] {
  const table = model.model?.tables.find(({ name }) => name === text);
  if (table) return [...table.keys];
  if (text.replace(/"[^"]*"/g, "").includes("..")) return rangeOf(text, target);
  const grouped = /(?:^|,)[^,]*\d,0\d\d(?!\d)/.exec(text);
  if (grouped) refuse("values", `A comma parts the values in ${quote(text)}. Write a thousand as 1000.`);
  const items = text.replace(/^\[(.*)\]$/s, "$1").split(/,(?=(?:[^"]*"[^"]*")*[^"]*$)/);
  return items.map((item) => readValue(item, target));
}

/** Checks a sweep against its model, before any work is spent. Throws an `InputError`. */
export function planSweep(model: Model, { name, values: given }: Sweep): SweepPlan {
  const target = targetOf(model, name);
  const values = typeof given === "string" ? valuesOf(model, given.trim(), target) : given;
  if (!values.length || values.length > MOST_POINTS)
    refuse("values", `Give from 1 to ${MOST_POINTS} values, not ${values.length}.`);

  // A number that picks a table's row may as well be that row's name.
  const tables = model.model?.tables ?? [];
  const isKey = (value: SweptValue): boolean => !target.isRow && tables.some(({ keys }) => keys.includes(value));
  const text = values.find((value): value is string => typeof value === "string" && !isKey(value));
  if (text !== undefined && typeof target.today === "number") {
    const names = target.isRow ? [] : tables.map((table) => table.name);
    const hint = didYouMean(text, names) || " Write values such as 800,950 or 800..1600:9.";
    refuse("values", `${quote(name)} is a number, and ${quote(text)} is not.${hint}`);
  }
  return { name, values, problemAt: target.problemAt };
}

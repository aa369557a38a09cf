import * as z from "zod";
import { InputError, type InputFault } from "./errors.ts";
import { spend } from "./meter.ts";
import { didYouMean, listOf, quote } from "./wording.ts";

/** More than this many helps nobody, and a large input could hold millions. */
const MOST_FAULTS = 20;

export class Faults {
  private readonly found: InputFault[] = [];

  add(path: string, message: string): void {
    this.found.push(path ? { message, path } : { message });
    if (this.found.length >= MOST_FAULTS) this.throwAny();
  }

  throwAny(): void {
    if (this.found.length) throw new InputError(this.found);
  }
}

export function pathTo(parent: string, key: string | number): string {
  if (typeof key === "number") return `${parent}[${key}]`;
  if (!/^[\p{L}_][\p{L}\d_]{0,59}$/u.test(key)) return `${parent}[${quote(key)}]`;
  return parent ? `${parent}.${key}` : key;
}

/** False for a Map or a typed array, whose entries would be missed without a word. */
export function isRecord(value: unknown): value is Record<string, unknown> {
  return Object.prototype.toString.call(value) === "[object Object]";
}

/** A decimal number and nothing else. `Number` alone also takes "", "0x10" and "Infinity". */
export const DECIMAL = /^[+-]?(?:\d+(?:\.\d*)?|\.\d+)(?:e[+-]?\d+)?$/i;

export function describeValue(value: unknown): string {
  if (typeof value === "string") return `the text ${quote(value)}`;
  if (Array.isArray(value)) return "an array";
  if (isRecord(value)) return "an object";
  if (value === null || ["undefined", "number", "boolean"].includes(typeof value)) return String(value);
  return `a ${Object.prototype.toString.call(value).slice("[object ".length, -1)}`;
}

/** What a schema takes, in words. */
function describeSchema(schema: z.core.$ZodType): string {
  if (schema instanceof z.ZodOptional) return describeSchema(schema.unwrap());
  if (schema instanceof z.ZodNullable) return `${describeSchema(schema.unwrap())}, or null for no limit`;
  if (schema instanceof z.ZodEnum) return listOf(schema.options.map(String).map(quote), "or");
  if (schema instanceof z.ZodObject) return `an object with the fields ${listOf(Object.keys(schema.shape), "and")}`;
  if (schema instanceof z.ZodArray) return "an array";
  if (schema instanceof z.ZodUnion && schema.options.some((option) => option instanceof z.ZodString))
    return "an array of numbers or texts, or a text in quotes";
  if (schema instanceof z.ZodBoolean) return "true or false";
  if (schema instanceof z.ZodString) return schema.minLength ? "a name in quotes that is not empty" : "text in quotes";
  if (!(schema instanceof z.ZodNumber)) return "an array of numbers, or an object of numbers by variable name";
  const { type, minimum, exclusiveMinimum, exclusiveMaximum } = z.toJSONSchema(schema);
  const range = [
    exclusiveMinimum === undefined ? minimum === 0 && "of 0 or more" : `above ${exclusiveMinimum}`,
    exclusiveMaximum !== undefined && `below ${exclusiveMaximum}`,
  ].filter(Boolean);
  return `a ${type === "integer" ? "whole" : "finite"} number ${range.join(" and ")}`.trimEnd();
}

/**
 * Holds a value against a schema. zod's own parse would copy the value and gather every fault;
 * this walks objects and arrays in place, leaves the single values to zod, and stops at the cap.
 */
function checkShape(schema: z.core.$ZodType, value: unknown, path: string, faults: Faults): void {
  const { def } = (schema as z.core.$ZodTypes)._zod;
  if (def.type === "optional") {
    if (value !== undefined) checkShape(def.innerType, value, path, faults);
  } else if (value === undefined) {
    faults.add(path, `This is missing. Write ${describeSchema(schema)}.`);
  } else if (def.type === "array" && Array.isArray(value)) {
    for (let at = 0; at < value.length; at++) checkShape(def.element, value[at], pathTo(path, at), faults);
  } else if (def.type === "object" && isRecord(value)) {
    const known = Object.keys(def.shape);
    spend(2 * known.length);
    for (const key of Object.keys(value)) {
      if (Object.hasOwn(def.shape, key)) continue;
      const hint = didYouMean(key, known) || ` The fields here are ${listOf(known, "and")}.`;
      faults.add(pathTo(path, key), `Unknown field ${quote(key)}.${hint}`);
    }
    for (const key of known) checkShape(def.shape[key], value[key], path ? `${path}.${key}` : key, faults);
  } else if (def.type === "object" || !z.safeParse(schema, value).success) {
    faults.add(path, `Write ${describeSchema(schema)}, not ${describeValue(value)}.`);
  }
}

/** The value itself, if it fits the schema. Otherwise throws an `InputError`. */
export function requireShape<Shape>(schema: z.ZodType<Shape>, value: unknown, path = ""): Shape {
  const faults = new Faults();
  checkShape(schema, value, path, faults);
  faults.throwAny();
  return value as Shape;
}

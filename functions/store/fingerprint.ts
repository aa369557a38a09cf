// A problem is stored as its text, and a later release may read that text differently. A fingerprint tells.
import { type Coefficients, forEachTerm, indexVariables, type Problem } from "../model/problem.ts";

/** What changes no solution and no bound. A variable's name does count, because a solution goes by it. */
const LABELS = new Set(["name", "quantities", "start"]);

/** A field that holds its default is the same as none. */
const DEFAULTS: Record<string, unknown> = { constant: 0, weight: 1, type: "continuous", combine: "sum" };

const double = new Float64Array(1);
const halves = new Int32Array(double.buffer);

function mix(hash: number, word: number): number {
  const mixed = Math.imul(hash ^ word, 0x9e3779b1);
  return Math.imul(mixed ^ (mixed >>> 15), 0x85ebca6b) ^ (mixed >>> 13);
}

function mixText(hash: number, text: string): number {
  let mixed = mix(hash, text.length);
  for (let at = 0; at < text.length; at++) mixed = mix(mixed, text.charCodeAt(at));
  return mixed;
}

function mixNumber(hash: number, value: number): number {
  double[0] = value + 0;
  return mix(mix(hash, halves[0]), halves[1]);
}

/**
 * The sum of a hash of each value with its place, so neither the order of fields nor the spelling of coefficients
 * counts, and a field that Problem gains is covered. Stored solves hold it: it must stay the same for the same problem.
 */
export function fingerprintOf(problem: Problem): string {
  const index = indexVariables(problem);
  let sum = 0;
  const add = (hash: number): void => {
    sum = (sum + (hash >>> 0)) % 2 ** 48;
  };
  function visit(value: unknown, place: number): void {
    if (value === null || value === undefined) return;
    if (typeof value === "number") add(mixNumber(place, value));
    else if (typeof value !== "object") add(mixText(place, String(value)));
    else for (const [field, member] of Object.entries(value)) visitField(field, member, mixText(place, field));
  }
  function visitField(field: string, value: unknown, place: number): void {
    if (field === "coefficients")
      forEachTerm({ coefficients: value as Coefficients }, index, (position, coefficient) =>
        add(mixNumber(mix(place, position), coefficient)),
      );
    else if (!LABELS.has(field) && value !== DEFAULTS[field]) visit(value, place);
  }
  visit({ ...problem, names: [...index.keys()] }, 0);
  return sum.toString(16);
}

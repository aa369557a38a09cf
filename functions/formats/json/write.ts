import { escapeUnsafe } from "../characters.ts";

const LINE_WIDTH = 100;

function spell(value: unknown, indent: string): string {
  if (typeof value !== "object" || value === null) return escapeUnsafe(JSON.stringify(value));
  const isList = Array.isArray(value);
  if (isList && value.every((item) => typeof item === "number")) return `[${value.join(", ")}]`;
  const inner = `${indent}  `;
  const items = isList
    ? value.map((item) => spell(item, inner))
    : Object.entries(value)
        .filter(([, item]) => item !== undefined)
        .map(([key, item]) => `${spell(key, inner)}: ${spell(item, inner)}`);
  const [open, close] = isList ? "[]" : "{}";
  const width = items.reduce((sum, item) => sum + item.length + 2, indent.length);
  if (width > LINE_WIDTH) return `${open}\n${inner}${items.join(`,\n${inner}`)}\n${indent}${close}`;
  return isList || !items.length ? open + items.join(", ") + close : `{ ${items.join(", ")} }`;
}

/** Indented JSON that keeps short objects and arrays of numbers on one line. */
export function writeJson(value: object): string {
  return `${spell(value, "")}\n`;
}

/// <reference path="./saxen.d.ts" />

import { Parser } from "saxen";
import { spend } from "../../../model/meter.ts";
import { failUnreadable } from "./archive.ts";

/** An attribute of the element that has just opened. */
export type Attribute = (name: string) => string | undefined;

/** Elements and attributes go by their names without a prefix. */
export interface Visitor {
  open?(element: string, attribute: Attribute): void;
  /** `text` is what stands between the latest tag and this one. */
  close?(element: string, text: string): void;
}

const ENTITIES: Record<string, string> = { amp: "&", apos: "'", gt: ">", lt: "<", quot: '"' };

/** Saxen's own cuts a character such as `&#128512;` to 16 bits. */
function decoded(text: string): string {
  if (!text.includes("&")) return text;
  return text.replace(/&(?:(amp|apos|gt|lt|quot)|#(\d{1,7}|x[\da-fA-F]{1,6}));/g, (_, name?: string, code?: string) =>
    name ? ENTITIES[name] : String.fromCodePoint(Math.min(Number(`0${code}`), 0x10ffff)),
  );
}

const withoutPrefix = (name: string): string => name.slice(name.indexOf(":") + 1);

/** XML Schema spells a boolean in two ways. */
export function isTrue(value: string | undefined): boolean {
  return value === "1" || value === "true";
}

export function isFalse(value: string | undefined): boolean {
  return value === "0" || value === "false";
}

/** Goes through a part without building its tree, which would take many times the memory of its text. */
export function visitXml(xml: string, { open, close }: Visitor): void {
  const parser = new Parser();
  let text = "";
  parser.on("openTag", (element, attributes) => {
    spend(10);
    text = "";
    open?.(withoutPrefix(element), (name) => {
      const all = attributes();
      for (const key in all)
        if (key === name || (key.endsWith(`:${name}`) && !key.startsWith("xmlns:"))) return decoded(all[key]);
      return undefined;
    });
  });
  parser.on("text", (piece) => (text += decoded(piece)));
  parser.on("cdata", (piece) => (text += piece));
  parser.on("closeTag", (element) => {
    close?.(withoutPrefix(element), text);
    text = "";
  });
  parser.on("error", failUnreadable);
  parser.parse(xml);
}

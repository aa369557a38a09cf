import { strFromU8, unzipSync } from "fflate";
import { InputError } from "../../../model/errors.ts";
import { TooLargeError } from "../../../model/limits.ts";

/** The most that a workbook's sheets, texts and styles may unpack to. Pictures are never unpacked. */
const MAX_WORKBOOK_BYTES = 100_000_000;

const SAVE_AS_CSV = "Save the sheet that you need as CSV, or in a workbook of its own.";

export function failUnreadable(): never {
  throw new InputError({ message: "This is not an .xlsx workbook, or it is damaged. Save it again as .xlsx or CSV." });
}

export function failTooLarge(what: string): never {
  throw new TooLargeError({ message: `This workbook ${what}, the limit. ${SAVE_AS_CSV}` });
}

/** A part is never unpacked past the length that it declares, so the sum of those bounds the memory. */
function unpackParts(bytes: Uint8Array): Record<string, Uint8Array> {
  let length = 0;
  try {
    return unzipSync(bytes, {
      filter: ({ name, size, originalSize }) => {
        if (!/^xl\/.*\.(?:xml|rels)$/.test(name)) return false;
        length += Math.max(size, originalSize);
        if (length > MAX_WORKBOOK_BYTES) failTooLarge(`unpacks to over ${MAX_WORKBOOK_BYTES / 1e6} MB`);
        return true;
      },
    });
  } catch (error) {
    if (error instanceof InputError) throw error;
    failUnreadable();
  }
}

/** Gives the text of a part by its path. Each is given once, so that one part cannot stand for many sheets. */
export function openArchive(bytes: Uint8Array): (path?: string) => string | undefined {
  const parts = new Map<string | undefined, Uint8Array>(Object.entries(unpackParts(bytes)));
  return (path) => {
    const part = parts.get(path);
    parts.delete(path);
    return part && strFromU8(part);
  };
}

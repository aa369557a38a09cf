// Which stored texts release 4d4641b may have read as another model.
import { isFlat } from "./expand/survey.ts";

/** False only where the text uses nothing that was read wrongly. */
export function usesMisreadParts(text: string, data: unknown): boolean {
  const hasData = Object.keys(data ?? {}).length > 0;
  return hasData || !isFlat(text) || /\btable\b|(?<!=)[<>](?!=)/i.test(text);
}

export function titleOf(solve: { name?: string | null }): string {
  return solve.name || "Untitled problem";
}

/** A file name of letters, digits and dashes alone, so that a problem's name cannot choose a folder or an ending. */
export function fileNameOf(name: string | null | undefined, ending: string): string {
  const words = (name ?? "").match(/[\p{L}\p{N}]+/gu) ?? ["result"];
  return `${[...words.join("-").toLowerCase()].slice(0, 60).join("")}.${ending}`;
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}

export const FORMATS = ["json", "ratio"] as const;
export type Format = (typeof FORMATS)[number];

export function detectFormat(text: string, fileName = ""): Format {
  return /^\s*[{[]/.test(text) || /\.json$/i.test(fileName) ? "json" : "ratio";
}

import type { MethodName } from "../../functions/model/options.ts";

/** Keyed by the type and not built from the model's list, which would bring zod into the page. */
export const METHOD_LABELS: Record<MethodName, string> = {
  auto: "Automatic",
  "jiao-shang": "Jiao–Shang",
  "jiao-shang-reduced": "Jiao–Shang, reduced",
  kuno: "Kuno",
  "kuno-simplified": "Kuno, simplified",
  "wang-chu": "Wang–Chu",
  "shen-li": "Shen–Li",
  "jin-hou": "Jin–Hou",
};

export const METHOD_NAMES = Object.keys(METHOD_LABELS) as MethodName[];

import type { MethodName } from "../../model/options.ts";
import type { Context, Method } from "../search/method.ts";
import { Auto } from "./auto/auto.ts";
import type { Diagnosis } from "./auto/diagnosis.ts";
import { jiaoShang, jiaoShangReduced } from "./jiao-shang.ts";
import { jinHou } from "./jin-hou.ts";
import { kuno, kunoSimplified } from "./kuno.ts";
import { type Paper, PublishedMethod } from "./shared/paper.ts";
import { shenLi } from "./shen-li.ts";
import { wangChu } from "./wang-chu.ts";

const PAPERS: Record<Exclude<MethodName, "auto">, Paper> = {
  "jiao-shang": jiaoShang,
  "jiao-shang-reduced": jiaoShangReduced,
  kuno,
  "kuno-simplified": kunoSimplified,
  "wang-chu": wangChu,
  "shen-li": shenLi,
  "jin-hou": jinHou,
};

/** Throws InputError if the problem plainly lies outside the chosen method's class. */
export function methodFor(context: Context, diagnosis: Diagnosis): Method<unknown, unknown> {
  const { method = "auto" } = context.search.options;
  return method === "auto" ? new Auto(context, diagnosis) : new PublishedMethod(context, PAPERS[method]);
}

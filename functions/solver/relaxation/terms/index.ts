import type { CallParts } from "../../../expression/graph.ts";
import type { ColumnSource, TermHandler } from "../handler.ts";
import { Absolute } from "./absolute.ts";
import { Curve } from "./curve.ts";
import { Extreme } from "./extreme.ts";
import { Norm } from "./norm.ts";
import { Product } from "./product.ts";
import { RatioHandler } from "./ratio/ratio.ts";

/** A call is relaxed by the first of these that detects its own structure in it. */
export const TERM_HANDLERS: { detect(call: CallParts, columns: ColumnSource): TermHandler | undefined }[] = [
  RatioHandler,
  Product,
  Curve,
  Absolute,
  Extreme,
  Norm,
];

import { ROUNDING } from "../../../expression/rounding.ts";
import { entriesOf } from "../../base/vector.ts";
import type { Row } from "../../lp/types.ts";
import type { Definition, RowSetting } from "../handler.ts";

/**
 * An upper limit on `u = |t|` in terms of the variables. Measured from a corner p of the box, t = t(p) + Σ aⱼ(xⱼ − pⱼ),
 * so |t| ≤ |t(p)| + Σ |aⱼ|·|xⱼ − pⱼ|, which is linear. It is exact where one variable alone has left the corner, and so it is
 * far tighter than the secant on shares that sum to one. A multiple of the `equation` takes the place of t(p).
 */
export function triangleRow(
  result: number,
  { column, terms, constant }: Definition,
  { declared: { lower, upper }, scale, equation }: RowSetting,
): Row | undefined {
  const corner = (j: number): number => (lower[j] > -Infinity ? lower[j] : upper[j]);
  const atCorner = (entries: [number, number][]): number =>
    entries.reduce((sum, [j, value]) => sum + value * corner(j), 0);
  const slopes = new Map(entriesOf(terms).filter(([j]) => j !== column));
  let offset = constant + atCorner([...slopes]);
  if (slopes.size < 2 || !Number.isFinite(offset)) return undefined;
  const entries = equation ? entriesOf(equation.terms) : [];
  const multiple = equation ? offset / (equation.lower - atCorner(entries)) : Number.NaN;
  if (Number.isFinite(multiple) && entries.every(([j]) => slopes.has(j) && Number.isFinite(corner(j)))) {
    for (const [j, value] of entries) slopes.set(j, (slopes.get(j) as number) + multiple * value);
    offset = 0;
  }
  const signed = [...slopes].map(([j, value]): [number, number] => [
    j,
    lower[j] > -Infinity ? Math.abs(value) : -Math.abs(value),
  ]);
  const magnitude = signed.reduce(
    (sum, [j, value]) => sum + Math.abs(value) * (Math.abs(corner(j)) + scale[j]),
    Math.abs(constant),
  );
  return {
    terms: { index: [...signed.map(([j]) => j), result], value: [...signed.map(([, value]) => value), -1] },
    lower: atCorner(signed) - Math.abs(offset) - 10 * ROUNDING * magnitude,
    upper: Infinity,
    kind: "lazy",
  };
}

// The quadratic sections of MPS. They differ in a factor of two, and in whether they list both triangles.
import type { QuadraticPart } from "../../expression/tree/tree.ts";
import type { Builder } from "../builder.ts";
import type { Products } from "../products.ts";
import type { Line } from "./lines.ts";

interface Convention {
  /** The terms are this times x'Qx. */
  factor: number;
  /** Whether an entry off the diagonal stands for its mirror image too. */
  isTriangle: boolean;
}

export const MATRIX_SECTIONS: ReadonlyMap<string, Convention> = new Map([
  ["QUADOBJ", { factor: 0.5, isTriangle: true }],
  ["QMATRIX", { factor: 0.5, isTriangle: false }],
  ["QSECTION", { factor: 0.5, isTriangle: true }],
  ["QCMATRIX", { factor: 1, isTriangle: false }],
]);

export interface Matrix {
  section: string;
  heading: Line;
  /** The row's name; none for the objective. */
  row?: string;
  products: Products;
}

function partsOf({ section, heading, products }: Matrix, builder: Builder): QuadraticPart[] {
  const { factor, isTriangle } = MATRIX_SECTIONS.get(section) as Convention;
  const isSymmetric = products.isSymmetric();
  if (isTriangle && isSymmetric)
    heading.fail(
      0,
      `${section} takes one triangle of the matrix, and this lists both, which programs read differently. Keep one; for the objective, QMATRIX takes both.`,
    );
  if (!isTriangle && isSymmetric === false)
    builder.warn(heading.number, `This ${section} is not symmetric. Each entry counts once, with no mirror image.`);
  return products.parts(factor, isTriangle ? 2 * factor : factor);
}

/** By the row's name. The objective's stand under `objectiveName`, even where it has none. */
export function quadraticsByRow(
  matrices: Matrix[],
  objectiveName: string | undefined,
  builder: Builder,
): Map<string | undefined, QuadraticPart[]> {
  const byRow = new Map<string | undefined, QuadraticPart[]>();
  for (const matrix of matrices) {
    const { section, heading, row = objectiveName } = matrix;
    if (section === "QCMATRIX" && row === objectiveName)
      heading.fail(0, "Name a row after QCMATRIX. The objective's matrix goes under QMATRIX, where it is halved.");
    if (byRow.has(row)) heading.fail(0, "This is a second quadratic section for the same row. Keep one.");
    byRow.set(row, partsOf(matrix, builder));
  }
  return byRow;
}

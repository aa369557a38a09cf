// Columns of percentages.

/** Whether there are filled cells, and each is a percentage. */
export function arePercentages(cells: string[]): boolean {
  const filled = cells.filter(Boolean);
  return filled.length > 0 && filled.every((cell) => /\d\s*%$/.test(cell));
}

/** Among percentages `25` is 25%, as in a spreadsheet. A number below 1 may be the fraction itself, and stays. */
export function asPercentage(cell: string): string {
  return /^[-+]?[1-9]\d*(?:[.,]\d+)?$/.test(cell) ? `${cell}%` : cell;
}

const MOST_LISTED = 12;

/** "a, b and c", cut short where there are many. */
export function listed(items: string[]): string {
  const shown =
    items.length > MOST_LISTED ? [...items.slice(0, MOST_LISTED - 1), `${items.length - MOST_LISTED + 1} more`] : items;
  return shown.length < 2 ? shown.join("") : `${shown.slice(0, -1).join(", ")} and ${shown.at(-1)}`;
}

export function short(value: number, digits = 6): string {
  return String(Number(value.toPrecision(digits)));
}

/** A variable's name as it is typed in a model. */
export function typed(name: string): string {
  return /^[\p{L}_][\p{L}\d_]*$/u.test(name) ? name : JSON.stringify(name);
}

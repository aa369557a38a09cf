import type { Locator, Page } from "playwright-core";
import { expect } from "vitest";
import { card } from "./dashboard.ts";

type Place = [row: number, column: number];

export const cell = (page: Page, table: string, [row, column]: Place): Locator =>
  card(page, table).locator("tbody tr").nth(row).locator("td").nth(column);

/** Clicks a cell that is not the current one, and types over it. */
export async function typeInto(page: Page, table: string, place: Place, text: string): Promise<void> {
  await cell(page, table, place).click();
  await page.keyboard.type(text);
}

/** Waits for a grid's rows, each as its cells with a space between them. */
export function expectRows(page: Page, table: string, rows: string[]): Promise<void> {
  const shown = () =>
    card(page, table)
      .locator("tbody tr:not(:last-child)")
      .evaluateAll((lines) =>
        lines.map((line) =>
          [...line.querySelectorAll("td")]
            .map((each) => each.querySelector("input")?.value ?? each.textContent)
            .join(" ")
            .trim(),
        ),
      );
  return expect.poll(shown).toEqual(rows);
}

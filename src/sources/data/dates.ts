import type { Table } from "./table.js";

/** A date such as `02/11/2023` or `2-11-2023`. With dots, the day always comes first. */
const YEAR_LAST = /(?<![\d/-])(\d\d?)([-/]) ?(\d\d?)\2 ?(\d{4})(?!\d)/g;

const isMonth = (digits: string | undefined): boolean => Number(digits) <= 12;
const isOnlyDay = (digits: string | undefined): boolean => Number(digits) > 12 && Number(digits) <= 31;

/**
 * Rewrites a column's ambiguous dates year first, in place, if its other dates show the order: under `14/03/2024`,
 * `02/11/2023` becomes `2023-11-02`. If they show both orders or neither, the date's reader reports the ambiguity.
 */
export function respellDates({ rows }: Table, column: number): void {
  const dates = rows.flatMap(({ cells }) => [...(cells[column] ?? "").matchAll(YEAR_LAST)]);
  const isDayFirst = dates.some(([, first, , second]) => isOnlyDay(first) && isMonth(second));
  const isMonthFirst = dates.some(([, first, , second]) => isMonth(first) && isOnlyDay(second));
  if (isDayFirst === isMonthFirst) return;
  function yearFirst(date: string, first: string, _separator: string, second: string, year: string): string {
    if (!isMonth(first) || !isMonth(second)) return date;
    return [year, ...(isDayFirst ? [second, first] : [first, second])]
      .map((part) => part.padStart(2, "0"))
      .join("-");
  }
  for (const { cells } of rows) cells[column] = (cells[column] ?? "").replace(YEAR_LAST, yearFirst);
}

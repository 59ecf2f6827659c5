import { DECIMAL_MARKS, type DecimalMark, normalizeNumber } from "./cells.js";
import type { Table, TableRow } from "./table.js";

const TOTAL_WORDS = [
  "(grand |sub[- ]?)?totals?|sum|total g[eé]n[eé]ral|sous-total|totale|totaal|somme|suma|soma|somma|summa",
  "(gesamt|zwischen)?summe|(gesamt|teil)?ergebnis|(ins)?gesamt|totalt|i alt|yhteensä|razem|celkem|összesen|toplam",
  "итого?|всего|合計|合计|总计|總計|小計|小计|합계",
];
const TOTAL_LABEL = new RegExp(`^(${TOTAL_WORDS.join("|")}) ?(\\(.*\\))?:?$`, "iu");
/** Labels that are also likely titles, such as the river Somme. */
const MAY_BE_TITLE = /^(sum|somme|sum?ma|som?ma)$/i;
/** A number, with or without a currency or a unit: `1,250.50`, `€12` or `40 kg`. */
const AMOUNT = /^\p{Sc}?\s?([-+]?\d[\d.,'’\s]*?)\s?(?:[\p{Sc}%]|\p{L}{1,3})?$/u;

function amountIn(cell: string | undefined, mark: DecimalMark): number {
  const digits = AMOUNT.exec(cell ?? "")?.[1];
  return digits === undefined ? Number.NaN : Number(normalizeNumber(digits, mark));
}

/** True if a cell is the sum of its column in `rows`, allowing for each having been rounded to cents. */
function isSumOf(cell: string, column: number, rows: readonly TableRow[]): boolean {
  return DECIMAL_MARKS.some((mark) => {
    const sum = rows.reduce((total, { cells }) => total + (amountIn(cells[column], mark) || 0), 0);
    return sum !== 0 && Math.abs(sum - amountIn(cell, mark)) <= 0.005 * (rows.length + 1);
  });
}

const labelOf = ({ cells }: TableRow): string => cells.find(Boolean) ?? "";

/**
 * A post may be named "Total" too, so the rest of the row must show that it sums up `rows`. `isAtEnd` is true if no
 * ordinary row follows.
 */
function isTotalOf(row: TableRow, rows: readonly TableRow[], isAtEnd: boolean): boolean {
  const { cells } = row;
  const mayBeTitle = MAY_BE_TITLE.test(labelOf(row));
  // Two rows easily have the same number by chance, such as a year.
  if (mayBeTitle && rows.length < 2) return false;
  const others = [...cells.entries()].filter(([, cell]) => cell && !TOTAL_LABEL.test(cell));
  // A dash or a unit may fill a gap, but a word of its own suggests a real row.
  if (others.some(([, cell]) => /^\p{L}/u.test(cell) && !/^(n\/a|[A-Z]{3})$/.test(cell))) return false;
  if (others.some(([column, cell]) => /^=SUM/i.test(cell) || isSumOf(cell, column, rows))) return true;
  // The last row may also hold an average or a count. Such a row leaves out a cell that every real row has.
  if (mayBeTitle || !isAtEnd) return false;
  const leavesGap = cells.some((cell, column) => !cell && rows.every((above) => above.cells[column]));
  return rows.length > 1 && others.length > 0 && leavesGap && others.every(([, cell]) => AMOUNT.test(cell));
}

/** Leaves out the rows in which a spreadsheet adds up the rows above, such as `Total,120`. */
export function withoutTotals(table: Table): Table {
  const rows: TableRow[] = [];
  let sectionStart = 0;
  const hasLabel = (row: TableRow): boolean => TOTAL_LABEL.test(labelOf(row));
  const lastOrdinary = table.rows.findLastIndex((row) => !hasLabel(row));
  for (const [index, row] of table.rows.entries()) {
    const sumsUp = (above: readonly TableRow[]): boolean => isTotalOf(row, above, index > lastOrdinary);
    if (hasLabel(row) && (sumsUp(rows.slice(sectionStart)) || sumsUp(rows))) sectionStart = rows.length;
    else rows.push(row);
  }
  return { ...table, rows };
}

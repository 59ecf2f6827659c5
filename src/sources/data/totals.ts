import { DECIMAL_MARKS, type DecimalMark, normalizeNumber } from "./cells.js";
import type { Table, TableRow } from "./table.js";

const TOTAL_WORDS = [
  "(grand |sub[- ]?)?totals?|sum|total g[eé]n[eé]ral|sous-total|totale|totaal|somme|suma|soma|somma|summa",
  "(gesamt|zwischen)?summe|(gesamt|teil)?ergebnis|(ins)?gesamt|totalt|i alt|yhteensä|razem|celkem|összesen|toplam",
  "итого?|всего|合計|合计|总计|總計|小計|小计|합계",
];
const TOTAL_LABEL = new RegExp(`^(${TOTAL_WORDS.join("|")}) ?(\\(.*\\))?:?$`, "iu");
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

/** A post may be named "Total" too, so the rest of the row must show that it sums up `rows`. */
function isTotalOf({ cells }: TableRow, rows: readonly TableRow[]): boolean {
  const others = [...cells.entries()].filter(([, cell]) => cell && !TOTAL_LABEL.test(cell));
  // A dash or a unit may fill a gap, but a word of its own suggests a real row.
  if (others.some(([, cell]) => /^\p{L}/u.test(cell) && !/^(n\/a|[A-Z]{3})$/.test(cell))) return false;
  if (others.some(([column, cell]) => /^=SUM/i.test(cell) || isSumOf(cell, column, rows))) return true;
  // A total may also be an average or a count. Such a row leaves out a cell that every real row has.
  const leavesGap = cells.some((cell, column) => !cell && rows.every((row) => row.cells[column]));
  return rows.length > 1 && others.length > 0 && leavesGap && others.every(([, cell]) => AMOUNT.test(cell));
}

/** Leaves out the rows in which a spreadsheet adds up the rows above, such as `Total,120`. */
export function withoutTotals(table: Table): Table {
  const rows: TableRow[] = [];
  let sectionStart = 0;
  for (const row of table.rows) {
    const hasLabel = TOTAL_LABEL.test(row.cells.find(Boolean) ?? "");
    if (hasLabel && (isTotalOf(row, rows.slice(sectionStart)) || isTotalOf(row, rows)))
      sectionStart = rows.length;
    else rows.push(row);
  }
  return { ...table, rows };
}

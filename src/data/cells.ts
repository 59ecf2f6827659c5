import { isExactNumber } from "../content/yaml.js";
import type { Problems } from "../diagnostics/diagnostic.js";
import type { Table } from "./table.js";

type Mark = "." | ",";

const NUMBER_LIKE = /^[-+]?\d[\d.,'’\s]*$/;
/** `1,250` is over a thousand in one country, and under two in the next. */
const AMBIGUOUS = /^[-+]?[1-9]\d{0,2}[.,]\d{3}$/;
const WITH_MARK: Record<Mark, RegExp> = {
  ".": /^[-+]?(\d+|[1-9]\d{0,2}([,'’\s]\d{3})+)(\.\d+)?$/,
  ",": /^[-+]?(\d+|[1-9]\d{0,2}([.'’\s]\d{3})+)(,\d+)?$/,
};
const MARKS: readonly Mark[] = [".", ","];

/** The decimal mark that some numbers prove, where they prove one and not the other. */
function provenMark(cells: readonly string[]): Mark | undefined {
  const proves = (cell: string, mark: Mark): boolean =>
    cell.includes(mark) && WITH_MARK[mark].test(cell) && !AMBIGUOUS.test(cell);
  const [mark, other] = MARKS.filter((each) => cells.some((cell) => proves(cell, each)));
  return other ? undefined : mark;
}

/** A cell as an undeclared field would be: a number or a boolean only where nothing is lost by that. */
export function toValue(cell: string | undefined): unknown {
  if (!cell) return null;
  if (/^(true|false)$/i.test(cell)) return cell.toLowerCase() === "true";
  return isExactNumber(cell) ? Number(cell) : cell;
}

/** What a column is known to hold. */
export type ColumnKind = "numbers" | "text" | "unknown";

/** Spells the numbers of a table with a decimal point and no marks between thousands. The cells are changed in place. */
export function respellNumbers(
  table: Table,
  kindOf: (column: number) => ColumnKind,
  file: string,
  problems: Problems,
): void {
  const columns = table.headers.flatMap((_, column) => {
    const kind = kindOf(column);
    const isNumeric =
      kind === "numbers" ||
      (kind === "unknown" &&
        table.rows.every(({ cells }) => !cells[column] || NUMBER_LIKE.test(cells[column])));
    return isNumeric
      ? [{ column, kind, mark: provenMark(table.rows.map(({ cells }) => cells[column] ?? "")) }]
      : [];
  });
  const [usual, other] = new Set(columns.flatMap(({ mark }) => mark ?? []));
  for (const { column, kind, mark: own } of columns) {
    const mark = own ?? (other ? undefined : usual);
    let isTold = false;
    for (const { cells, line } of table.rows) {
      const cell = cells[column] ?? "";
      // A spreadsheet that separates cells by semicolons does so because it writes decimal commas.
      const isDoubtful = !mark && AMBIGUOUS.test(cell) && (cell.includes(",") || table.delimiter === ";");
      if (isDoubtful && !isTold && !(kind === "numbers" && cell.includes(","))) {
        const message = `In the column "${table.headers[column]}", "${cell}" is ambiguous: its mark may be for thousands or for decimals.`;
        const hint = "Save the numbers with no thousands separator, and with other than three decimals.";
        problems.add({
          code: "data",
          severity: kind === "numbers" ? "error" : "warning",
          file,
          line,
          message,
          hint,
        });
        isTold = true;
      }
      // With no sign of decimals, digits in groups may well be a telephone number.
      const isNumber = !isDoubtful && (kind === "numbers" || own !== undefined || AMBIGUOUS.test(cell));
      const read = isNumber
        ? (mark ? [mark, ...MARKS] : MARKS).find((each) => WITH_MARK[each].test(cell))
        : undefined;
      if (read) cells[column] = cell.replace(read === "." ? /[,'’\s]/g : /[.'’\s]/g, "").replace(",", ".");
    }
  }
}

/** In lower case, unless it is in camelCase. */
export function keyOfHeader(header: string): string {
  return /^\p{Ll}+\p{Lu}\p{Ll}/u.test(header) ? header : header.toLowerCase();
}

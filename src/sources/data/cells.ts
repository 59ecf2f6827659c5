import type { Problems } from "../../support/diagnostics/diagnostic.js";
import { isExactNumber } from "../content/yaml.js";
import type { Table } from "./table.js";

export type DecimalMark = "." | ",";

const NUMBER_LIKE = /^[-+]?\d[\d.,'’\s]*$/;
/** Matches a number such as `1,250`, which means 1250 in some countries and 1.25 in others. */
const AMBIGUOUS = /^[-+]?[1-9]\d{0,2}[.,]\d{3}$/;
/** The form of a number for each decimal mark: `1,234.5` for the point, and `1.234,5` for the comma. */
const WITH_MARK: Record<DecimalMark, RegExp> = {
  ".": /^[-+]?(\d+|[1-9]\d{0,2}([,'’\s]\d{3})+)(\.\d+)?$/,
  ",": /^[-+]?(\d+|[1-9]\d{0,2}([.'’\s]\d{3})+)(,\d+)?$/,
};
export const DECIMAL_MARKS: readonly DecimalMark[] = [".", ","];

/** Infers the decimal mark from unambiguous cells, such as `1,5`. Undefined if there are none, or they disagree. */
function provenMark(cells: readonly string[]): DecimalMark | undefined {
  const proves = (cell: string, mark: DecimalMark): boolean =>
    cell.includes(mark) && WITH_MARK[mark].test(cell) && !AMBIGUOUS.test(cell);
  const [mark, other] = DECIMAL_MARKS.filter((each) => cells.some((cell) => proves(cell, each)));
  return other ? undefined : mark;
}

/** Converts a cell that has no declared type. It becomes a number or boolean only losslessly: `007` stays text. */
export function toValue(cell: string | undefined): unknown {
  if (!cell) return null;
  if (/^(true|false)$/i.test(cell)) return cell.toLowerCase() === "true";
  return isExactNumber(cell) ? Number(cell) : cell;
}

/** What a column holds, according to the field that is declared for it. */
export type ColumnKind = "numbers" | "text" | "unknown";

interface NumberColumn {
  readonly index: number;
  readonly isDeclared: boolean;
  /** The decimal mark that was inferred from this column's own cells. */
  readonly mark: DecimalMark | undefined;
}

function numberColumns({ headers, rows }: Table, kindOf: (column: number) => ColumnKind): NumberColumn[] {
  return headers.flatMap((_, index) => {
    const kind = kindOf(index);
    const cells = kind === "text" ? [] : rows.map((row) => row.cells[index] ?? "");
    if (kind === "text" || (kind === "unknown" && !cells.every((cell) => !cell || NUMBER_LIKE.test(cell))))
      return [];
    const isDeclared = kind === "numbers";
    return {
      index,
      isDeclared,
      mark: provenMark(cells) ?? (isDeclared ? markFromThousands(cells) : undefined),
    };
  });
}

/**
 * Infers the decimal mark from repeated separators: the commas in `1,500,000` must separate thousands. This is only for
 * declared number columns, since elsewhere `192.168.100.200` could be an address.
 */
function markFromThousands(cells: readonly string[]): DecimalMark | undefined {
  return DECIMAL_MARKS.find((mark) =>
    cells.some((cell) => WITH_MARK[mark].test(cell) && /[.,]\d{3}[.,]/.test(cell)),
  );
}

export function normalizeNumber(cell: string, preferred: DecimalMark | undefined): string {
  const mark = (preferred ? [preferred, ...DECIMAL_MARKS] : DECIMAL_MARKS).find((each) =>
    WITH_MARK[each].test(cell),
  );
  return mark ? cell.replace(mark === "." ? /[,'’\s]/g : /[.'’\s]/g, "").replace(",", ".") : cell;
}

/**
 * Rewrites a table's numbers in place, with a decimal point and no thousands separators: `1.234,5` becomes `1234.5`.
 */
export function respellNumbers(
  table: Table,
  kindOf: (column: number) => ColumnKind,
  { file, language }: { file: string; language: string },
  problems: Problems,
): void {
  const columns = numberColumns(table, kindOf);
  // A spreadsheet that separates cells by semicolons does so because it writes decimal commas.
  // Columns may come from different sources, so another column's mark can raise a doubt, but never settles one.
  const mayUseCommas =
    table.delimiter === ";" ||
    columns.some(({ mark }) => mark === ",") ||
    (1.5).toLocaleString([language, "en"]).includes(",");
  for (const { index, isDeclared, mark } of columns) {
    const isAmbiguous = (cell = ""): boolean =>
      !mark && AMBIGUOUS.test(cell) && (mayUseCommas || cell.includes(","));
    // An ambiguous comma in a declared column is skipped here, because the number field reports it itself.
    const first = table.rows.find(
      ({ cells }) => isAmbiguous(cells[index]) && !(isDeclared && cells[index]?.includes(",")),
    );
    if (first) {
      problems.add({
        code: "data",
        severity: isDeclared ? "error" : "warning",
        file,
        line: first.line,
        message: `In the column "${table.headers[index]}", "${first.cells[index]}" is ambiguous: its mark may be for thousands or for decimals.`,
        hint: "Save the numbers with no thousands separator, and with other than three decimals.",
      });
    }
    for (const { cells } of table.rows) {
      const cell = cells[index] ?? "";
      // Leave an undeclared column without decimals alone: `555 123 456` may be a telephone number.
      if (!isAmbiguous(cell) && (isDeclared || mark || AMBIGUOUS.test(cell)))
        cells[index] = normalizeNumber(cell, mark);
    }
  }
}

const TRUE_WORDS = /^(wahr|vrai|verdadero|verdadeiro|vero|waar|pra[vw]da|san[dnt]|tosi|igaz|истина|doğru)$/i;
const FALSE_WORDS = /^(falsch|faux|falso|onwaar|fałsz|nepravda|falskt?|usann|epätosi|hamis|ложь|yanl[ıi]ş)$/i;

/** Translates a spreadsheet's localised booleans, such as `WAHR` and `FAUX`, to `true` and `false`. */
export function inEnglish(cell: string): string {
  if (TRUE_WORDS.test(cell)) return "true";
  return FALSE_WORDS.test(cell) ? "false" : cell;
}

/** The key for a column: its header in lower case, or unchanged if the header is in camelCase. */
export function keyOfHeader(header: string): string {
  return /^\p{Ll}+\p{Lu}\p{Ll}/u.test(header) ? header : header.toLowerCase();
}

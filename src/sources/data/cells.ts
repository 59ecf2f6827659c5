import type { Problems } from "../../support/diagnostics/diagnostic.js";
import { isExactNumber } from "../content/yaml.js";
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

interface NumberColumn {
  readonly index: number;
  readonly isDeclared: boolean;
  /** What its own numbers prove. */
  readonly mark: Mark | undefined;
}

function numberColumns({ headers, rows }: Table, kindOf: (column: number) => ColumnKind): NumberColumn[] {
  return headers.flatMap((_, index) => {
    const kind = kindOf(index);
    const cells = kind === "text" ? [] : rows.map((row) => row.cells[index] ?? "");
    if (kind === "text" || (kind === "unknown" && !cells.every((cell) => !cell || NUMBER_LIKE.test(cell))))
      return [];
    const isDeclared = kind === "numbers";
    return { index, isDeclared, mark: provenMark(cells) ?? (isDeclared ? markByGroups(cells) : undefined) };
  });
}

/** The commas of `1,500,000` are for thousands. In an undeclared column, it may as well be an address. */
function markByGroups(cells: readonly string[]): Mark | undefined {
  return MARKS.find((mark) => cells.some((cell) => WITH_MARK[mark].test(cell) && /[.,]\d{3}[.,]/.test(cell)));
}

function respell(cell: string, preferred: Mark | undefined): string {
  const mark = (preferred ? [preferred, ...MARKS] : MARKS).find((each) => WITH_MARK[each].test(cell));
  return mark ? cell.replace(mark === "." ? /[,'’\s]/g : /[.'’\s]/g, "").replace(",", ".") : cell;
}

/** Spells the numbers of a table with a decimal point and no marks between thousands. The cells are changed in place. */
export function respellNumbers(
  table: Table,
  kindOf: (column: number) => ColumnKind,
  { file, language }: { file: string; language: string },
  problems: Problems,
): void {
  const columns = numberColumns(table, kindOf);
  const [usual, other] = new Set(columns.flatMap(({ mark }) => mark ?? []));
  // A spreadsheet that separates cells by semicolons does so because it writes decimal commas.
  const mayUseCommas = table.delimiter === ";" || (1.5).toLocaleString([language, "en"]).includes(",");
  for (const { index, isDeclared, mark: own } of columns) {
    const mark = own ?? (other ? undefined : usual);
    const isDoubtful = (cell = ""): boolean =>
      !mark && AMBIGUOUS.test(cell) && (mayUseCommas || cell.includes(","));
    // A number field has its own message for a comma.
    const first = table.rows.find(
      ({ cells }) => isDoubtful(cells[index]) && !(isDeclared && cells[index]?.includes(",")),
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
      // With no sign of decimals, digits in groups may well be a telephone number.
      if (!isDoubtful(cell) && (isDeclared || own || AMBIGUOUS.test(cell)))
        cells[index] = respell(cell, mark);
    }
  }
}

/** What spreadsheets write for true and false in other languages. */
export function inEnglish(cell: string): string {
  if (/^(wahr|vrai|verdadero|verdadeiro|vero|waar|prawda|sant|sand|tosi|истина|doğru)$/i.test(cell))
    return "true";
  return /^(falsch|faux|falso|onwaar|fałsz|falskt?|epätosi|ложь|yanlış)$/i.test(cell) ? "false" : cell;
}

/** In lower case, unless it is in camelCase. */
export function keyOfHeader(header: string): string {
  return /^\p{Ll}+\p{Lu}\p{Ll}/u.test(header) ? header : header.toLowerCase();
}

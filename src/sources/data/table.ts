import type { CsvError, Options } from "csv-parse/sync";
import { fail, type Problems } from "../../support/diagnostics/diagnostic.js";
import { listOf } from "../../support/diagnostics/suggest.js";
import { requireNow } from "../../support/package.js";

export interface TableRow {
  readonly cells: string[];
  readonly line: number;
}

/** A CSV or TSV file, with every cell as text. */
export interface Table {
  /** The column names. A column without a name has `""`. */
  readonly headers: readonly string[];
  readonly rows: readonly TableRow[];
  readonly delimiter: string;
  /** The line number of the header row. */
  readonly line: number;
}

const DELIMITERS = new Map([
  [",", "commas"],
  [";", "semicolons"],
  ["\t", "tabs"],
  ["|", "bars"],
]);
/** How many rows are sampled to detect a file's delimiter and header. */
const SAMPLE_ROWS = 100;

const TITLE_HEADER = /^(title|name|slug)$/i;

export const CSV_OPTIONS: Options = {
  relax_column_count: true,
  relax_quotes: true,
  ltrim: true,
  record_delimiter: ["\r\n", "\n", "\r"],
};

/** Trims a cell, normalises its line endings, and unwraps `="007"`, which spreadsheets use to keep a number as text. */
export function normalizeCell(cell: string): string {
  const text = cell.trim();
  if (text.startsWith('="')) return text.replace(/^="([^"]*)"$/, "$1");
  return text.includes("\r") ? text.replace(/\r\n?/g, "\n") : text;
}

function parseRows(bytes: Buffer, options: Options): TableRow[] {
  const { parse }: typeof import("csv-parse/sync") = requireNow("csv-parse/sync");
  const rows: TableRow[] = [];
  let line = 1;
  let from = 0;
  parse(bytes, {
    ...CSV_OPTIONS,
    ...options,
    // Count lines ourselves, because csv-parse counts a CRLF inside a cell as two lines.
    on_record(record: string[], { bytes: end }) {
      const cells = record.map(normalizeCell);
      // A table that was copied from a Markdown page may still have its code fences.
      const isFence = cells.length === 1 && /^```\w*$/.test(cells[0] ?? "");
      if (cells.some(Boolean) && !isFence) rows.push({ cells, line });
      line += record.some((cell) => /[\r\n]/.test(cell))
        ? (bytes.toString("latin1", from, end).match(/\r\n?|\n/g)?.length ?? 0)
        : 1;
      from = end;
      return null;
    },
  });
  return rows;
}

const countFilledCells = ({ cells }: TableRow): number => cells.filter(Boolean).length;

/** Whether a row at the top of the file is a title or a note, rather than the header with the column names. */
function isTitle(row: TableRow, next: TableRow, width: number): boolean {
  const filled = countFilledCells(row);
  if (filled >= width) return false;
  // One filled cell suggests a title, unless it is the header of a table whose first column has no name.
  if (filled === 1) return row.cells[0] !== "" || next.cells[0] === "";
  const standsApart = row.cells.length < next.cells.length || next.line > row.line + 1;
  return (standsApart && filled <= width / 2) || (row.cells[0]?.startsWith("# ") ?? false);
}

/** Drops any title rows above the header. */
function withoutTitle(rows: readonly TableRow[]): readonly TableRow[] {
  const width = Math.max(...rows.slice(0, SAMPLE_ROWS).map(countFilledCells));
  const start = rows.findIndex((row, index) => !isTitle(row, rows[index + 1] ?? row, width));
  // A row of numbers cannot be the header, so the supposed title above it is really a one-column header.
  const isData = rows[start]?.cells.every((cell) => /^[-\d.]*$/.test(cell));
  return start <= 0 || isData ? rows : rows.slice(start);
}

/** Parses the first rows with one delimiter. An unclosed quote is ignored here, and reported by `readTable` later. */
function sampleOf(bytes: Buffer, delimiter: string): TableRow[] {
  try {
    return parseRows(bytes, { delimiter, to: SAMPLE_ROWS });
  } catch {
    return parseRows(bytes, { delimiter, to: SAMPLE_ROWS, quote: false });
  }
}

/**
 * True if a supposed title is really the header of a file with one column, whose cells have unquoted commas: `name`
 * above `Doe, Jane`. `all` are the sampled rows, and `rows` those from the supposed header on.
 */
function isOneColumn(
  all: readonly TableRow[],
  rows: readonly TableRow[],
  wholeLines: readonly TableRow[],
): boolean {
  const [[first, second], [header]] = [all, rows];
  if (!first || !second || !header || first === header || first.cells.length > 1) return false;
  if (header.cells.some((cell) => TITLE_HEADER.test(cell))) return false;
  if (TITLE_HEADER.test(first.cells[0] ?? "")) return true;
  if (second.line > first.line + 1) return false;
  const hasNumber = ({ cells }: TableRow): boolean => cells.some((cell) => /^-?[\d.]+$/.test(cell));
  const below = rows.slice(1);
  if (below.length > 0 && below.filter(({ cells }) => cells.length === 1).length >= below.length / 2)
    return true;
  // A spreadsheet writes no space after a separator, but prose does. Numbers under a word still show a real header.
  const isProse = wholeLines.every(({ cells }) => !/[,;|](?! )/.test(cells[0] ?? ""));
  return isProse && (hasNumber(header) || !below.some(hasNumber));
}

/** Scores a candidate delimiter by the share of sampled rows that have as many cells as the header. */
function fitOf(bytes: Buffer, delimiter: string): { share: number; width: number } {
  const all = sampleOf(bytes, delimiter);
  const rows = withoutTitle(all);
  const isSingle = delimiter !== "\t" && rows !== all && isOneColumn(all, rows, sampleOf(bytes, "\t"));
  const width = isSingle ? 1 : (rows[0]?.cells.length ?? 0);
  return {
    width,
    share: width < 2 ? 0 : rows.filter(({ cells }) => cells.length === width).length / all.length,
  };
}

function findDelimiter(bytes: Buffer, file: string): string {
  const fits = [...DELIMITERS.keys()].map((delimiter) => ({ delimiter, ...fitOf(bytes, delimiter) }));
  const [best, second] = fits.sort((a, b) => b.share - a.share || b.width - a.width);
  const isTsv = /\.tsv$/i.test(file);
  if (isTsv && fits.some(({ delimiter, share }) => delimiter === "\t" && share > 0)) return "\t";
  // No delimiter fits, so the file has one column. Split on tabs, which leaves commas inside their cells.
  if (!best || best.share === 0) return "\t";
  if (second?.share !== best.share || second.width !== best.width) return best.delimiter;
  const message = `The columns may be separated by ${listOf(
    [best, second].map(({ delimiter }) => DELIMITERS.get(delimiter) ?? ""),
    "or",
  )}.`;
  return fail({
    code: "data",
    file,
    line: 1,
    message,
    hint: `Say which in a first line: sep=${best.delimiter}`,
  });
}

function checkShape({ headers, rows, delimiter, line }: Table, file: string, problems: Problems): void {
  const names = headers.map((header) => header.toLowerCase());
  const repeated = headers.find((header, index) => header && names.indexOf(header.toLowerCase()) < index);
  if (repeated)
    fail({
      code: "data",
      file,
      line,
      message: `Two columns are named "${repeated}".`,
      hint: "Rename one of them.",
    });
  const long = rows.find(({ cells }) => cells.slice(headers.length).some(Boolean));
  if (long) {
    const message = `This row has ${long.cells.length} cells, but the header on line ${line} has ${headers.length}.`;
    fail({
      code: "data",
      file,
      line: long.line,
      message,
      hint: `Put double quotes around a cell that has ${DELIMITERS.get(delimiter) ?? delimiter} in it.`,
    });
  }
  const unnamed = headers.findIndex((header, column) => !header && rows.some(({ cells }) => cells[column]));
  if (unnamed < 0) return;
  const message = `Column ${unnamed + 1} has no name, so its cells are left out.`;
  problems.warn({
    code: "data",
    file,
    line,
    message,
    hint: "Give it a name in the header, or delete it. If this line is a title, leave an empty one under it.",
  });
}

/**
 * Parses a CSV or TSV file from UTF-8 bytes, detecting its delimiter and skipping any title rows. Throws a `SiteError`
 * if the file is malformed or its delimiter is ambiguous.
 */
export function readTable(bytes: Buffer, file: string, problems: Problems): Table {
  const declared = /^"?sep=(.)"?[,;\t]*[\r\n]/i.exec(bytes.toString("latin1", 0, 200))?.[1];
  const delimiter = declared ?? findDelimiter(bytes, file);
  let all: readonly TableRow[];
  try {
    all = parseRows(bytes, { delimiter });
  } catch (error) {
    const { code, message, bytes: offset = 0 } = error as CsvError & { bytes?: number };
    if (!code?.includes("CSV") && !code?.includes("QUOTE")) throw error;
    const line = bytes.toString("latin1", 0, offset).split(/\r\n?|\n/).length;
    const hint = 'Close each quote that a cell opens, and write a quote inside one as "".';
    return fail({
      code: "data",
      file,
      line,
      message: `The table cannot be read: ${message.split(":")[0]?.toLowerCase()}.`,
      hint,
    });
  }
  const [header, ...rows] = withoutTitle(declared ? all.slice(1) : all);
  const headers = header?.cells.map((cell) => cell.replace(/\s+/g, " ").normalize("NFC")) ?? [];
  const table = { headers, rows, delimiter, line: header?.line ?? 1 };
  checkShape(table, file, problems);
  return table;
}

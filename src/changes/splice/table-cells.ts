import type { CastingContext } from "csv-parse/sync";
import { CSV_OPTIONS, normalizeCell } from "../../sources/data/table.js";
import { Edits, type Span } from "../../support/html/edits.js";
import { requireNow } from "../../support/package.js";

/** Gives a cell's new text. `cell` is its text as the build reads it: unquoted and trimmed. */
export type CellEdit = (cell: string) => string;

/** The edits to a table, by the line on which a row starts and then by the column's index. */
export type TableEdits = ReadonlyMap<number, ReadonlyMap<number, CellEdit>>;

interface Cell extends Span {
  readonly line: number;
  readonly column: number;
  readonly value: string;
}

const doubleQuotes = (text: string): string => text.replaceAll('"', '""');

/** Calls `visit` for each cell. Its span is in bytes, and includes its quotes and the spaces around them. */
function visitCells(bytes: Buffer, delimiter: string, visit: (cell: Cell) => void): void {
  const { parse }: typeof import("csv-parse/sync") = requireNow("csv-parse/sync");
  let [start, rowStart, line] = [0, 0, 1];
  parse(bytes, {
    ...CSV_OPTIONS,
    delimiter,
    cast(value: string, { index, bytes: end }: CastingContext) {
      visit({ start, end, line, column: index, value });
      start = end + Buffer.byteLength(delimiter);
      return value;
    },
    on_record(_record, { bytes: end }) {
      line += bytes.toString("latin1", rowStart, end).split("\n").length - 1;
      [start, rowStart] = [end, end];
      return null;
    },
  });
}

/** Writes `wanted` in the style of a cell's source text. Quotes are added only if the new text needs them. */
function respell(source: string, cell: string, wanted: string, delimiter: string): string {
  const isQuoted = source.trimStart().startsWith('"');
  const [old, text] = isQuoted ? [doubleQuotes(cell), doubleQuotes(wanted)] : [cell, wanted];
  const needsQuotes = wanted.includes(delimiter) || /^"|\n/.test(wanted);
  const canStay = source.includes(old) && (isQuoted || !needsQuotes);
  return canStay ? source.replace(old, () => text) : `"${doubleQuotes(wanted)}"`;
}

/** Edits cells of CSV or TSV text whose lines end in `\n`, and leaves all other characters alone. */
export function spliceCells(text: string, delimiter: string, wanted: TableEdits): string {
  const bytes = Buffer.from(text);
  const edits = new Edits();
  visitCells(bytes, delimiter, ({ start, end, line, column, value }) => {
    const edit = wanted.get(line)?.get(column);
    if (!edit) return;
    const cell = normalizeCell(value);
    const source = respell(bytes.toString("utf8", start, end), cell, edit(cell), delimiter);
    edits.replace({ start, end }, Buffer.from(source).toString("latin1"));
  });
  // The parser counts bytes, and Latin-1 has one character for each byte.
  return Buffer.from(edits.applyTo(bytes.toString("latin1")), "latin1").toString();
}

// Writes changed rows back into the data files that they came from.

import { extname } from "node:path";
import { type Data, isSame, readAt, withWrittenCase } from "../schema/values/data.js";
import type { KeyPath } from "../schema/values/source.js";
import type { Row, RowCells } from "../sources/content/rows.js";
import { listSeparatorOf } from "../sources/data/from.js";
import { readDataFile } from "../sources/data/read-file.js";
import { isRecord, remember, valueAt } from "../support/collections.js";
import { fail, Problems } from "../support/diagnostics/diagnostic.js";
import { decode } from "../support/files/decode.js";
import { encodeLike } from "./encode.js";
import { MAX_PASSES, withData } from "./splice/splice.js";
import { applyStep } from "./splice/steps.js";
import { type CellEdit, spliceCells } from "./splice/table-cells.js";

/** A row, and what its `data` should be. */
export interface RowEdit {
  readonly row: Row;
  readonly data: Data;
}

/** One changed value of a row. A list counts as one value. */
interface ChangedValue {
  readonly keys: KeyPath;
  readonly value: unknown;
}

function changedValues(before: unknown, after: unknown, keys: KeyPath = []): ChangedValue[] {
  if (before === after) return [];
  if (!isRecord(before) || !isRecord(after)) return isSame(before, after) ? [] : [{ keys, value: after }];
  return Object.keys({ ...before, ...after }).flatMap((key) =>
    changedValues(before[key], after[key], [...keys, key]),
  );
}

/** Refuses a change that would break a row which cannot be rewritten. */
export function refuseRowEdit({ row, data }: RowEdit): never {
  const [{ keys, value } = { keys: [], value: "" }] = changedValues(row.data, data);
  return fail({
    code: "side-effect",
    ...row.place(keys),
    message: `This would break "${keys.at(-1)}" in ${row.label()}, which cannot be rewritten. Nothing was changed.`,
    hint: `Remove it there first. After the change, write ${JSON.stringify(value ?? "").slice(0, 200)}.`,
  });
}

/** A row has a field such as `type` under `fields`, although its file has no such block. */
const withoutBlock = (keys: KeyPath): KeyPath => (keys[0] === "fields" ? keys.slice(1) : keys);

/** A list's new cell. The separators and the spaces around them stay. */
function listCell(cell: string, items: readonly unknown[], separator: RegExp): string {
  const texts = items.map((item) => String(item).trim());
  // A separator within an item would split it, but any item may stand between bars.
  if (texts.some((text) => separator.test(text))) return texts.join(" | ");
  const parts = cell.split(new RegExp(`(\\s*${separator.source}\\s*)`));
  const places = [...parts.keys()].filter((index) => index % 2 === 0 && parts[index] !== "");
  if (places.length !== texts.length) return texts.join(parts[1] ?? (separator.test(",") ? ", " : " | "));
  for (const [index, place] of places.entries()) parts[place] = texts[index] as string;
  return parts.join("");
}

function cellEditsOf(edit: RowEdit, { columns }: RowCells): [number, CellEdit][] {
  return changedValues(edit.row.data, edit.data).map(({ keys, value }) => {
    const names = [keys, withoutBlock(keys)].map((each) => each.join(".").toLowerCase());
    const index = columns.findLastIndex((column) => names.includes(column.keys.join(".").toLowerCase()));
    const { field } = columns[index] ?? refuseRowEdit(edit);
    const toCell: CellEdit = (cell) =>
      Array.isArray(value)
        ? listCell(cell, value, field ? listSeparatorOf(cell, field) : /,/)
        : String(value ?? "");
    return [index, toCell];
  });
}

function editTable(text: string, edits: readonly RowEdit[]): string {
  const byLine = new Map<number, Map<number, CellEdit>>();
  let delimiter = ",";
  for (const edit of edits) {
    const cells = edit.row.cells ?? refuseRowEdit(edit);
    delimiter = cells.delimiter;
    const inRow = remember(byLine, cells.line, () => new Map<number, CellEdit>());
    for (const [column, cellEdit] of cellEditsOf(edit, cells)) inRow.set(column, cellEdit);
  }
  return spliceCells(text, delimiter, byLine);
}

/** Edits a YAML, JSON or TOML file. Returns undefined if the edited text does not mean what is wanted. */
function editList(original: string, file: string, edits: readonly RowEdit[]): string | undefined {
  const parse = (text: string): unknown => {
    const read = readDataFile(
      { file, absolute: file, language: "en", bytes: Buffer.from(text) },
      new Problems(),
    );
    return "value" in read ? read.value : undefined;
  };
  // Copy through JSON: YAML aliases share one object, and an edit must change only one row.
  const wanted: unknown = JSON.parse(JSON.stringify(parse(original)));
  for (const { row, data } of edits) {
    const start = row.keys ?? [];
    const written = valueAt(wanted, start);
    for (const { keys, value } of changedValues(row.data, data)) {
      const own = withWrittenCase(written, readAt(written, keys) === undefined ? withoutBlock(keys) : keys);
      const path = [...start, ...own];
      applyStep(wanted, value === undefined ? { kind: "remove", path } : { kind: "set", path, value });
    }
  }
  const language = extname(file).slice(1).toLowerCase();
  let text = original;
  for (let pass = 0; pass <= MAX_PASSES; pass++) {
    const read = parse(text);
    if (isSame(read, wanted)) return text;
    text = withData(text, language, read, wanted, { keepsOrder: true });
  }
  return undefined;
}

/** The new bytes of a data file. `edits` are all for that file, whose bytes are `before`. */
export function editDataFile(before: Buffer, edits: readonly RowEdit[], language: string): Buffer {
  const first = edits[0] as RowEdit;
  const { text } = decode(before, language);
  if (first.row.cells) return encodeLike(before, editTable(text, edits), language, { keepsLines: true });
  let edited: string | undefined;
  try {
    edited = editList(text, first.row.source, edits);
  } catch {
    // A parser error gets the same message as a wrong result, below.
  }
  return encodeLike(before, edited ?? refuseRowEdit(first), language, { keepsLines: true });
}

import { statSync } from "node:fs";
import path from "node:path";
import type { Field } from "../../interface/site.js";
import { FIELD_TYPES } from "../../schema/fields/field-types.js";
import { keyNamed, RESERVED_KEYS } from "../../schema/keys/lookup.js";
import { termKeysOf } from "../../schema/keys/terms.js";
import type { KeyPath } from "../../schema/values/source.js";
import { dictionary, isRecord, lazy, toList, valueAt } from "../../support/collections.js";
import { fail, Problems } from "../../support/diagnostics/diagnostic.js";
import { foldName, listOf } from "../../support/diagnostics/suggest.js";
import { isInside, realPath, relativeName } from "../../support/files/paths.js";
import type { Config, ContentType } from "../config/config.js";
import { isLanguageKey } from "../content/languages/marks.js";
import type { Row } from "../content/rows.js";
import { type ColumnKind, inEnglish, keyOfHeader, respellNumbers, toValue } from "./cells.js";
import { respellDates } from "./dates.js";
import { DATA_FILE, type DataSource, readDataFile } from "./read-file.js";
import type { Table } from "./table.js";
import { withoutTotals } from "./totals.js";

interface Written extends Pick<Row, "cells" | "keys"> {
  readonly data: Record<string, unknown>;
  lineOf(keys: KeyPath): number;
}

interface Column {
  /** More than one for a header such as `address.city`. */
  readonly keys: readonly string[];
  readonly field: Field | undefined;
  readonly kind: ColumnKind;
}

/** The built-in keys that hold a boolean. */
const BOOLEAN_KEYS = new Set(["draft", "published", "publish", "sticky", "seo.noindex"]);

function fieldNamed(written: string, fields: Field["fields"] = {}): Field | undefined {
  const all = Object.values(fields);
  return (
    all.find(({ name }) => foldName(name) === foldName(written)) ??
    all.find(({ label }) => foldName(label) === foldName(written))
  );
}

/** The front matter key for a header that names a taxonomy. */
function taxonomyKey(header: string, config: Config): string | undefined {
  const taxonomy = Object.values(config.taxonomies).find(({ name, label }) =>
    [name, label].map(foldName).includes(foldName(header)),
  );
  return taxonomy && (termKeysOf(taxonomy).find((key) => key === header.toLowerCase()) ?? taxonomy.name);
}

/** A header names a field by its name or its label, in any case. */
function columnOf(header: string, type: ContentType, config: Config): Column {
  const [top = "", ...inner] = type.fields[header] ? [header] : header.split(/(?<=\w)\.(?=[a-z])/i);
  let field = fieldNamed(top, type.fields);
  const keys = [field?.name ?? taxonomyKey(top, config) ?? keyOfHeader(top)];
  for (const step of inner) {
    field = fieldNamed(step, field?.fields);
    keys.push(field?.name ?? keyOfHeader(step));
  }
  const [first = ""] = keys;
  const valueType = field?.type ?? keyNamed(first)?.type;
  if (valueType && FIELD_TYPES[valueType].writtenAs === "number") return { keys, field, kind: "numbers" };
  const isText =
    field ||
    RESERVED_KEYS.has(first) ||
    first === "content" ||
    first === "name" ||
    (config.editions.length > 0 && isLanguageKey(first)) ||
    Object.values(config.taxonomies).some((each) => termKeysOf(each).includes(first));
  return { keys, field, kind: isText ? "text" : "unknown" };
}

/** What separates the items in a list field's cell. Values that may contain a comma go one to a line, or between bars. */
export function listSeparatorOf(cell: string, field: Field): RegExp {
  return /[\n|]/.test(cell) || FIELD_TYPES[field.type].hasCommas === "often" ? /[\n|]/ : /[,;]/;
}

function cellValue(cell: string, { keys, field, kind }: Column): unknown {
  if (!field) {
    const text = BOOLEAN_KEYS.has(keys.join(".")) ? inEnglish(cell) : cell;
    return kind === "unknown" ? toValue(text) : text;
  }
  const { writtenAs } = FIELD_TYPES[field.type];
  if (!field.list) return writtenAs === "boolean" ? inEnglish(cell) : cell;
  if (field.options.includes(cell)) return cell;
  const items = cell.split(listSeparatorOf(cell, field));
  return writtenAs === "boolean" ? items.map((item) => inEnglish(item.trim())) : items;
}

function holdsDates({ keys: [first = "", inner], field }: Column): boolean {
  return (field ?? (inner ? undefined : keyNamed(first.toLowerCase())))?.type === "date";
}

/** Refuses two columns that give one row different values for the same key, such as a field's name and its label. */
function checkRivals({ headers, rows }: Table, columns: readonly Column[], file: string): void {
  // The final dot makes `address` a rival of `address.city`, but not of `addressee`.
  const paths = columns.map(({ keys }) => `${keys.join(".")}.`);
  for (const [second, path] of paths.entries()) {
    for (const [first, earlier] of paths.slice(0, second).entries()) {
      if (!headers[first] || !headers[second] || !(path.startsWith(earlier) || earlier.startsWith(path)))
        continue;
      const row = rows.find(({ cells }) => cells[first] && cells[second] && cells[first] !== cells[second]);
      if (!row) continue;
      const key = (path.length < earlier.length ? path : earlier).slice(0, -1);
      fail({
        code: "data",
        file,
        line: row.line,
        message: `The columns "${headers[first]}" and "${headers[second]}" both fill "${key}", and differ in this row.`,
        hint: "Delete or rename one of them. A header may be a field's name or its label.",
      });
    }
  }
}

function tableRows(
  table: Table,
  type: ContentType,
  config: Config,
  file: string,
  problems: Problems,
): Written[] {
  const columns = table.headers.map((header) => columnOf(header, type, config));
  for (const [index, column] of columns.entries()) if (holdsDates(column)) respellDates(table, index);
  respellNumbers(
    table,
    (index) => columns[index]?.kind ?? "text",
    { file, language: config.language },
    problems,
  );
  checkRivals(table, columns, file);
  const [firstRow] = table.rows;
  if (firstRow && !columns.some(({ keys }) => ["title", "name", "slug", "content"].includes(keys[0] ?? ""))) {
    const message = `No column gives the rows a title. The columns are ${listOf(table.headers.filter(Boolean))}.`;
    fail({
      code: "data",
      file,
      line: table.line,
      message,
      hint: 'Name one of them "title", "name" or "slug".',
    });
  }
  return table.rows.map(({ cells, line }) => {
    const data = dictionary<unknown>();
    for (const [index, column] of columns.entries()) {
      const cell = cells[index];
      if (!cell || !table.headers[index]) continue;
      let holder = data;
      for (const key of column.keys.slice(0, -1)) {
        if (!isRecord(holder[key])) holder[key] = dictionary();
        holder = holder[key] as Record<string, unknown>;
      }
      holder[column.keys.at(-1) as string] = cellValue(cell, column);
    }
    return { data, lineOf: () => line, cells: { line, delimiter: table.delimiter, columns } };
  });
}

/** The key of the one list that holds an object's rows, as TOML needs. */
function keyOfRows(value: Readonly<Record<string, unknown>>): string | undefined {
  const [[key, list] = [], other] = Object.entries(value).filter(([, inner]) => Array.isArray(inner));
  const holdsRows = Object.keys(value).length === 1 || toList(list).every(isRecord);
  return !other && holdsRows ? key : undefined;
}

/** The items of a list, of an object's only list, or of an object whose keys are their slugs. */
function listedRows(value: unknown, lineOf: (path: KeyPath) => number, file: string): Written[] {
  const start = toList(isRecord(value) ? keyOfRows(value) : undefined);
  const list = valueAt(value, start);
  const items: [string | number, unknown][] = isRecord(list)
    ? Object.entries(list)
    : [...toList(list).entries()];
  return items.map(([key, item]) => {
    const data = typeof item === "string" && Array.isArray(list) ? { title: item } : item;
    const own = (keys: KeyPath): number => lineOf([...start, key, ...keys]);
    if (isRecord(data))
      return {
        data: typeof key === "string" ? { slug: key, ...data } : data,
        lineOf: own,
        keys: [...start, key],
      };
    const hint = 'Write a list, where each item has keys such as "title".';
    return fail({
      code: "data",
      file,
      line: own([]),
      message: "This is not a set of keys, so it can be no post or term.",
      hint,
    });
  });
}

/** A row is of the type that names its file, so a column called `type`, or declared as a field, is a field. */
function toFrontMatter(
  written: Record<string, unknown>,
  type: ContentType,
  kindKey: "type" | "taxonomy",
): Record<string, unknown> {
  const data = dictionary<unknown>([[kindKey, type.name]]);
  const fields = dictionary<unknown>(isRecord(written.fields) ? Object.entries(written.fields) : []);
  let name: unknown;
  let hasTitle = false;
  for (const key in written) {
    const known = key.toLowerCase();
    if (known === "name") name = written[key];
    hasTitle ||= known === "title";
    const isField =
      known === "type" || known === "taxonomy" || (RESERVED_KEYS.has(known) && type.fields[known]);
    if (isField) fields[known] = written[key];
    if ((!isField || known === "title") && known !== "fields") data[key] = written[key];
  }
  if (!hasTitle && name !== undefined) data.title = name;
  if (Object.keys(fields).length > 0) data.fields = fields;
  return data;
}

function rowsOf(
  section: "postTypes" | "taxonomies",
  type: ContentType,
  { absolute, bytes }: Pick<DataSource, "absolute" | "bytes">,
  config: Config,
  root: string,
  problems: Problems,
): Row[] {
  const file = relativeName(root, absolute);
  const refuse = (fault: string, hint: string): never =>
    fail({
      code: "data",
      ...config.locate(section, type.name, "from"),
      message: `The file ${type.from} ${fault}.`,
      hint,
    });
  if (!isInside(root, realPath(absolute))) refuse("is outside the site", "Move it into data/.");
  if (!DATA_FILE.test(file)) refuse("is not CSV, TSV, YAML, JSON or TOML", "Save it as one of those.");
  if (!statSync(absolute, { throwIfNoEntry: false })?.isFile())
    refuse("is not there", 'Give its path from the site\'s root, such as "data/venues.csv".');
  const source = { file, absolute, language: config.language, bytes };
  const read = readDataFile(source, problems);
  const written =
    "table" in read
      ? tableRows(withoutTotals(read.table), type, config, file, problems)
      : listedRows(read.value, read.lineOf, file);
  const kindKey = section === "postTypes" ? "type" : "taxonomy";
  const typedValue = lazy(() => {
    const typed = readDataFile({ ...source, keepsTypes: true }, new Problems());
    return "value" in typed ? typed.value : undefined;
  });
  function typedRow(keys: KeyPath): unknown {
    const row = valueAt(typedValue(), keys);
    return isRecord(row) ? toFrontMatter(row, type, kindKey) : undefined;
  }
  return written.map(({ data, lineOf, cells, keys: ownKeys }) => ({
    data: toFrontMatter(data, type, kindKey),
    typedData: ownKeys && (() => typedRow(ownKeys)),
    source: file,
    cells,
    keys: ownKeys,
    label: () => `${file}:${lineOf([])}`,
    place: (keys) => ({ file, line: lineOf(keys[0] === "fields" && !data.fields ? keys.slice(1) : keys) }),
  }));
}

/** The rows of each file that a type or a taxonomy names under `from`, and those files. */
export function loadFromFiles(
  config: Config,
  root: string,
  problems: Problems,
  unsaved?: ReadonlyMap<string, Buffer>,
): { rows: Row[]; watched: string[] } {
  const watched: string[] = [];
  const rows = (["postTypes", "taxonomies"] as const).flatMap((section) =>
    Object.values<ContentType>(config[section]).flatMap((type) => {
      if (type.from === undefined) return [];
      const absolute = path.join(root, type.from);
      watched.push(absolute, realPath(absolute));
      const bytes = unsaved?.get(relativeName(root, absolute));
      return problems.attempt(() => rowsOf(section, type, { absolute, bytes }, config, root, problems)) ?? [];
    }),
  );
  return { rows, watched };
}

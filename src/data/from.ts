import { statSync } from "node:fs";
import path from "node:path";
import { dictionary, isRecord } from "../collections.js";
import type { Config, ContentType, KeyPath } from "../config/config.js";
import { CORE_KEYS } from "../content/keys.js";
import { isLanguageKey } from "../content/languages/marks.js";
import type { Row } from "../content/rows.js";
import { keysFor } from "../content/term-names.js";
import { fail, type Problems } from "../diagnostics/diagnostic.js";
import { bare } from "../diagnostics/suggest.js";
import { isInside, realPath, relativeName } from "../files/paths.js";
import type { Field } from "../interface/site.js";
import { type ColumnKind, keyOfHeader, respellNumbers, toValue } from "./cells.js";
import { DATA_FILE, readDataFile } from "./read-file.js";
import type { Table } from "./table.js";

interface Written {
  readonly data: Record<string, unknown>;
  lineOf(keys: KeyPath): number;
}

interface Column {
  /** More than one for a header such as `address.city`. */
  readonly keys: readonly string[];
  readonly field: Field | undefined;
  readonly kind: ColumnKind;
}

/** These may hold a comma of their own, so in a cell they go one to a line. */
const NOT_SPLIT_AT_COMMAS = ["number", "date", "text", "markdown"];

/** A header names a field by its name or its label, in any case. */
function columnOf(header: string, type: ContentType, config: Config): Column {
  let field: Field | undefined;
  const keys = (type.fields[header] ? [header] : header.split(/(?<=\w)\.(?=[a-z])/i)).map((step, depth) => {
    const candidates = Object.values(depth === 0 ? type.fields : (field?.fields ?? {}));
    field =
      candidates.find(({ name }) => bare(name) === bare(step)) ??
      candidates.find(({ label }) => bare(label) === bare(step));
    const taxonomy =
      depth === 0
        ? Object.values(config.taxonomies).find(({ name, label }) =>
            [name, label].map(bare).includes(bare(step)),
          )
        : undefined;
    const isPlural = taxonomy && keysFor(taxonomy).includes(step.toLowerCase());
    return field?.name ?? (isPlural ? undefined : taxonomy?.name) ?? keyOfHeader(step);
  });
  const [first = ""] = keys;
  if (field ? field.type === "number" : first === "order") return { keys, field, kind: "numbers" };
  const isText =
    field ||
    CORE_KEYS.has(first) ||
    first === "content" ||
    first === "name" ||
    (config.editions.length > 0 && isLanguageKey(first)) ||
    Object.values(config.taxonomies).some((each) => keysFor(each).includes(first));
  return { keys, field, kind: isText ? "text" : "unknown" };
}

function cellValue(cell: string, { field, kind }: Column): unknown {
  if (kind === "unknown") return toValue(cell);
  if (!field?.list || field.options.includes(cell)) return cell;
  return cell.split(/[\n|]/.test(cell) || NOT_SPLIT_AT_COMMAS.includes(field.type) ? /[\n|]/ : /[,;]/);
}

function tableRows(
  table: Table,
  type: ContentType,
  config: Config,
  file: string,
  problems: Problems,
): Written[] {
  const columns = table.headers.map((header) => columnOf(header, type, config));
  respellNumbers(table, (index) => columns[index]?.kind ?? "text", file, problems);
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
    return { data, lineOf: () => line };
  });
}

/** The items of a list, of an object's only list (as TOML needs), or of an object whose keys are their slugs. */
function listedRows(value: unknown, lineOf: (path: KeyPath) => number, file: string): Written[] {
  const pairs = isRecord(value) ? Object.entries(value) : [];
  const lists = pairs.filter(([, inner]) => Array.isArray(inner));
  const [start = [], list = value] = lists.length === 1 ? [[lists[0]?.[0] as string], lists[0]?.[1]] : [];
  const items: [string | number, unknown][] = Array.isArray(list) ? [...list.entries()] : pairs;
  if (value !== null && !Array.isArray(list) && !isRecord(value)) items.push([0, value]);
  return items.map(([key, item]) => {
    const data = typeof item === "string" && Array.isArray(list) ? { title: item } : item;
    const own = (keys: KeyPath): number => lineOf([...start, key, ...keys]);
    if (isRecord(data)) return { data: typeof key === "string" ? { slug: key, ...data } : data, lineOf: own };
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
    const isField = known === "type" || known === "taxonomy" || (CORE_KEYS.has(known) && type.fields[known]);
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
  absolute: string,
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
  const read = readDataFile({ file, absolute, language: config.language }, problems);
  const written =
    "table" in read
      ? tableRows(read.table, type, config, file, problems)
      : listedRows(read.value, read.lineOf, file);
  return written.map(({ data, lineOf }) => ({
    data: toFrontMatter(data, type, section === "postTypes" ? "type" : "taxonomy"),
    source: file,
    label: () => `${file}:${lineOf([])}`,
    place: (keys) => ({ file, line: lineOf(keys[0] === "fields" && !data.fields ? keys.slice(1) : keys) }),
  }));
}

/** The rows of each file that a type or a taxonomy names under `from`, and those files. */
export function loadFromFiles(
  config: Config,
  root: string,
  problems: Problems,
): { rows: Row[]; watched: string[] } {
  const watched: string[] = [];
  const rows = (["postTypes", "taxonomies"] as const).flatMap((section) =>
    Object.values<ContentType>(config[section]).flatMap((type) => {
      if (type.from === undefined) return [];
      const absolute = path.join(root, type.from);
      watched.push(absolute, realPath(absolute));
      return problems.attempt(() => rowsOf(section, type, absolute, config, root, problems)) ?? [];
    }),
  );
  return { rows, watched };
}

import type { Field } from "../../interface/site.js";
import { isEmpty, stringify } from "../../schema/values/plain.js";
import type { KeyPath } from "../../schema/values/source.js";
import { groupBy } from "../../support/collections.js";
import { type Place, Problems } from "../../support/diagnostics/diagnostic.js";
import type { Entry } from "./entry.js";
import { rowMark } from "./languages/marks.js";
import { firstForeignTag } from "./prose.js";
import type { EntryReader } from "./read-entry.js";
import type { ContentFile } from "./read-file.js";
import { SourceFile } from "./source-file.js";
import { assertBounded, FrontMatterError } from "./yaml.js";

/** Where a row is in a CSV or TSV file. */
export interface RowCells {
  readonly line: number;
  readonly delimiter: string;
  /** For each column, the keys that its cells are read into, and the field that is declared for them. */
  readonly columns: readonly { readonly keys: readonly string[]; readonly field: Field | undefined }[];
}

/** A post or a term from a data file or a plugin. `data` is its front matter, with the body under `content`. */
export interface Row {
  readonly data: Readonly<Record<string, unknown>>;
  /** The data file's path or the plugin's name, which templates get as `post.source`. */
  readonly source: string;
  readonly cells?: RowCells;
  /** Where the row is in a YAML, JSON or TOML file. A plugin's row has neither this nor `cells`. */
  readonly keys?: KeyPath;
  /** For such a file: `data` with each value in its own type. See `typed-values.ts`. */
  readonly typedData?: (() => unknown) | undefined;
  /** The row's name in messages, such as `data/venues.csv:12`. */
  label(): string;
  /** The file and line of one of its keys, or with no keys of the row itself. */
  place(keys: KeyPath): Place;
}

class RowSource extends SourceFile {
  constructor(
    readonly row: Row,
    private readonly key: string,
  ) {
    super(row.source, "", 0);
  }

  override get text(): string {
    return JSON.stringify(this.row.data, (_, value: unknown) =>
      typeof value === "bigint" ? String(value) : value,
    );
  }

  override get identity(): string {
    return this.key;
  }

  override get label(): string {
    return this.row.label();
  }

  override placeOfKey(...keys: KeyPath): Place {
    return this.row.place(keys);
  }

  override placeAt(): Place {
    return this.row.place([]);
  }
}

/** The row that an entry was read from. Undefined for an entry with a file of its own. */
export function rowOf({ source }: Entry): Row | undefined {
  return source instanceof RowSource ? source.row : undefined;
}

/** Gives each row an identity that survives reordering: its id, guid, slug or title. Parent and date break ties. */
function identitiesOf(rows: readonly Row[], languageOf: (row: Row) => string): Map<Row, string> {
  const partOf = (value: unknown): string => (isEmpty(value) ? "" : stringify(value));
  const baseIdentity = ({ source, data }: Row): string =>
    `${source}#${partOf(data.taxonomy ?? data.type)}:${partOf(data.id) || partOf(data.guid) || partOf(data.slug) || partOf(data.title)}`;
  const identities = new Map<Row, string>();
  for (const [name, namesakes] of groupBy(rows, (row) => baseIdentity(row) + languageOf(row))) {
    if (namesakes.length === 1) {
      identities.set(namesakes[0] as Row, name);
      continue;
    }
    for (const [more, twins] of groupBy(namesakes, ({ data }) => partOf(data.parent) + partOf(data.date))) {
      for (const [index, row] of twins.entries())
        identities.set(row, `${name}:${more}${index > 0 ? `:${index + 1}` : ""}`);
    }
  }
  return identities;
}

function isBounded(row: Row, problems: Problems): boolean {
  try {
    assertBounded({ ...row.data, content: undefined });
    return true;
  } catch (error) {
    if (!(error instanceof FrontMatterError)) throw error;
    const message = "This is too large or too deeply nested, or holds itself.";
    problems.error({ code: "limit", ...row.place([]), message, hint: error.note.hint });
    return false;
  }
}

/** Reads rows as if each were a file. */
export function readRows(all: readonly Row[], reader: EntryReader, problems: Problems): ContentFile[] {
  const rows = all.filter((row) => isBounded(row, problems));
  const { editions, language } = reader.config;
  const identities = identitiesOf(rows, ({ data }) => (editions.length > 0 ? rowMark(data, language) : ""));
  return rows.map((row) => {
    const identity = identities.get(row) as string;
    // The name has no slash, so that the row is in no folder and its relative links start at `content/`.
    const name = identity.replaceAll("/", "%2F");
    const document = { source: new RowSource(row, identity), data: row.data, typedData: row.typedData };
    if (editions.length > 0)
      return { name, absolute: "", isAttachment: false, unread: { document, isRow: true }, diagnostics: [] };
    const own = new Problems();
    const entry = own.attempt(() => reader.readRow(name, document, own));
    const foreignTag = entry && firstForeignTag(entry.body);
    return { name, absolute: "", isAttachment: false, entry, foreignTag, diagnostics: own.all };
  });
}

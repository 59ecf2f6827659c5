import { dictionary, groupBy, isRecord, remember, unique } from "../../support/collections.js";
import { fail, Problems, SiteError } from "../../support/diagnostics/diagnostic.js";
import { foldName } from "../../support/diagnostics/suggest.js";
import { isLeftover, type Listing, listFiles } from "../../support/files/list.js";
import { keyOfHeader, respellNumbers, toValue } from "./cells.js";
import { DATA_FILE, type DataSource, readDataFile } from "./read-file.js";
import type { Table } from "./table.js";

export const DATA_FOLDER = "data";

/**
 * Protects data from templates, so that one page cannot change what another sees. Objects are frozen, and every read of
 * an array gives a fresh copy. Returns a getter for the value.
 */
function readOnly(value: unknown): () => unknown {
  if (Array.isArray(value)) {
    const items = value.map((item) =>
      Array.isArray(item) ? Object.freeze(readOnly(item)()) : readOnly(item)(),
    );
    return () => items.slice();
  }
  if (isRecord(value) && !Object.isFrozen(value)) {
    for (const [key, inner] of Object.entries(value)) {
      const get = readOnly(inner);
      if (Array.isArray(inner)) Object.defineProperty(value, key, { get, enumerable: true });
    }
    Object.freeze(value);
  }
  return () => value;
}

/**
 * Turns a table into row objects. Keys ignore case and separators, so `row.firstName` reads the column "First name".
 */
function rowsOf({ headers, rows }: Table): object[] {
  const keys = headers.map(keyOfHeader);
  const bySpelling = new Map(keys.filter(Boolean).map((key) => [foldName(key), key]));
  const anySpelling = new Proxy(
    {},
    {
      get(plain, name, row) {
        const key = typeof name === "string" ? bySpelling.get(foldName(name)) : undefined;
        return key !== undefined && Object.hasOwn(row, key) ? row[key] : Reflect.get(plain, name, row);
      },
    },
  );
  return rows.map(({ cells }) => {
    const row = Object.fromEntries(
      keys.flatMap((key, column) => (key ? [[key, toValue(cells[column])]] : [])),
    );
    return Object.freeze(Object.setPrototypeOf(row, anySpelling));
  });
}

/** The site's `data/` folder. Each file is parsed on first use, so an invalid file that is never used is no error. */
export class DataFolder {
  readonly #listing: Listing;
  readonly #read = new Map<string, { readonly get: () => unknown; readonly problems: Problems }>();

  constructor(
    root: string,
    private readonly language: string,
  ) {
    this.#listing = listFiles(root, DATA_FOLDER, isLeftover);
  }

  /** The targets of the symbolic links in the folder. */
  get linked(): string[] {
    return [...this.#listing.links.values()];
  }

  /** Builds `it.site.data`, a tree of lazy getters. A file's warnings are added to `problems` when it is used. */
  tree(problems: Problems): Readonly<Record<string, unknown>> {
    const refused = this.#listing.diagnostics.map(({ file = "" }) => file.slice(DATA_FOLDER.length + 1));
    const names = unique([...this.#listing.files.keys(), ...refused]).filter((name) => DATA_FILE.test(name));
    return this.#branch(names, "", problems);
  }

  #branch(names: readonly string[], folder: string, problems: Problems): Readonly<Record<string, unknown>> {
    const branch = dictionary<unknown>();
    const segmentOf = (name: string): string => name.slice(folder.length).split("/")[0] as string;
    for (const [key, inner] of groupBy(names, (name) => segmentOf(name).replace(DATA_FILE, ""))) {
      const [segment = "", duplicate] = unique(inner.map(segmentOf));
      const path = folder + segment;
      const deeper = inner.includes(path) ? undefined : this.#branch(inner, `${path}/`, problems);
      const get = (): unknown => {
        if (duplicate === undefined) return deeper ?? this.#value(path, problems);
        const message = `Both ${segment} and ${duplicate} would be "${key}" in it.site.data.`;
        return fail({ code: "data", file: `${DATA_FOLDER}/${path}`, message, hint: "Rename one of them." });
      };
      Object.defineProperty(branch, key, { enumerable: true, get });
    }
    return Object.freeze(branch);
  }

  #value(name: string, problems: Problems): unknown {
    const read = remember(this.#read, name, () => {
      const own = new Problems();
      const file = `${DATA_FOLDER}/${name}`;
      own.addAll(this.#listing.diagnostics.filter((diagnostic) => diagnostic.file === file));
      const absolute = this.#listing.files.get(name);
      const get =
        absolute && own.attempt(() => readOnly(readValue({ file, absolute, language: this.language }, own)));
      return { get: get || (() => undefined), problems: own };
    });
    if (read.problems.hasErrors) throw new SiteError(read.problems.errors);
    problems.addAll(read.problems.all);
    return read.get();
  }
}

function readValue(source: DataSource, problems: Problems): unknown {
  const data = readDataFile({ ...source, keepsTypes: true }, problems);
  if ("value" in data) return data.value;
  respellNumbers(data.table, () => "unknown", source, problems);
  return rowsOf(data.table);
}

import type { SiteIndex } from "../../src/changes/site-index.js";
import { type Parts, partsOf } from "../../src/changes/splice/splice.js";
import { isArchiveIntro } from "../../src/plugins/builtins/sveltia/collection-files.js";
import type { Collection, Control } from "../../src/plugins/builtins/sveltia/protocol.js";
import { PostNode } from "../../src/resolve/model/post.js";
import { pathOfField } from "../../src/schema/keys/lookup.js";
import {
  isStatus,
  type StatusContext,
  statesStatus,
  statusOfData,
  withoutStatus,
  withStatus,
} from "../../src/schema/keys/status.js";
import { namesIn, pathOfTerms, withNames } from "../../src/schema/keys/terms.js";
import { type Data, isSame, readAt, writeAt } from "../../src/schema/values/data.js";
import type { KeyPath } from "../../src/schema/values/source.js";
import { statusContextOf } from "../../src/sources/content/entry.js";
import { fileOf } from "../../src/sources/content/file-names.js";
import { editOf, Merger } from "./merge.js";
import { normalizeText } from "./repository.js";
import { FormValueReader } from "./show.js";
import { normalizeValue, type Values } from "./values.js";

/** The file of a post or a term in one language. Its text is empty if it does not exist yet. */
export interface FormFile {
  /** The file's path within `content/`. */
  readonly name: string;
  readonly text: string;
  readonly language: string;
  /** For a translation, its original's front matter. */
  readonly original: Data | undefined;
}

/** Restores the indent of the body's first line, which Sveltia trims. In Markdown, that indent makes the line code. */
function withMargins(edited: string, body: string): string {
  const [, margin = "", firstLine = ""] = /^([ \t]*)(.*)/.exec(body) ?? [];
  return edited && `${edited.startsWith(firstLine) ? margin : ""}${edited}\n`;
}

/** Converts between one file and Sveltia's form: `show` fills the form, and `merge` applies its edits to the file. */
export class FileForm {
  readonly #parts: Parts;
  readonly #controls: readonly Control[];
  readonly #reader: FormValueReader;
  readonly #merger: Merger;

  constructor(
    private readonly file: FormFile,
    private readonly collection: Collection,
    private readonly index: SiteIndex,
  ) {
    const entry = index.files().get(file.name)?.entry;
    const site = index.plan.site.inLanguage(file.language);
    this.#parts = partsOf(fileOf(file.name), normalizeText(file.text));
    this.#reader = new FormValueReader(site, file.name);
    this.#merger = new Merger(index, site, this.#reader);
    this.#controls = collection.controls
      .filter(({ isTranslated }) => isTranslated || !file.original)
      .filter(({ key }) => !(entry && isArchiveIntro(entry)) || key === "title" || key === "body");
  }

  show(): Values {
    const { data } = this.#parts;
    const added = this.#addedKeys.flatMap((key) => (key in data ? [[key, data[key]]] : []));
    const values = this.#reader.all(this.#controls, (control) =>
      control.role === "core" ? this.#coreValue(control) : this.#written(control, data),
    );
    // A translation that states no status follows its original, whatever the default is.
    const follows = this.file.original && !statesStatus(data, this.#statusContext);
    return { ...Object.fromEntries(added), ...values, ...(follows && "status" in values && { status: "" }) };
  }

  merge(shown: Values, saved: Values): Parts {
    let { data, body } = this.#parts;
    for (const control of this.#controls) {
      const isBody = control.role === "core" && control.key === "body";
      if (!isBody) data = this.#withControl(data, control, shown, saved);
      else if (editOf(control, shown, saved)) body = withMargins(String(saved.body ?? "").trim(), body);
    }
    for (const key of this.#addedKeys) {
      const value = normalizeValue(saved[key]);
      const isLeftOff = value === false && shown[key] === undefined;
      if (!isSame(value, normalizeValue(shown[key])) && !isLeftOff) data = writeAt(data, [key], value);
    }
    return { data, body };
  }

  clearsParent(shown: Values, saved: Values): boolean {
    const control = this.#controls.find(({ role, name }) => role === "core" && name === "parent");
    const edit = control && editOf(control, shown, saved);
    return edit !== undefined && edit.after === undefined;
  }

  get #statusContext(): StatusContext {
    const { name } = this.file;
    const entry = this.index.files().get(name)?.entry;
    if (entry) return statusContextOf(entry);
    const declared = this.collection.controls.filter(({ role }) => role !== "core");
    return { name, declared: declared.map((control) => control.name) };
  }

  get #addedKeys(): readonly string[] {
    return this.collection.addedKeys ?? [];
  }

  #pathOf({ role, name }: Control, data: Data): KeyPath {
    if (role === "core") return [name];
    if (role === "field") return pathOfField(data, name);
    const fields = this.collection.controls.filter((control) => control.role === "field");
    return pathOfTerms(
      data,
      name,
      fields.map((field) => field.name),
    );
  }

  /** A control's value in the front matter. A translation shows its original's groups until it has its own. */
  #written(control: Control, data: Data): unknown {
    const path = this.#pathOf(control, data);
    const own = readAt(data, path);
    if (control.role === "terms") return namesIn(own, path.at(-1));
    const { original } = this.file;
    const isInherited = own === undefined && original && control.role === "field" && control.type === "group";
    return isInherited ? readAt(original, this.#pathOf(control, original)) : own;
  }

  /** A built-in key's value. If the key is missing, the file's name, folder or first heading may still imply one. */
  #coreValue({ name }: Control): unknown {
    const { data, body } = this.#parts;
    const written = readAt(data, [name]);
    const entry = this.index.files().get(this.file.name)?.entry;
    const item = this.index.items().get(this.file.name);
    if (name === "body") return body;
    if (this.file.text === "") return undefined;
    if (name === "title") return written ?? entry?.title;
    if (name === "status" && entry?.hasPassword) return "private";
    if (name === "status") return entry?.status === "future" ? "publish" : entry?.status;
    if (!(item instanceof PostNode)) return written;
    if (name === "parent") return written ?? item.parent?.entry.name;
    return name === "date" ? (written ?? item.date?.local) : written;
  }

  #withControl(data: Data, control: Control, shown: Values, saved: Values): Data {
    const path = this.#pathOf(control, data);
    const written = this.#written(control, data);
    const value = this.#merger.control(control, written, shown, saved);
    if (value === written) return data;
    if (control.role === "terms" && value) return withNames(data, path, namesIn(value));
    if (control.role === "core" && control.key === "status") return this.#withStatus(data, value);
    // An emptied group is written as null. With no key at all, the translation would inherit the original's rows again.
    const mustState = this.file.original && control.role === "field" && control.type === "group";
    return writeAt(data, path, value ?? (mustState ? null : undefined));
  }

  #withStatus(data: Data, status: unknown): Data {
    const context = this.#statusContext;
    if (typeof status !== "string" || !isStatus(status)) return withoutStatus(data, context);
    const { original } = this.file;
    return withStatus(data, status, { ...context, original: original && statusOfData(original, context) });
  }
}

import { type Diagnostic, Problems } from "../../support/diagnostics/diagnostic.js";
import type { Entry } from "./entry.js";
import { CONTENT_FOLDER } from "./file-names.js";
import type { Document } from "./front-matter.js";
import type { ParsedFile } from "./parse-file.js";
import { firstForeignTag } from "./prose.js";
import type { EntryReader } from "./read-entry.js";
import { SourceFile } from "./source-file.js";

/** One file under `content/`. */
export interface ContentFile {
  /** The file's path within `content/`. */
  readonly name: string;
  readonly absolute: string;
  readonly isAttachment: boolean;
  /** Undefined for an attachment, and for a file whose front matter or type has an error. */
  readonly entry?: Entry;
  /** The first Liquid or Hugo tag in the body, for a warning. */
  readonly foreignTag?: string;
  /** On a site with languages, set in place of `entry` until all files are parsed, since a translation needs its original. */
  readonly unread?: { readonly document: Document; readonly isRow: boolean };
  readonly diagnostics: readonly Diagnostic[];
}

/** Reads a parsed file into an entry. If the config is broken there is no `reader`, and only syntax errors are reported. */
export function toContentFile(
  { name, absolute, isAttachment, document, diagnostics }: ParsedFile,
  reader: EntryReader | undefined,
  Source = SourceFile,
): ContentFile {
  const problems = new Problems();
  problems.addAll(diagnostics);
  const source = document && new Source(`${CONTENT_FOLDER}/${name}`, document.text, document.bodyStart);
  if (source && reader && reader.config.editions.length > 0) {
    const unread = { document: { source, data: document.data }, isRow: false };
    return { name, absolute, isAttachment, unread, diagnostics };
  }
  const entry =
    source && problems.attempt(() => reader?.read(name, { source, data: document.data }, problems));
  const foreignTag = entry && firstForeignTag(entry.body);
  return { name, absolute, isAttachment, entry, foreignTag, diagnostics: problems.all };
}

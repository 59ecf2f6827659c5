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
  /** Within `content/`. */
  readonly name: string;
  readonly absolute: string;
  readonly isAttachment: boolean;
  /** Undefined for an attachment, and for a source that cannot be understood. */
  readonly entry?: Entry;
  readonly foreignTag?: string;
  /** On a site with languages, what is yet to be read: a translation needs its original first. */
  readonly unread?: { readonly document: Document; readonly isRow: boolean };
  readonly diagnostics: readonly Diagnostic[];
}

/** With no `reader` (the config is broken), only the front matter's syntax has been checked. */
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

import type { KeyPath } from "../../schema/values/source.js";
import { compareText } from "../../support/collections.js";
import { type Place, Problems } from "../../support/diagnostics/diagnostic.js";
import { LIMITS } from "../../support/limits.js";
import { fileOf } from "./file-names.js";
import { parseDocument } from "./front-matter.js";
import { failTooLarge } from "./parse-file.js";
import type { EntryReader } from "./read-entry.js";
import { type ContentFile, toContentFile } from "./read-file.js";
import { SourceFile } from "./source-file.js";

/** Changes to `content/` that are not on disk yet. Names are paths within that folder. */
export interface Unsaved {
  readonly texts: ReadonlyMap<string, string>;
  /** Maps a moved file's old name to its new one. `texts` uses the new name. */
  readonly renames?: ReadonlyMap<string, string>;
  /** The files to delete, by their present names. A text or a rename may then take such a name. */
  readonly deletions?: ReadonlySet<string>;
  /** New bytes for data files whose rows are posts or terms, by their paths from the site's root. */
  readonly dataFiles?: ReadonlyMap<string, Buffer>;
}

/** Adds the key's path to each problem's place, so that a form can show the problem at that key's control. */
class TracedSource extends SourceFile {
  override placeOfKey(...keys: KeyPath): Place & { keys: KeyPath } {
    return { ...super.placeOfKey(...keys), keys };
  }
}

function read(name: string, text: string, reader: EntryReader): ContentFile {
  const problems = new Problems();
  const file = fileOf(name);
  const parsed = problems.attempt(() =>
    Buffer.byteLength(text) > LIMITS.fileBytes ? failTooLarge(file) : parseDocument(file, text, problems),
  );
  const document = parsed && { text, bodyStart: parsed.source.bodyStart, data: parsed.data };
  return toContentFile(
    { name, absolute: "", isAttachment: false, document, diagnostics: problems.all },
    reader,
    TracedSource,
  );
}

/** Compares names folder by folder, as `listFiles` does: `a/b.md` comes before `a.md`. */
function inFolderOrder(a: ContentFile, b: ContentFile): number {
  return compareText(a.name.replaceAll("/", "\0"), b.name.replaceAll("/", "\0"));
}

/** The files as they would be once the changes are saved. */
export function withUnsaved(
  files: readonly ContentFile[],
  { texts, renames, deletions }: Unsaved,
  reader: EntryReader,
): ContentFile[] {
  const waiting = new Map(texts);
  const kept = deletions?.size ? files.filter(({ name }) => !deletions.has(name)) : files;
  const present = kept.map((file) => {
    const name = renames?.get(file.name) ?? file.name;
    if (name === file.name && !texts.has(name)) return file;
    const text = texts.get(name) ?? (file.entry ?? file.unread?.document)?.source.text;
    waiting.delete(name);
    return text === undefined ? { ...file, name } : read(name, text, reader);
  });
  const added = [...waiting].map(([name, text]) => read(name, text, reader));
  // Keep the order that the disk will give, because which term a name means can depend on the order of files.
  return added.length > 0 || renames?.size ? present.concat(added).sort(inFolderOrder) : present;
}

// A post that has never been saved has no folder yet, and its title may still change. Its uploads wait in
// `content/_uploads/`, and the save moves them into the post's own folder.

import { randomBytes } from "node:crypto";
import { posix } from "node:path";
import { ownFolderOf, pathBetween } from "../changes/hrefs.js";
import { CONTENT_FOLDER, nameOf } from "../sources/content/file-names.js";
import { LanguageMarks } from "../sources/content/languages/marks.js";
import { remember } from "../support/collections.js";
import { digest } from "../support/files/cache.js";
import type { EditorContext } from "./context.js";
import type { FormState } from "./protocol.js";

const WAITING_FOLDER = "_uploads";
/** Matches the link to a waiting upload, and captures the start of its content's hash, its stem and its extension. */
const WAITING_LINK = new RegExp(
  String.raw`/${CONTENT_FOLDER}/${WAITING_FOLDER}/([\da-f]{8})[\da-f]{4}/([^\s/."\\]+)(\.\w+)`,
  "g",
);

/** A new folder for one upload. Its name starts with the content's hash, which identifies the file once it has moved. */
export function waitingFolderFor(bytes: Buffer): string {
  return `${WAITING_FOLDER}/${digest(bytes).slice(0, 8)}${randomBytes(2).toString("hex")}`;
}

/**
 * Plans to move the waiting uploads that a form links to into the own folder of the file `name`, and returns the form
 * with its links changed. A link to an upload that an earlier save has moved is changed too, as after an undo.
 */
export function adoptUploads(
  { folder, site }: EditorContext,
  form: FormState,
  name: string,
): { form: FormState; renames: Map<string, string> } {
  const renames = new Map<string, string>();
  const links = new Map<string, string>();

  function newLinkFor(link: string, hash: string, stem: string, extension: string): string {
    const ownFolder = ownFolderOf(name, new LanguageMarks(site.config).ofPath(name).plainName);
    function isTaken(candidate: string): boolean {
      const bytes = folder.readBytes(candidate);
      return bytes ? !digest(bytes).startsWith(hash) : [...renames.values()].includes(candidate);
    }
    const target = folder.freeName((suffix) => posix.join(ownFolder, stem + suffix + extension), isTaken);
    if (!folder.has(target)) {
      const waiting = nameOf(link.slice(1));
      if (!folder.has(waiting)) return link;
      renames.set(waiting, target);
    }
    return pathBetween(name, target).replace(/[ %()#?<>"]/g, (mark) => `%${mark.charCodeAt(0).toString(16)}`);
  }

  // The random folder name makes each link unique, so it can be replaced wherever it occurs, in keys of any kind.
  const relink = (text: string): string =>
    text.replace(WAITING_LINK, (link, hash, stem, extension) =>
      remember(links, link, () => newLinkFor(link, hash, stem, extension)),
    );
  const data = JSON.parse(relink(JSON.stringify(form.data)));
  return { form: { ...form, data, body: relink(form.body) }, renames };
}

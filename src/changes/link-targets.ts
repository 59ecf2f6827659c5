import { posix } from "node:path";
import { originalPath } from "../render/media/images.js";
import { translationKeyOf } from "../resolve/model/translation-index.js";
import { itemOf } from "../resolve/routes/route.js";
import type { Entry } from "../sources/content/entry.js";
import { isMarkdownName, isSourceName, nameOf } from "../sources/content/file-names.js";
import { parentFolder } from "../support/files/paths.js";
import { decodePath, isExternal, splitSuffix } from "../support/urls.js";
import type { LoadedSite } from "./context.js";
import { linkCandidates } from "./hrefs.js";
import { SiteIndex } from "./site-index.js";

/** What a link leads to: a file within `content/`, or else a URL path of the site. */
export interface LinkTarget {
  readonly file?: string;
  readonly path?: string;
}

/** A link's path, without its query, its fragment or any escapes. */
export function pathOfLink(written: string): string {
  const unescaped = written
    .trim()
    .replace(/\\(?=[!-/:-@[-`{-~])/g, "")
    .replaceAll("&amp;", "&");
  return decodePath(splitSuffix(unescaped)[0]);
}

/** The files that a link to a source file may name. Unlike an image, a post is never looked for in the own folder. */
function sourcesNamed(path: string, { name, translation }: Entry): string[] {
  if (path.startsWith("/")) return linkCandidates(encodeURI(path), name);
  const folders = [parentFolder(name), parentFolder(translation?.original?.name ?? name)];
  return [...folders, ...(path.startsWith(".") ? [] : [""])].map((folder) => posix.join(folder, path));
}

/** Finds what a link in an entry's text leads to, as the build does. Also finds the files of unpublished posts. */
export function targetOfLink({ snapshot }: LoadedSite, written: string, from: Entry): LinkTarget | undefined {
  const path = originalPath(pathOfLink(written));
  if (path === "" || isExternal(written.trim())) return undefined;
  const index = SiteIndex.of(snapshot.plan);
  const item = index.items().get(from.name);
  const route = item || path.startsWith("/") ? snapshot.renderer.links.routeOf(path, item) : undefined;
  if (route?.kind === "attachment") return { file: nameOf(route.source) };
  if (isSourceName(path)) {
    const linked = route && itemOf(route);
    const isLinked = (name: string): boolean => {
      const named = index.items().get(name);
      return linked && named ? translationKeyOf(named) === translationKeyOf(linked) : index.files().has(name);
    };
    // A link in `de/a.md` to `b.md` leads to `en/b.md` while that has no translation.
    const file =
      sourcesNamed(path, from).find(isLinked) ?? (isMarkdownName(path) ? linked?.entry?.name : undefined);
    if (file !== undefined) return { file };
  }
  if (route) return { path: route.path };
  // An unpublished term is not in the model, so the renderer cannot resolve its links.
  const candidates = item ? [] : linkCandidates(written, from.name, from.translation?.plainName);
  const file = candidates.find((name) => index.files().get(name)?.isAttachment);
  return file === undefined ? undefined : { file };
}

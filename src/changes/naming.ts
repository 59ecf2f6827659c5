import type { PostNode } from "../resolve/model/post.js";
import type { SiteModel } from "../resolve/model/site.js";
import { isInDrafts } from "../schema/keys/status.js";
import type { PostType } from "../sources/config/config.js";
import { isRow } from "../sources/content/entry.js";
import { isSourceName, TypeFolders } from "../sources/content/file-names.js";
import { LanguageMarks } from "../sources/content/languages/marks.js";
import { commonest } from "../support/collections.js";
import { plural } from "../support/english.js";
import { parentFolder } from "../support/files/paths.js";

/**
 * The shortest unambiguous reference to a post in the language of `site`: its slug, else its slug path
 * (`parent/child`), else its file name.
 */
export function referenceTo(post: PostNode, site: SiteModel, types: readonly string[]): string {
  const slugPath = [...post.ancestors, post].map(({ slug }) => slug).join("/");
  const isUnique = (reference: string): boolean => {
    const found = site.finder.find({ reference, types });
    return found.length === 1 && found[0] === post;
  };
  return [post.slug, slugPath].find(isUnique) ?? post.entry.name;
}

/** True for `ann/tide.md` or `ann/books/tide.md`, if Ann is the book's parent. */
function liesInParentFolder({ entry, parent }: PostNode): boolean {
  return (
    parent !== undefined && parent.entry.folder !== "" && entry.parentFolders.includes(parent.entry.folder)
  );
}

/** The folder for a new child, by where the type's other files lie. Undefined for the type's usual folder. */
function folderForNewChild(site: SiteModel, type: PostType, parent: PostNode): string | undefined {
  const posts = site.editions
    .flatMap(({ finder }) => finder.posts)
    .filter(({ entry }) => entry.type.name === type.name && !isRow(entry) && !isInDrafts(entry.name));
  const children = posts.filter((post) => post.parent);
  // Top-level pages do not show where subpages go, but studies with no university do show where studies go.
  const examples = children.length > 0 || parent.type === type.name ? children : posts;
  const apart = examples.filter((post) => !liesInParentFolder(post));
  if (apart.length > examples.length / 2) {
    const ownFolders = new Set(site.finder.posts.map(({ entry }) => entry.folder));
    const folders = apart.map(({ entry }) => parentFolder(entry.folder));
    return commonest(folders.filter((folder) => folder === "" || !ownFolders.has(folder)));
  }
  return parent.entry.folder !== "" && !isRow(parent.entry) ? parent.entry.folder : undefined;
}

/**
 * The folder for a new post. A child goes into its parent's folder, unless the type's other files lie elsewhere. Other
 * posts go into the folder that the site already uses for the type, else the type's plural name. Pages go at the top of
 * `content/` by default.
 */
export function folderForNewPost(site: SiteModel, type: PostType, parent: PostNode | undefined): string {
  const forChild = parent && folderForNewChild(site, type, parent);
  if (forChild !== undefined) return forChild;
  const folders = new TypeFolders(site.config);
  const used = site.editions
    .flatMap((edition) => edition.postsOfType(type.name))
    .map(({ entry }) => parentFolder(entry.folder));
  const usual = type.name === "page" ? "" : plural(type.name);
  return (
    used.find(
      (folder) => !folder.includes("/") && !folder.startsWith("_d") && folders.named(folder) === type,
    ) ?? usual
  );
}

/**
 * Copies the language suffix or language folder of `marked` to `plainName`. For example, `a.de.md` and `b.md`
 * give `b.de.md`, and `de/a.md` and `b.md` give `de/b.md`.
 */
export function copyLanguageMark(marked: string, plainName: string, marks: LanguageMarks): string {
  const { bySuffix, byFolder } = marks.ofPath(marked);
  const segments = (
    bySuffix ? plainName.replace(/(?=\.\w+$)/, `.${marked.split(".").at(-2)}`) : plainName
  ).split("/");
  const at = marked.split("/").findIndex((step) => marks.declared(step));
  if (byFolder) segments.splice(Math.min(at, segments.length - 1), 0, marked.split("/")[at] as string);
  return segments.join("/");
}

/**
 * Adds the language of `site` to a file name, in the style that the site's files already use: `a.md` becomes
 * `a.de.md` or `de/a.md`.
 */
export function withLanguageMark(site: SiteModel, plainName: string): string {
  if (!site.hasLanguages) return plainName;
  const marks = new LanguageMarks(site.config);
  const { language } = site.config;
  const fileNamesIn = ({ finder }: SiteModel): string[] =>
    finder.posts.map(({ entry }) => entry.name).filter(isSourceName);
  const [example] = site.isDefault
    ? fileNamesIn(site)
    : [site, ...site.editions.toReversed()].flatMap(fileNamesIn);
  const { byFolder, bySuffix } = marks.ofPath(example ?? "");
  if (!byFolder)
    return site.isDefault && !bySuffix ? plainName : plainName.replace(/(?=\.\w+$)/, `.${language}`);
  // The language folder is not always the first one, as in `articles/de/`.
  const segments = example?.split("/") ?? [];
  const at = segments.findIndex((step) => marks.declared(step));
  const above = segments
    .slice(0, at)
    .map((step) => `${step}/`)
    .join("");
  const folder = `${byFolder === language ? segments[at] : language}/`;
  return plainName.startsWith(above) ? above + folder + plainName.slice(above.length) : folder + plainName;
}

/**
 * The front matter that a new post starts with: the current time, and the next free id if its URL needs one.
 */
export function initialKeys(site: SiteModel, { name, structure }: PostType): { date?: string; id?: number } {
  const highestId = (): number =>
    site.finder.posts.reduce((most, { id }) => Math.max(most, Number(id) || 0), 0);
  return {
    ...(name !== "page" && { date: site.dates.at(Date.now()).local.slice(0, 16).replace("T", " ") }),
    ...(structure.tags.includes("post_id") && { id: highestId() + 1 }),
  };
}

import type { PostNode } from "../resolve/model/post.js";
import type { SiteModel } from "../resolve/model/site.js";
import type { PostType } from "../sources/config/config.js";
import { isSourceName, TypeFolders } from "../sources/content/file-names.js";
import { LanguageMarks } from "../sources/content/languages/marks.js";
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

/**
 * The folder for a new post: its parent's folder, else the folder that the site already uses for the type,
 * else the type's plural name. Pages go at the top of `content/` by default.
 */
export function folderForNewPost(site: SiteModel, type: PostType, parent: PostNode | undefined): string {
  if (parent && parent.entry.folder !== "" && isSourceName(parent.entry.name)) return parent.entry.folder;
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

import type { PostNode } from "../resolve/model/post.js";
import type { SiteModel } from "../resolve/model/site.js";
import type { PostType } from "../sources/config/config.js";
import { isSourceName, TypeFolders } from "../sources/content/file-names.js";
import { LanguageMarks } from "../sources/content/languages/marks.js";
import { plural } from "../support/english.js";
import { parentFolder } from "../support/files/paths.js";

/** The shortest way to name a post from a language's files: its slug, its slug path, or its file. */
export function referenceTo(post: PostNode, site: SiteModel, types: readonly string[]): string {
  const slugPath = [...post.ancestors, post].map(({ slug }) => slug).join("/");
  const isUnique = (reference: string): boolean => {
    const found = site.finder.find({ reference, types });
    return found.length === 1 && found[0] === post;
  };
  return [post.slug, slugPath].find(isUnique) ?? post.entry.name;
}

/** The parent's own folder, else the type's folder that the site uses, else a new one. */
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

/** A name within `content/` with its language marked, in the way that the site's files have it. */
export function withLanguageMark(site: SiteModel, plainName: string): string {
  if (!site.hasLanguages) return plainName;
  const marks = new LanguageMarks(site.config);
  const { language } = site.config;
  const namesIn = ({ finder }: SiteModel): string[] =>
    finder.posts.map(({ entry }) => entry.name).filter(isSourceName);
  const [example] = site.isDefault ? namesIn(site) : [site, ...site.editions.toReversed()].flatMap(namesIn);
  const { byFolder, bySuffix } = marks.ofPath(example ?? "");
  if (!byFolder)
    return site.isDefault && !bySuffix ? plainName : plainName.replace(/(?=\.\w+$)/, `.${language}`);
  // The language's folder may lie deeper, as in `articles/de/`.
  const steps = example?.split("/") ?? [];
  const at = steps.findIndex((step) => marks.declared(step));
  const above = steps
    .slice(0, at)
    .map((step) => `${step}/`)
    .join("");
  const folder = `${byFolder === language ? steps[at] : language}/`;
  return plainName.startsWith(above) ? above + folder + plainName.slice(above.length) : folder + plainName;
}

/** What a new post starts with: the present time, and the next free id where its URL needs one. */
export function initialKeys(site: SiteModel, { name, structure }: PostType): { date?: string; id?: number } {
  const highestId = (): number =>
    site.finder.posts.reduce((most, { id }) => Math.max(most, Number(id) || 0), 0);
  return {
    ...(name !== "page" && { date: site.dates.at(Date.now()).local.slice(0, 16).replace("T", " ") }),
    ...(structure.tags.includes("post_id") && { id: highestId() + 1 }),
  };
}

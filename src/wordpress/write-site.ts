import { CONFIG_FILES } from "../sources/config/file-names.js";
import { fileOf } from "../sources/content/file-names.js";
import { fail } from "../support/diagnostics/diagnostic.js";
import { foldTag } from "../support/language-tags.js";
import { claimAttachmentPages, redirectFiles } from "./attachment-pages.js";
import { loadMarkdownWriter } from "./body/markdown.js";
import { configFile } from "./config-file.js";
import { ContentFiles } from "./content-files.js";
import type { Destination } from "./destination.js";
import type { NewSite } from "./infer/site.js";
import type { Media } from "./media.js";
import { isLive, type NewLanguage, type NewPost } from "./new-content.js";
import { type Notes, nameOf } from "./notes.js";
import { REPORT_FILE } from "./report.js";
import { type Survey, wholeItems } from "./survey.js";
import type { Earlier } from "./update/existing-site.js";
import type { Sync } from "./update/sync.js";
import type { WxrItem } from "./wxr.js";

export interface Writing {
  readonly survey: Survey;
  readonly site: NewSite;
  readonly media: Media;
  readonly notes: Notes;
  readonly sync: Sync;
  readonly earlier: Earlier | undefined;
  onProgress(done: number): void;
}

/** A published post's WordPress path, and the file that the new site must serve at that path. */
export interface Expected {
  readonly path: string;
  readonly file: string;
}

/**
 * Writes `site.config.ts`. Refuses a folder that has another site's config, since the result would not build.
 * Running the same import again is allowed, and continues where it stopped.
 */
export function writeConfig(destination: Destination, { config }: NewSite): void {
  const text = configFile(config);
  const present = CONFIG_FILES.find((name) => destination.has(name));
  if (present && destination.read(present) !== text && !destination.has(REPORT_FILE)) {
    const message = `${destination.root} has a ${present} already, and an import overwrites nothing.`;
    fail({
      code: "destination",
      message,
      hint: "Import into a new folder, or add --update if this site was imported.",
    });
  }
  destination.write("site.config.ts", text);
}

/**
 * Whether the site being updated does not declare a language. Files in that language must wait, or they would
 * be published as the default language.
 */
function lacksLanguage({ code }: NewLanguage, { config }: NewSite, earlier: Earlier | undefined): boolean {
  const isDeclared = earlier?.config.editions.some(({ language }) => foldTag(language) === foldTag(code));
  return isDeclared === false && code !== (config.language ?? "");
}

/** Reads the export again, and yields each post that is to be written, with its whole item. */
async function* postsToWrite({
  survey,
  site,
  notes,
  earlier,
  onProgress,
}: Writing): AsyncGenerator<[NewPost, WxrItem]> {
  const posts = new Map(site.posts.map((post) => [post.item, post]));
  let done = 0;
  for await (const [outline, item] of wholeItems(survey)) {
    if (++done % 100 === 0) onProgress(done);
    const post = posts.get(outline);
    if (!post) continue;
    if (lacksLanguage(post.language, site, earlier))
      notes.ask("waiting", `${fileOf(post.file)} (its language is not declared)`);
    else yield [post, item];
  }
}

/** Writes the posts, the terms and the redirects. Returns the URLs that the new site must have. */
export async function writeContent(writing: Writing): Promise<Expected[]> {
  const { survey, site, media, notes, sync, earlier } = writing;
  const redirects = claimAttachmentPages(survey, site);
  const writeMarkdown = await loadMarkdownWriter();
  const content = new ContentFiles(site, { survey, targets: site.targets, media, notes, writeMarkdown });
  const expected: Expected[] = [];
  for await (const [post, whole] of postsToWrite(writing)) {
    const { file, oldPath, type, item } = post;
    const text = content.post(post, whole);
    const isTheirs = sync.put(content.guidOf(post) ?? `${type.name} ${item.id}`, fileOf(file), text);
    if (!isTheirs && earlier?.showsMore(file, isLive(post), text)) notes.ask("exposed", fileOf(file));
    if (!isLive(post) || (earlier && !isTheirs)) continue;
    if (oldPath !== undefined) expected.push({ path: oldPath, file });
    else notes.change("Given a new URL, since its link was empty or only a query", nameOf(item));
  }
  for (const term of site.taxonomies.flatMap(({ terms }) => [...terms.values()])) {
    const { file, taxonomy, language, old, slug } = term;
    if (file && !lacksLanguage(language, site, earlier))
      sync.put(`term ${taxonomy.name} ${old.id || slug}`, fileOf(file), content.term(term, file));
  }
  for (const [name, text] of redirectFiles(redirects, media, survey)) sync.put(name, name, text);
  return expected;
}

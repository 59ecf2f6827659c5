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
import { hasPage, type NewLanguage, type NewPost } from "./new-content.js";
import { itemLabel, type Notes } from "./notes.js";
import { REPORT_FILE } from "./report.js";
import { type Survey, wholeItems } from "./survey.js";
import type { ExistingSite } from "./update/existing-site.js";
import type { Sync } from "./update/sync.js";
import type { WxrItem } from "./wxr.js";

export interface WriteContext {
  readonly survey: Survey;
  readonly site: NewSite;
  readonly media: Media;
  readonly notes: Notes;
  readonly sync: Sync;
  readonly existing: ExistingSite | undefined;
  onProgress(done: number): void;
}

/** A published post's WordPress path, and the file that the new site must serve at that path. */
export interface ExpectedUrl {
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
function lacksLanguage(
  { code }: NewLanguage,
  { config }: NewSite,
  existing: ExistingSite | undefined,
): boolean {
  const isDeclared = existing?.config.editions.some(({ language }) => foldTag(language) === foldTag(code));
  return isDeclared === false && code !== (config.language ?? "");
}

/** Reads the export again, and yields each post that is to be written, with its whole item. */
async function* postsToWrite({
  survey,
  site,
  notes,
  existing,
  onProgress,
}: WriteContext): AsyncGenerator<[NewPost, WxrItem]> {
  const posts = new Map(site.posts.map((post) => [post.item, post]));
  let done = 0;
  for await (const [outline, item] of wholeItems(survey)) {
    if (++done % 100 === 0) onProgress(done);
    const post = posts.get(outline);
    if (!post) continue;
    if (lacksLanguage(post.language, site, existing))
      notes.addTask("waiting", `${fileOf(post.file)} (its language is not declared)`);
    else yield [post, item];
  }
}

/** Writes the posts, the terms and the redirects. Returns the URLs that the new site must have. */
export async function writeContent(context: WriteContext): Promise<ExpectedUrl[]> {
  const { survey, site, media, notes, sync, existing } = context;
  const redirects = claimAttachmentPages(survey, site);
  const writeMarkdown = await loadMarkdownWriter();
  const content = new ContentFiles(site, { survey, targets: site.targets, media, notes, writeMarkdown });
  const expected: ExpectedUrl[] = [];
  for await (const [post, whole] of postsToWrite(context)) {
    const { file, oldPath, type, item } = post;
    const text = content.post(post, whole);
    const isWritten = sync.put(content.guidOf(post) ?? `${type.name} ${item.id}`, fileOf(file), text);
    if (!isWritten && existing?.showsMore(file, hasPage(post), text)) notes.addTask("exposed", fileOf(file));
    if (!hasPage(post) || (existing && !isWritten)) continue;
    if (oldPath !== undefined) expected.push({ path: oldPath, file });
    else notes.change("Given a new URL, since its link was empty or only a query", itemLabel(item));
  }
  for (const term of site.taxonomies.flatMap(({ terms }) => [...terms.values()])) {
    const { file, taxonomy, language, old, slug } = term;
    if (file && !lacksLanguage(language, site, existing))
      sync.put(`term ${taxonomy.name} ${old.id || slug}`, fileOf(file), content.term(term, file));
  }
  for (const [name, text] of redirectFiles(redirects, media, survey)) sync.put(name, name, text);
  return expected;
}

import { SiteIndex } from "../../src/changes/site-index.js";
import { unpackConfig } from "../../src/plugins/builtins/sveltia/portable-config.js";
import type { CmsManifest } from "../../src/plugins/builtins/sveltia/protocol.js";
import { resolveSite } from "../../src/resolve/model/resolve.js";
import { formatRecords, parseRecords, type UrlRecord } from "../../src/resolve/permalinks/file.js";
import { RecordedUrls } from "../../src/resolve/permalinks/match.js";
import { resolveMenus } from "../../src/resolve/routes/menus.js";
import { Plan } from "../../src/resolve/routes/plan.js";
import type { FileRoute } from "../../src/resolve/routes/route.js";
import type { Config } from "../../src/sources/config/config.js";
import { fileOf, isJekyllFile, isMarkdownName } from "../../src/sources/content/file-names.js";
import { hasFrontMatter, parseDocument } from "../../src/sources/content/front-matter.js";
import { TranslationReader } from "../../src/sources/content/languages/translations.js";
import { EntryReader } from "../../src/sources/content/read-entry.js";
import { type ContentFile, toContentFile } from "../../src/sources/content/read-file.js";
import { lazy } from "../../src/support/collections.js";
import { type Diagnostic, Problems } from "../../src/support/diagnostics/diagnostic.js";

/** File texts, keyed by file name relative to `content/`. */
export type Texts = ReadonlyMap<string, string>;

export interface ResolvedSite {
  readonly index: SiteIndex;
  readonly problems: readonly Diagnostic[];
}

/** Removes the byte order mark and converts line endings to LF, as the build does when it reads a file. */
export function normalizeText(text: string): string {
  return text.replace(/^\uFEFF/, "").replace(/\r\n?/g, "\n");
}

/** The files that Sveltia has loaded from the git host, drafts included, resolved by the code that builds the site. */
export class Repository {
  readonly config: Config;
  readonly #reader: EntryReader;
  readonly #translations: TranslationReader | undefined;
  readonly #statics: readonly FileRoute[];
  readonly #standIns: Texts;
  readonly #files = new Map<string, ContentFile>();
  #records: readonly UrlRecord[] = [];
  #current = lazy(() => this.resolveWith(new Map()));

  constructor({ config, standIns, takenPaths }: CmsManifest) {
    this.#statics = takenPaths.map((path) => ({
      kind: "static",
      path,
      absolute: path,
      source: "the site itself",
    }));
    this.config = unpackConfig(config);
    this.#reader = new EntryReader(this.config);
    this.#translations = this.config.editions.length > 0 ? new TranslationReader(this.config) : undefined;
    this.#standIns = new Map(standIns.map(({ name, data }) => [name, JSON.stringify(data)]));
    this.add(this.#standIns);
  }

  get current(): ResolvedSite {
    return this.#current();
  }

  /** Forgets every file, so that those which were moved or deleted on the git host no longer count. */
  clear(): void {
    this.#files.clear();
    this.add(this.#standIns);
  }

  /** Takes the text of `permalinks.json`. A damaged one fails the build whatever is saved, so it counts as empty. */
  setPermalinks(text: string | undefined): void {
    this.#records = (text && new Problems().attempt(() => parseRecords(normalizeText(text)))) || [];
    this.add(new Map());
  }

  /** The text of `permalinks.json` with these records marked as gone, as `typecase lock` would mark them. */
  permalinksWithout(guids: readonly string[]): string | undefined {
    const ends = ({ guid, gone }: UrlRecord): boolean => !gone && guids.includes(guid);
    if (!this.#records.some(ends)) return undefined;
    return formatRecords(this.#records.map((record) => (ends(record) ? { ...record, gone: true } : record)));
  }

  add(texts: Texts): void {
    for (const [name, text] of texts) {
      if (!isJekyllFile(name)) this.#files.set(name, this.#read(name, text));
    }
    this.#current = lazy(() => this.resolveWith(new Map()));
  }

  /**
   * Resolves the site as it would be with these files added or replaced. Scheduled posts are included by default:
   * they are published later with no further save, so they must be valid now.
   */
  resolveWith(texts: Texts, included = { drafts: false, future: true }): ResolvedSite {
    const { config } = this;
    const byName = new Map(this.#files);
    for (const [name, text] of texts) byName.set(name, this.#read(name, text));
    const problems = new Problems();
    const now = Date.now();
    const unread = [...byName.values()];
    const files = this.#translations?.read(unread, now, problems) ?? unread;
    const publishing = { now, ...included, isStatic: () => false };
    const site = resolveSite({ config, dates: this.#reader.dates }, files, publishing, problems);
    const plan = new Plan(
      site,
      { files, statics: this.#statics, recorded: new RecordedUrls(this.#records), templateNames: [] },
      problems,
    );
    for (const edition of site.editions) resolveMenus(edition, plan, problems);
    return { index: SiteIndex.of(plan), problems: problems.all };
  }

  #read(name: string, written: string): ContentFile {
    const problems = new Problems();
    const text = normalizeText(written);
    const isAttachment = !isMarkdownName(name) && !hasFrontMatter(text);
    const parsed = isAttachment
      ? undefined
      : problems.attempt(() => parseDocument(fileOf(name), text, problems));
    const document = parsed && { text, bodyStart: parsed.source.bodyStart, data: parsed.data };
    const file = { name, absolute: name, isAttachment, document, diagnostics: problems.all };
    return toContentFile(file, this.#reader);
  }
}

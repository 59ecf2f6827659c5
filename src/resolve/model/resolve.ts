import type { Status } from "../../schema/keys/status.js";
import { isDraftStatus } from "../../schema/keys/status.js";
import { DateReader } from "../../schema/values/date-reader.js";
import type { Config } from "../../sources/config/config.js";
import type { ArchiveEntry, Entry, TermEntry } from "../../sources/content/entry.js";
import { statusAt } from "../../sources/content/entry.js";
import type { ContentFile } from "../../sources/content/read-file.js";
import { groupBy } from "../../support/collections.js";
import { Problems } from "../../support/diagnostics/diagnostic.js";
import type { Log } from "../../support/git/log.js";
import { Parents, parentPlace } from "./parents.js";
import { resolvePermalinks } from "./permalinks.js";
import { PostNode } from "./post.js";
import { PostFinder } from "./post-finder.js";
import { checkTypeOrders } from "./query/keys.js";
import { resolveReferences } from "./references.js";
import { SiteModel } from "./site.js";
import { findNotFoundPage, resolveIntros, resolveSpecialPages } from "./special-pages.js";
import { resolveTerms } from "./terms.js";
import { TranslatingFinder } from "./translating-finder.js";
import { TranslationIndex } from "./translation-index.js";
import { Unpublished } from "./unpublished.js";

/** What decides which posts a build publishes. */
export interface PublishOptions {
  /** The time of the build, which decides what is still scheduled. */
  readonly now: number;
  readonly drafts: boolean;
  readonly future: boolean;
  /** Whether `static/` has the file at a path. */
  isStatic(path: string): boolean;
  /** Drafts that the preview leaves out because they have errors, each by its source's `identity`. */
  readonly leftOut?: ReadonlySet<string>;
  /** Each file's git commits, for `modified` and `revisions`. */
  readonly log?: Log;
}

/** The options of one pass over the content. */
interface Pass extends PublishOptions {
  /** Publishes everything, whatever its front matter says. See `Unpublished.whole`. */
  readonly isWhole?: boolean;
  /** Posts to leave out because their URL needs an unpublished post, each with that post's entry. */
  readonly stranded?: ReadonlyMap<Entry, Entry>;
}

function isIncluded(status: Status, { drafts, future }: PublishOptions): boolean {
  if (isDraftStatus(status)) return drafts;
  return status === "publish" || (status === "future" && future);
}

/** One language's content, grouped by the role that it plays. */
interface GroupedContent {
  readonly posts: PostNode[];
  /** Index files that become the front page or the posts page unless the config names others. */
  readonly indexes: PostNode[];
  /** Candidates for the 404 page. */
  readonly notFound: PostNode[];
  readonly terms: TermEntry[];
  readonly archives: ArchiveEntry[];
  /**
   * The posts that their own front matter publishes in this build. An error or an ancestor may still hold one back.
   */
  readonly wanted: Set<PostNode>;
}

/** Groups entries by kind. Reports a file's problems only if this build includes the file or it is scheduled. */
function groupContent(
  site: SiteModel,
  files: Iterable<ContentFile>,
  publishing: Pass,
  problems: Problems,
): GroupedContent {
  const { notFoundPath, unpublished } = site;
  const content: GroupedContent = {
    posts: [],
    indexes: [],
    notFound: [],
    terms: [],
    archives: [],
    wanted: new Set(),
  };
  for (const { entry, diagnostics } of files) {
    if (!entry) continue;
    const status = statusAt(entry, publishing.now);
    let isWanted = publishing.isWhole || isIncluded(status, publishing);
    const isLeftOut = publishing.leftOut?.has(entry.source.identity) ?? false;
    if (isLeftOut) isWanted = false;
    if (isWanted || status === "future") problems.addAll(diagnostics);
    if (isWanted && entry.hasPassword && !publishing.isWhole) {
      isWanted = false;
      const message = "A static site cannot ask for a password, so this is not published.";
      const hint = "Remove the password to publish it, or set status: private to keep it back in silence.";
      const problem = { code: "password", ...entry.source.placeOfKey("password"), message, hint };
      if (!entry.translation?.original?.hasPassword) unpublished.problems.push({ problem, causes: [entry] });
    }
    if (!isWanted && !isLeftOut) {
      const original = entry.translation?.original;
      const followsOriginal =
        original && unpublished.causes.has(original) && original.status === entry.status;
      unpublished.causes.set(entry, followsOriginal ? original : entry);
    }
    const needed = publishing.stranded?.get(entry);
    if (needed) {
      isWanted = false;
      unpublished.causes.set(entry, needed);
      const message = `This is held back, because its URL needs ${needed.source.label}, which is not published.`;
      const hint = "Publish that one, name another, or make this a draft too.";
      const problem = { code: "held-back", ...entry.source.placeAt(0), message, hint };
      unpublished.problems.push({ problem, causes: [needed], isError: true });
    }
    if (entry.kind === "post") {
      const post = new PostNode(site, entry, status, publishing.log?.get(entry.source.file));
      content.posts.push(post);
      if (entry.folder === "" || entry.permalink === site.config.root || entry.isPostsIndex)
        content.indexes.push(post);
      if (entry.folder === "404" || entry.permalink === notFoundPath) content.notFound.push(post);
      // This value is provisional: `resolveVisibility` hides the post if an ancestor is unpublished.
      post.isVisible = isWanted;
      if (isWanted) content.wanted.add(post);
      else site.withheld.set(status, (site.withheld.get(status) ?? 0) + 1);
      post.hasErrors = isLeftOut || diagnostics.some(({ severity }) => severity === "error");
    } else if (isWanted) {
      if (entry.kind === "term") content.terms.push(entry);
      else content.archives.push(entry);
    }
  }
  return content;
}

/** The nearest post that is not shown, starting with `post` and going up through its ancestors. */
function blockerOf(post: PostNode, isShown: (post: PostNode) => boolean): PostNode | undefined {
  let blocker: PostNode | undefined = post;
  while (blocker && isShown(blocker)) blocker = blocker.parent;
  return blocker;
}

/**
 * Hides each post whose ancestor or original is hidden. `orphans` are the posts whose parent could not be resolved.
 */
function resolveVisibility(wanted: ReadonlySet<PostNode>, orphans: ReadonlySet<PostNode>): void {
  const isPublishable = (post: PostNode): boolean => wanted.has(post) && !orphans.has(post);
  // A translation inherits values from its original, so whatever holds back the original holds back the translation
  // too.
  function blockerOfOriginal(post: PostNode): PostNode | undefined {
    const [original] = post.entry.translation?.original ? post.site.translations.ofPost(post) : [];
    return original && wanted.has(original) ? blockerOf(original, isPublishable) : undefined;
  }
  const isShown = (post: PostNode): boolean => isPublishable(post) && !blockerOfOriginal(post);
  for (const post of wanted) {
    const nearest = blockerOf(post, isShown);
    const blocker = nearest && isPublishable(nearest) ? blockerOfOriginal(nearest) : nearest;
    post.isVisible = !blocker;
    post.hasErrors ||= blocker !== undefined && wanted.has(blocker);
    if (!blocker || wanted.has(blocker)) continue;
    const message = `This is held back, because its ancestor ${blocker.entry.source.label} is not published.`;
    const hint = "Publish that one, choose another parent, or make this a draft too.";
    const { unpublished } = post.site;
    const causes = unpublished.causesOf(blocker);
    if (causes[0]) unpublished.causes.set(post.entry, causes[0]);
    unpublished.problems.push({
      problem: { code: "held-back", ...parentPlace(post), message, hint },
      causes,
    });
  }
}

function resolveParents(
  all: ReadonlyMap<SiteModel, GroupedContent>,
  unreadable: ReadonlySet<string>,
  problems: Problems,
): ReadonlySet<PostNode> {
  const wanted = new Set([...all.values()].flatMap((content) => [...content.wanted]));
  const parents = new Parents(
    [...all.values()].flatMap(({ posts }) => posts),
    (post) => wanted.has(post),
    problems,
  );
  const parentOf = (post: PostNode): PostNode | undefined => parents.parentOf(post);
  for (const [site, { posts }] of all) {
    site.finder = site.hasLanguages
      ? new TranslatingFinder(site, posts, unreadable, parentOf)
      : new PostFinder(posts, unreadable, parentOf);
  }
  parents.resolve();
  resolveVisibility(wanted, parents.failed);
  return parents.failed;
}

interface Settings {
  readonly config: Config;
  readonly dates: DateReader;
}

/** Resolves the site once. `stranded` has the posts that got no URL only because they reference an unpublished post. */
function resolvePass(
  { config, dates }: Settings,
  files: readonly ContentFile[],
  publishing: Pass,
  problems: Problems,
): { site: SiteModel; stranded: Map<Entry, Entry> } {
  const unpublished = new Unpublished(
    () =>
      resolvePass(
        { config, dates },
        files,
        { ...publishing, isWhole: true, stranded: undefined },
        new Problems(),
      ).site,
  );
  const editions: SiteModel[] = [];
  const translations = new TranslationIndex(editions);
  editions.push(new SiteModel(config, dates, editions, translations, unpublished));
  for (const other of config.editions.slice(1))
    editions.push(new SiteModel(other, new DateReader(other), editions, translations, unpublished));

  const unreadable = files.filter(({ entry, isAttachment }) => !entry && !isAttachment);
  for (const { entry, diagnostics } of files) if (!entry) problems.addAll(diagnostics);
  const byLanguage = groupBy(files, ({ entry }) => entry?.translation?.language ?? config.language);
  const all = new Map(
    editions.map((site) => [
      site,
      groupContent(site, byLanguage.get(site.config.language) ?? [], publishing, problems),
    ]),
  );
  const orphans = resolveParents(all, new Set(unreadable.map(({ name }) => name)), problems);

  const stranded = new Map<Entry, Entry>();
  let rank = 0;
  for (const [site, content] of all) {
    const visible = content.posts.filter((post) => post.isVisible);
    site.posts = site.orders.newestFirst(visible);
    for (const post of site.posts) post.rank = rank++;
    resolveTerms(site, visible, content.terms, problems);
    const leftOut = [...orphans].filter((post) => content.wanted.has(post));
    const missing = resolveReferences(site, [...site.posts, ...site.terms, ...leftOut], problems);
    resolveSpecialPages(site, content.indexes, problems);
    site.notFoundPage = findNotFoundPage(site, content.notFound, publishing);
    resolveIntros(site, content.archives, problems);
    resolvePermalinks(site, problems);
    checkTypeOrders(site, problems);
    for (const [{ path, definition, entry, isVisible }, target] of missing) {
      if (path !== undefined || !definition.public || !isVisible) continue;
      const inWhole = unpublished.whole?.inLanguage(site.config.language).finder.named(entry.name);
      const [cause] = unpublished.causesOf(target);
      if (cause && inWhole?.path) stranded.set(entry, cause);
    }
  }
  return { site: editions[0] as SiteModel, stranded };
}

/**
 * Builds the site's model: resolves parents, terms, references and permalinks. Returns the default language's
 * edition.
 */
export function resolveSite(
  settings: Settings,
  files: readonly ContentFile[],
  publishing: Pass,
  problems: Problems,
): SiteModel {
  const found = new Problems();
  const { site, stranded } = resolvePass(settings, files, publishing, found);
  if (stranded.size === 0) {
    problems.addAll(found.all);
    return site;
  }
  // A `rewriteTags` function may read a reference. Start again without the posts whose reference is unpublished.
  const all = new Map([...(publishing.stranded ?? []), ...stranded]);
  return resolveSite(settings, files, { ...publishing, stranded: all }, problems);
}

import { WikiTargets } from "../render/bodies/wiki-targets.js";
import { originalPath } from "../render/media/images.js";
import { PostNode } from "../resolve/model/post.js";
import { type Entry, isRow } from "../sources/content/entry.js";
import { fileOf, isSourceName } from "../sources/content/file-names.js";
import { toWikiMark } from "../sources/content/wikilinks.js";
import { lazy } from "../support/collections.js";
import { Problems } from "../support/diagnostics/diagnostic.js";
import { encodePath, splitSuffix } from "../support/urls.js";
import type { LoadedSite } from "./context.js";
import { linkCandidates, pathBetween } from "./hrefs.js";
import { pathOfLink, targetOfLink } from "./link-targets.js";
import type { MentionRewriter } from "./mentions.js";
import { referenceTo } from "./naming.js";
import type { Change } from "./plan.js";
import { SiteIndex } from "./site-index.js";
import { Successors } from "./successors.js";

/** Rewrites single mentions, so that each means after a change what it meant before. */
export class Retargeter {
  readonly successors: Successors;
  /** Maps each URL path that changes to its new path. */
  readonly movedPaths = new Map<string, string>();
  readonly #wiki = lazy(() =>
    [this.before, this.after].map(({ snapshot }) => new WikiTargets(snapshot.plan, new Problems())),
  );

  constructor(
    private readonly before: LoadedSite,
    private readonly after: LoadedSite,
    change: Change,
  ) {
    const [old, now] = [SiteIndex.of(before.snapshot.plan), SiteIndex.of(after.snapshot.plan)];
    this.successors = new Successors(old, now, change);
    const note = (from: string | undefined, to: string | undefined): void => {
      if (from && to && from !== to) this.movedPaths.set(from, to);
    };
    for (const item of [...old.items().values(), ...old.terms])
      note(item.path, this.successors.of(item)?.path);
    for (const [name, { path }] of old.plan.attachments.byName)
      note(path, now.plan.attachments.byName.get(this.successors.renamed(name))?.path);
  }

  /** The rewriter for text that was written in `former`, and is in `entry` after the change. */
  rewriterFor(former: Entry, entry: Entry): MentionRewriter {
    return {
      href: (written) => this.#href(written, former, entry),
      wikiLink: (written) => this.#wikiLink(written, former, entry),
      reference: (written, types) => this.#reference(written, types, former, entry),
      term: (written) => written,
    };
  }

  /** True for a link by URL to a page or to a post's attachment. `permalinks.json` keeps such a URL working. */
  isLastingUrl(written: string, former: Entry): boolean {
    if (!written.startsWith("/")) return false;
    const { file, path } = targetOfLink(this.before, written, former) ?? {};
    const { byName, owners } = this.before.snapshot.plan.attachments;
    if (file === undefined) return path !== undefined;
    return owners.has(fileOf(file)) && byName.get(file)?.path === pathOfLink(written);
  }

  #href(written: string, former: Entry, entry: Entry): string {
    const { file, path } = targetOfLink(this.before, written, former) ?? {};
    const wanted =
      file === undefined
        ? path && this.#linkToPath(path, written, entry)
        : this.#linkToFile(file, written, former, entry);
    if (!wanted) return written;
    const linked = pathOfLink(written);
    const resizing = linked.slice(originalPath(linked).length);
    const [spelled, suffix] = splitSuffix(written);
    // Keep the author's style: front matter has raw file names, and Markdown has percent-encoded ones.
    return (spelled.includes(" ") ? wanted : wanted.replace(/[ %()#?<>"]/g, encodePath)) + resizing + suffix;
  }

  /** The new path for a link to a file, or undefined if the link still leads there. */
  #linkToFile(oldName: string, written: string, former: Entry, entry: Entry): string | undefined {
    const name = this.successors.renamed(oldName);
    if (targetOfLink(this.after, written, entry)?.file === name) return undefined;
    if (!written.startsWith("/")) return pathBetween(entry.name, name);
    const isUrl = !linkCandidates(written, former.name).includes(oldName);
    return (isUrl && this.after.snapshot.plan.attachments.byName.get(name)?.path) || `/${fileOf(name)}`;
  }

  /** The new path for a link to a URL, or undefined if the link still leads there. */
  #linkToPath(oldPath: string, written: string, entry: Entry): string | undefined {
    const path = this.#pathAfter(oldPath);
    const isKept = written.startsWith("/")
      ? path === oldPath
      : targetOfLink(this.after, written, entry)?.path === path;
    return isKept ? undefined : path;
  }

  /** A path after the change. A further page or a feed, such as `/a/2/`, moves with its post or term. */
  #pathAfter(path: string): string {
    const { routes } = this.after.snapshot.plan;
    const moved = this.movedPaths.get(path);
    if (moved || (routes.get(path) && routes.get(path)?.kind !== "redirect")) return moved ?? path;
    for (let end = path.lastIndexOf("/", path.length - 2); end > 0; end = path.lastIndexOf("/", end - 1)) {
      const start = this.movedPaths.get(path.slice(0, end + 1));
      if (start && routes.get(start + path.slice(end + 1))) return start + path.slice(end + 1);
    }
    return path;
  }

  #reference(reference: string, types: readonly string[], former: Entry, entry: Entry): string {
    const { before, after } = this.successors;
    const site = after.siteOf(entry);
    const [target, secondMatch] = before.siteOf(former).finder.find({ reference, types, from: former.name });
    const successor = secondMatch ? undefined : this.successors.of(target);
    if (!(successor instanceof PostNode)) return reference;
    const wanted = site.translationOf(successor);
    const found = site.finder.find({ reference, types, from: entry.name });
    if (found.length === 1 && (found[0] === wanted || found[0] === successor)) return reference;
    return isSourceName(reference) && !isRow(wanted.entry)
      ? successor.entry.name
      : referenceTo(wanted, site, types);
  }

  #wikiLink(written: string, former: Entry, entry: Entry): string {
    const { before, after } = this.successors;
    const [from, now] = [before.items().get(former.name), after.items().get(entry.name)];
    const { target: name, text, isEmbed } = toWikiMark(written);
    if (!from || !now || name === "" || !now.site.config.markdown.wikilinks) return written;
    const [target, secondMatch] = this.#wiki()[0]?.find(name, from) ?? [];
    const wanted = typeof target === "string" ? this.successors.renamed(target) : this.successors.of(target);
    const found = this.#wiki()[1]?.find(name, now) ?? [];
    if (secondMatch || !wanted || (found.length === 1 && found[0] === wanted)) return written;
    const address =
      typeof wanted === "string"
        ? wanted
        : wanted.entry && !isRow(wanted.entry)
          ? wanted.entry.name.replace(/\.\w+$/, "")
          : wanted.slug;
    const renamed = written.replace(name, () => address);
    // Keep the visible text: `[[Old]]` becomes `[[new|Old]]`.
    return text || isEmbed ? renamed : `${renamed.slice(0, -2)}|${name}]]`;
  }
}

import type { Revision } from "../../interface/content.js";
import type { Status } from "../../schema/keys/status.js";
import type { LocalDate } from "../../schema/values/local-date.js";
import type { PostType } from "../../sources/config/config.js";
import type { PostEntry } from "../../sources/content/entry.js";
import type { FileCommit } from "../../support/git/log.js";
import { ancestorsOf, Item } from "./item.js";
import type { SiteModel } from "./site.js";
import type { TermNode } from "./term.js";

/** A resolved post of any type, pages included. Templates see it through a read-only `PostView`. */
export class PostNode extends Item {
  readonly title: string;
  readonly slug: string;
  readonly type: string;
  readonly definition: PostType;
  readonly source: string;
  readonly date: LocalDate | undefined;
  parent: PostNode | undefined;
  /**
   * False if this build leaves the post out: a draft, a draft's descendant, or a post whose parent could not be
   * resolved.
   */
  isVisible = false;
  /** True if an error was already reported for this post. Follow-on errors are then suppressed. */
  hasErrors = false;
  /**
   * The post's index among all posts, sorted by language and then newest first. Every other sort order uses it to
   * break ties.
   */
  rank = 0;
  /** The post's terms in all taxonomies: its own first, then the ones inherited from its ancestors. */
  readonly filedUnder: TermNode[] = [];

  constructor(
    site: SiteModel,
    readonly entry: PostEntry,
    readonly status: Status,
    private readonly commits?: readonly FileCommit[],
  ) {
    super(site);
    this.title = entry.title;
    this.slug = entry.slug;
    this.type = entry.type.name;
    this.definition = entry.type;
    this.source = entry.source.file;
    this.date = entry.date;
  }

  get id(): string | undefined {
    return this.entry.id;
  }

  /**
   * The front matter's `modified`. If that is just the post's date, the last git commit is used, unless it is
   * older.
   */
  get modified(): LocalDate | undefined {
    const { modified, date } = this.entry;
    const last = modified === date && this.commits ? this.revisions[0]?.date : undefined;
    return last && !(date && last < date) ? last : modified;
  }

  get revisions(): (Revision & { date: LocalDate })[] {
    return (this.commits ?? [])
      .toSorted((a, b) => b.time - a.time)
      .map(({ id, time, offset, author, message }) => ({
        id,
        date: this.site.dates.at(time, offset),
        author,
        message,
      }));
  }

  get sticky(): boolean {
    return this.entry.sticky;
  }

  get ancestors(): PostNode[] {
    if (!this.entry.translation) return ancestorsOf<PostNode>(this);
    // An untranslated parent may have a translated parent of its own, so each step returns to this post's language.
    // The loop checks for cycles, because two languages may nest the same posts in opposite ways.
    const chain: PostNode[] = [];
    for (let above = this.parent; above && above !== this && !chain.includes(above); ) {
      chain.push(above);
      above = above.parent && this.site.translationOf(above.parent);
    }
    return chain.reverse();
  }

  /** The post's visible translations, not counting the post itself. */
  get translations(): PostNode[] {
    return this.site.translations
      .ofPost(this)
      .filter((translation) => translation !== this && translation.isVisible);
  }

  get children(): readonly PostNode[] {
    return this.site.orders.sorted(this.site.childrenOf(this), ["order", "title"]);
  }

  get previous(): PostNode | undefined {
    return this.site.neighbour(this, -1);
  }

  get next(): PostNode | undefined {
    return this.site.neighbour(this, 1);
  }

  get referencedBy(): readonly PostNode[] {
    return this.site.referrersOf(this);
  }

  get referenceGroups(): ReturnType<SiteModel["referenceGroupsOf"]> {
    return this.site.referenceGroupsOf(this);
  }

  termsIn(taxonomy: string): TermNode[] {
    return this.filedUnder.filter((term) => term.taxonomy === taxonomy);
  }

  nearestAncestor(type: string): PostNode | undefined {
    return this.parent?.type === type ? this.parent : this.ancestors.findLast((above) => above.type === type);
  }
}

/** True if a plain build has the post, whatever this model includes: neither it nor an ancestor is unpublished. */
export function isPublished(post: PostNode): boolean {
  return [post, ...post.ancestors].every(({ status }) => status === "publish");
}

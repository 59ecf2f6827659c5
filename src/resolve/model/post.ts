import type { Revision } from "../../interface/content.js";
import type { LocalDate } from "../../schema/values/local-date.js";
import type { PostType } from "../../sources/config/config.js";
import type { PostEntry, Status } from "../../sources/content/entry.js";
import type { FileCommit } from "../../support/git/log.js";
import { ancestorsOf, Item } from "./item.js";
import type { SiteModel } from "./site.js";
import type { TermNode } from "./term.js";

export class PostNode extends Item {
  readonly title: string;
  readonly slug: string;
  readonly type: string;
  readonly definition: PostType;
  readonly source: string;
  readonly date: LocalDate | undefined;
  parent: PostNode | undefined;
  /** False for what this build leaves out: drafts, their children, and posts whose parent is in doubt. */
  isVisible = false;
  /** Its errors are reported already, and what follows from them is not worth a message. */
  hasErrors = false;
  /** Its place among all posts, language by language and newest first, which breaks ties in every other order. */
  rank = 0;
  /** In all taxonomies, its own first and then inherited ones. */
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
    // Above a parent in another language, this one's may go on. Two languages may nest the same posts in opposite ways.
    const chain: PostNode[] = [];
    for (let above = this.parent; above && above !== this && !chain.includes(above); ) {
      chain.push(above);
      above = above.parent && this.site.translationOf(above.parent);
    }
    return chain.reverse();
  }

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

import { unique } from "../../support/collections.js";
import { baseStatus } from "../infer/posts.js";
import type { Survey } from "../survey.js";
import type { WxrItem } from "../wxr.js";
import type { Api } from "./api.js";
import type { SiteClient } from "./client.js";
import { Page } from "./page.js";

/** The state that all steps of crawling the live site share, with helpers to fetch its pages. */
export class Crawl {
  readonly sitemapPaths: ReadonlySet<string>;

  constructor(
    readonly survey: Survey,
    readonly client: SiteClient,
    readonly api: Api,
    readonly home: Page,
    /** The paths that each sitemap file lists, by the file's URL. */
    readonly sitemap: ReadonlyMap<string, readonly string[]>,
  ) {
    this.sitemapPaths = new Set(unique([...sitemap.values()].flat()));
  }

  /** The export's published items of one post type, newest first. */
  published(type: string): WxrItem[] {
    const items = (this.survey.byType.get(type) ?? []).filter((item) => baseStatus(item) === "publish");
    return items.sort((a, b) => (b.date ?? "").localeCompare(a.date ?? ""));
  }

  async page(path: string, search = ""): Promise<Page | undefined> {
    const reply = await this.client.get(this.client.urlOf(path, search));
    return reply && new Page(reply, this.client.site);
  }

  /**
   * Fetches an item's page. Only the path of the item's link is used, because the site may have moved to
   * another domain since the export. `pageNumber` selects a later page of a post that `<!--nextpage-->`
   * splits.
   */
  pageOf({ link, id }: WxrItem, pageNumber = ""): Promise<Page | undefined> {
    const { site } = this.survey;
    const path = site.pathOf(link);
    const search = path === undefined ? `?p=${encodeURIComponent(id)}` : (site.ownUrl(link)?.search ?? "");
    const paging = pageNumber ? `${search ? "&" : "?"}page=${pageNumber}` : "";
    return this.page(path ?? "/", search + paging);
  }

  /** Whether a page shows this item, rather than a fallback such as the home page. */
  shows(page: Page, item: WxrItem): boolean {
    if (page.reply.status !== 200) return false;
    const path = this.survey.site.pageOf(item.link);
    return page.postId === undefined ? path !== undefined && page.path === path : page.postId === item.id;
  }
}

import type { Seo } from "../../interface/content.js";
import type { Alternate, RouteView } from "../../interface/site.js";
import type { Presenter } from "../../resolve/model/presenter.js";
import { seoOf } from "../../resolve/model/presenter.js";
import type { SiteModel } from "../../resolve/model/site.js";
import { templateNames } from "../../resolve/routes/hierarchy.js";
import type { Plan } from "../../resolve/routes/plan.js";
import {
  type Archive,
  endpointPath,
  isNoindex,
  itemOf,
  kindOf,
  type PageRoute,
} from "../../resolve/routes/route.js";
import { humanize } from "../../support/english.js";
import type { DateFormatter } from "./date-format.js";
import { alternateViews } from "./language-views.js";
import { breadcrumbsOf, type Crumb, titleOf } from "./navigation.js";

/** `it.route`. What takes work is done only if a template asks. */
export class PageView implements RouteView {
  readonly kind: string;
  readonly path: string;
  readonly url: string;
  readonly permalink: string | undefined;
  readonly title: string;
  readonly templates: string[];
  readonly endpoint: string | undefined;
  readonly noindex: boolean;
  readonly data: unknown;
  readonly #route: PageRoute;
  readonly #archive: Archive | undefined;
  readonly #site: SiteModel;
  readonly #plan: Plan;
  readonly #presenter: Presenter;

  constructor(
    route: PageRoute,
    { plan, site }: { plan: Plan; site: SiteModel },
    dates: DateFormatter,
    presenter: Presenter,
    kind = kindOf(route),
  ) {
    this.#presenter = presenter;
    this.kind = kind;
    this.path = route.path;
    this.url = site.url(route.path);
    this.permalink = site.config.origin && site.config.origin + this.url;
    this.title = titleOf(route, site, dates);
    this.templates = templateNames(route);
    this.endpoint = "post" in route ? route.endpoint : undefined;
    this.noindex = isNoindex(route);
    this.data = route.kind === "custom-page" ? route.data : undefined;
    this.#route = route;
    this.#archive = "archive" in route ? route.archive : undefined;
    this.#site = site;
    this.#plan = plan;
  }

  get endpoints(): { name: string; title: string; url: string }[] {
    if (!("post" in this.#route)) return [];
    const { post } = this.#route;
    return post.definition.endpoints.map((name) => ({
      name,
      title: humanize(this.#site.slugFor(name)),
      url: this.#site.url(endpointPath(post, name)),
    }));
  }

  get feedUrl(): string | undefined {
    return this.#archive?.feedPath && this.#site.url(this.#archive.feedPath);
  }

  get description(): string {
    if (this.#route.kind === "custom-page" && this.#route.description) return this.#route.description;
    const item = itemOf(this.#route);
    return (
      (item && this.#presenter.excerpt(item)) ||
      this.#archive?.type?.description ||
      this.#site.config.description
    );
  }

  get hasSeoTitle(): boolean {
    return !this.endpoint && itemOf(this.#route)?.entry?.seo?.title !== undefined;
  }

  /** A post's own `seo`, where this is its first page. Any other page has its own title and URL. */
  get seo(): Seo {
    const item = itemOf(this.#route);
    const own = item && seoOf(item, this.#presenter);
    return {
      title: (!this.endpoint && item?.entry?.seo?.title) || this.title,
      description: own?.description || this.description,
      image: own?.image,
      canonical: item?.path === this.path ? own?.canonical : this.permalink,
      noindex: this.noindex,
    };
  }

  get content(): string {
    return this.#archive?.item ? this.#presenter.content(this.#archive.item) : "";
  }

  get alternates(): Alternate[] {
    return alternateViews(this.#route, this.#plan);
  }

  get breadcrumbs(): Crumb[] {
    return breadcrumbsOf(this.#route, this.#site);
  }
}

import { humanize } from "../config/names.js";
import type { Seo } from "../interface/content.js";
import type { RouteView } from "../interface/site.js";
import type { Presenter } from "../model/presenter.js";
import { seoOf } from "../model/presenter.js";
import type { SiteModel } from "../model/site.js";
import { templateNames } from "../routes/hierarchy.js";
import { type Archive, endpointPath, isNoindex, itemOf, kindOf, type PageRoute } from "../routes/route.js";
import type { DateFormatter } from "./date-format.js";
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
  readonly #presenter: Presenter;

  constructor(
    route: PageRoute,
    site: SiteModel,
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
  }

  get endpoints(): { name: string; title: string; url: string }[] {
    if (!("post" in this.#route)) return [];
    const { definition, path = "/" } = this.#route.post;
    return definition.endpoints.map((name) => ({
      name,
      title: humanize(name),
      url: this.#site.url(endpointPath(path, name)),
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

  get breadcrumbs(): Crumb[] {
    return breadcrumbsOf(this.#route, this.#site);
  }
}

import type { Seo } from "../../interface/content.js";
import type { Alternate } from "../../interface/site.js";
import { watch } from "../../resolve/model/isolation.js";
import { seoOf } from "../../resolve/model/presenter.js";
import { type Identified, VIEW_ID } from "../../resolve/model/view-ids.js";
import { templateNames } from "../../resolve/routes/hierarchy.js";
import type { Plan } from "../../resolve/routes/plan.js";
import { type Archive, endpointPath, isNoindex, itemOf, kindOf } from "../../resolve/routes/route.js";
import { humanize } from "../../support/english.js";
import type { DateFormatter } from "./date-format.js";
import { alternateViews } from "./language-views.js";
import { breadcrumbsOf, type PageContext, pageTitleOf } from "./navigation.js";
import type { Crumb, TemplateRoute } from "./template-data.js";

/** `it.route`. Each render has its own. Costly properties are getters, so they run only if a template reads them. */
export class PageRouteView implements TemplateRoute, Identified {
  readonly kind: string;
  readonly path: string;
  readonly url: string;
  readonly permalink: string | undefined;
  readonly title: string;
  readonly templates: string[];
  readonly endpoint: string | undefined;
  readonly noindex: boolean;
  readonly data: unknown;
  readonly #page: PageContext;
  readonly #archive: Archive | undefined;
  readonly #plan: Plan;

  constructor(page: PageContext, plan: Plan, dates: DateFormatter, kind = kindOf(page.route)) {
    const { route, site } = page;
    this.kind = kind;
    this.path = route.path;
    this.url = site.url(route.path);
    this.permalink = site.config.origin && site.config.origin + this.url;
    this.title = pageTitleOf(page, dates);
    this.templates = templateNames(route);
    this.endpoint = "post" in route ? route.endpoint : undefined;
    this.noindex = isNoindex(route);
    this.data = route.kind === "custom-page" ? watch(route.data) : undefined;
    this.#page = page;
    this.#archive = "archive" in route ? route.archive : undefined;
    this.#plan = plan;
  }

  get [VIEW_ID](): string {
    return `route:${this.#page.route.path}`;
  }

  get endpoints(): TemplateRoute["endpoints"] {
    const { route, site } = this.#page;
    if (!("post" in route)) return [];
    return route.post.definition.endpoints.map((name) => ({
      name,
      title: humanize(site.slugFor(name)),
      url: site.url(endpointPath(route.post, name)),
    }));
  }

  get feedUrl(): string | undefined {
    return this.#archive?.feedPath && this.#page.site.url(this.#archive.feedPath);
  }

  get description(): string {
    const { route, site, views } = this.#page;
    if (route.kind === "custom-page" && route.description) return route.description;
    const item = itemOf(route);
    return (
      (item && views.presenter.excerpt(item)) || this.#archive?.type?.description || site.config.description
    );
  }

  get hasSeoTitle(): boolean {
    return !this.endpoint && itemOf(this.#page.route)?.entry?.seo?.title !== undefined;
  }

  /** The item's `seo` block. An endpoint keeps its own title, and every page but the item's first its own canonical URL. */
  get seo(): Seo {
    const item = itemOf(this.#page.route);
    const own = item && seoOf(item, this.#page.views.presenter);
    return {
      title: (!this.endpoint && item?.entry?.seo?.title) || this.title,
      description: own?.description || this.description,
      image: own?.image,
      canonical: item?.path === this.path ? own?.canonical : this.permalink,
      noindex: this.noindex,
    };
  }

  get content(): string {
    return this.#archive?.item ? this.#page.views.presenter.content(this.#archive.item) : "";
  }

  get alternates(): Alternate[] {
    return alternateViews(this.#page.route, this.#plan);
  }

  get breadcrumbs(): Crumb[] {
    return breadcrumbsOf(this.#page);
  }
}

import type { SiteView } from "../../interface/site.js";
import { watch } from "../../resolve/model/isolation.js";
import { type Identified, VIEW_ID } from "../../resolve/model/view-ids.js";
import type { Menus, SiteLinks, TemplateSite } from "./template-data.js";

/** An own property that is computed on use, so that `{ ...it.site }` has it. A template may assign another value. */
function onUse<This>(key: string, get: (this: This) => unknown): PropertyDescriptor {
  return {
    enumerable: true,
    configurable: true,
    get,
    set(this: This, value: unknown) {
      Object.defineProperty(this, key, { value, writable: true });
    },
  };
}

/** `it.site` in a shortcode. Each run has its own. Shared descriptors are faster than closures for each one. */
class RunSite {
  static readonly #WATCHED = (["params", "postTypes", "taxonomies"] as const).map((key) => ({
    key,
    descriptor: onUse<RunSite>(key, function () {
      return watch(this.#site[key]);
    }),
  }));
  readonly #site: SiteView;

  constructor(site: SiteView, links: SiteLinks) {
    this.#site = site;
    Object.assign(this, settingsOf(site), links);
    for (const { key, descriptor } of RunSite.#WATCHED) Object.defineProperty(this, key, descriptor);
  }
}

const knownSettings = new WeakMap<SiteView, object>();

/** The properties of a site view that need no watching. */
function settingsOf(site: SiteView): object {
  const known = knownSettings.get(site);
  if (known) return known;
  const { params, postTypes, taxonomies, ...settings } = site;
  knownSettings.set(site, settings);
  return settings;
}

class PageSite extends RunSite implements Identified {
  static readonly #MENUS = onUse<PageSite>("menus", function () {
    this.#menus ??= this.#makeMenus();
    return this.#menus;
  });
  readonly #path: string;
  readonly #makeMenus: () => Menus;
  #menus: Menus | undefined;

  constructor(path: string, site: SiteView, links: SiteLinks, makeMenus: () => Menus) {
    super(site, links);
    this.#path = path;
    this.#makeMenus = makeMenus;
    Object.defineProperty(this, "menus", PageSite.#MENUS);
  }

  /** The id names the page, because the menus mark the current page. */
  get [VIEW_ID](): string {
    return `site:${this.#path}`;
  }
}

/** Creates `it.site` for a shortcode, which has no menus. */
export function shortcodeSite(site: SiteView, links: SiteLinks): SiteView & SiteLinks {
  return new RunSite(site, links) as unknown as SiteView & SiteLinks;
}

/** Creates `it.site` for the page at a path. The menus are computed only if a template reads them. */
export function pageSite(
  path: string,
  site: SiteView,
  links: SiteLinks,
  makeMenus: () => Menus,
): TemplateSite {
  return new PageSite(path, site, links, makeMenus) as unknown as TemplateSite;
}

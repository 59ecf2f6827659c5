import type { SiteView } from "../../interface/site.js";
import { type Identified, VIEW_ID } from "../../resolve/model/view-ids.js";
import type { Menus, SiteLinks, TemplateSite } from "./template-data.js";

class PageSite implements Identified {
  /** An own property, so that `{ ...it.site }` has the menus. One shared descriptor is faster than a closure per page. */
  static readonly #MENUS: PropertyDescriptor = {
    enumerable: true,
    get(this: PageSite): Menus {
      this.#menus ??= this.#makeMenus();
      return this.#menus;
    },
  };
  readonly #path: string;
  readonly #makeMenus: () => Menus;
  #menus: Menus | undefined;
  declare readonly menus: Menus;

  private constructor(path: string, makeMenus: () => Menus) {
    this.#path = path;
    this.#makeMenus = makeMenus;
  }

  static create(path: string, site: SiteView, links: SiteLinks, makeMenus: () => Menus): TemplateSite {
    const view = Object.assign(new PageSite(path, makeMenus), site, links);
    return Object.defineProperty(view, "menus", PageSite.#MENUS);
  }

  /** The id names the page, because the menus mark the current page. */
  get [VIEW_ID](): string {
    return `site:${this.#path}`;
  }
}

/** Creates `it.site` for the page at a path. The menus are computed only if a template reads them. */
export const pageSite = PageSite.create;

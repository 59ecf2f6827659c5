import type { MenuItem } from "./navigation.js";

type Menus = Record<string, MenuItem[]>;

/** `it.site`: what all pages share, and the menus as one page marks them. Those are made only if a template asks. */
export class PageSite {
  static readonly #MENUS: PropertyDescriptor = {
    enumerable: true,
    get(this: PageSite): Menus {
      this.#menus ??= this.#makeMenus();
      return this.#menus;
    },
  };
  readonly #makeMenus: () => Menus;
  #menus: Menus | undefined;

  constructor(site: object, links: object, makeMenus: () => Menus) {
    this.#makeMenus = makeMenus;
    Object.defineProperty(Object.assign(this, site, links), "menus", PageSite.#MENUS);
  }
}

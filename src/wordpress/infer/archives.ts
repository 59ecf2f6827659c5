import { whyUnportable } from "../../resolve/routes/table.js";
import { dateStructures, Structure } from "../../sources/config/structure.js";
import { slugify } from "../../sources/content/slugify.js";
import { unique } from "../../support/collections.js";
import { plural } from "../../support/english.js";
import { under, withoutRoot } from "../../support/urls.js";
import type { Claims } from "../claims.js";
import type { LiveSite } from "../live/findings.js";
import { hasPage, type NewLanguage, type NewPost, type NewTaxonomy, type NewType } from "../new-content.js";
import type { Notes } from "../notes.js";
import { isProduct, SHOP_SLUGS } from "../plugins/woocommerce.js";
import { metaValue, type Survey } from "../survey.js";
import { pathFor } from "./structures.js";
import { TermArchives } from "./term-archives.js";

const USUAL_PAGE_SIZE = 10;
const BLOG_SLUGS = "blog news posts journal articles actualites aktuelles noticias nieuws".split(" ");

/** A link to a path on the old site that no post has, and that may therefore be an archive. */
interface ArchiveLink {
  readonly path: string;
  readonly label: string;
  readonly page: number;
}

interface Evidence {
  readonly survey: Survey;
  readonly live: LiveSite | undefined;
  readonly languages: readonly NewLanguage[];
}

/**
 * Decides the URLs of archives, and the page size. An export records neither, so they come from the live site
 * if it was crawled, and otherwise from the links in menus and bodies.
 */
export class Archives {
  readonly #archiveLinks: ArchiveLink[] = [];
  readonly #front: string;
  readonly #root: string;
  /** The number of posts in each archive, by the archive's path. */
  readonly #sizes = new Map<string, number>();

  constructor(
    private readonly evidence: Evidence,
    private readonly types: readonly NewType[],
    private readonly paths: Claims,
    private readonly notes: Notes,
  ) {
    const { survey, languages } = evidence;
    this.#front = this.#postStructure.front;
    this.#root = languages[0]?.root ?? "/";
    const roots = languages.map(({ root }) => root).filter((root) => root !== "/");
    const menuLinks = this.#menuItems.map(
      (item) => [metaValue(item, "_menu_item_url") ?? "", item.title] as const,
    );
    for (const [link, label] of [...menuLinks, ...survey.links]) {
      const [, path, page = "1"] =
        /^(.*?\/)(?:page\/(\d{1,6})\/|feed\/)?$/.exec(survey.site.pageOf(link.replace(/#.*/, "")) ?? "") ??
        [];
      const isUsable = path && !/[%:]|\/wp-(content|admin)\//.test(path) && !whyUnportable(path);
      if (!isUsable || (page === "1" && paths.has(path))) continue;
      const root = roots.find((each) => path.startsWith(each)) ?? "/";
      this.#archiveLinks.push({ path: withoutRoot(root, path), label, page: Number(page) });
    }
  }

  get #postStructure(): Structure {
    return new Structure(this.types[0]?.structure ?? "/%postname%/");
  }

  get #menuItems() {
    return this.evidence.survey.byType.get("nav_menu_item") ?? [];
  }

  get #publishedPosts(): NewPost[] {
    return this.types[0]?.posts.filter(hasPage) ?? [];
  }

  /** The published pages in the default language. */
  get #publishedPages(): NewPost[] {
    const pages = this.types.find(({ name }) => name === "page")?.posts ?? [];
    return pages.filter((page) => hasPage(page) && page.language === this.evidence.languages[0]);
  }

  /** Finds the page that lists the posts on a site with a static front page. The export does not mark it. */
  postsPage(frontPage: NewPost | undefined): NewPost | undefined {
    const { live } = this.evidence;
    const found = live?.knowsPostsPage
      ? this.#publishedPages.find(({ item }) => item === live.postsPage)
      : this.#guessPostsPage(frontPage);
    this.#sizes.set(found?.path ?? "/", this.#publishedPosts.length);
    return found;
  }

  #guessPostsPage(frontPage: NewPost | undefined): NewPost | undefined {
    if (!frontPage || this.#publishedPosts.length === 0) return undefined;
    const tests = [
      (page: NewPost) => page.path === under(this.#root, this.#front),
      ...BLOG_SLUGS.map((slug) => (page: NewPost) => page.slug === slug),
      (page: NewPost) =>
        this.#archiveLinks.some(({ path, page: number }) => number > 1 && path === page.path),
    ];
    const pages = this.#publishedPages.filter((page) => page !== frontPage);
    const found = tests.map((test) => pages.find(test)).find(Boolean);
    this.notes.assume(
      found
        ? `The page at ${found.path} is the posts page.`
        : "There is no posts page. To have one, name it as postsPage.",
    );
    return found;
  }

  placeTerms(taxonomies: readonly NewTaxonomy[]): void {
    const evidence = { types: this.types, linkedPaths: this.#archiveLinks.map(({ path }) => path) };
    new TermArchives(evidence, this.paths, this.notes).place(taxonomies);
    for (const { path, count } of taxonomies.flatMap(({ terms }) => [...terms.values()]))
      if (path) this.#sizes.set(path, count);
  }

  /** Decides whether each custom post type has an archive, and at which path. */
  placeTypes(): void {
    for (const type of this.types) {
      const { name, options, posts } = type;
      const served = this.evidence.live?.typeArchives.get(type.oldName);
      if (name === "post" || name === "page" || type.privateBecause || !(served || posts.some(hasPage)))
        continue;
      const usual = options.permalink ? `${this.#front}${name}/` : new Structure(type.structure).front;
      const page = this.#pageFor(type, served);
      const path = page?.path ?? served ?? this.#guessArchive(type, usual);
      const plain = path && withoutRoot(this.#root, path);
      const everywhere = plain ? this.evidence.languages.map(({ root }) => under(root, plain)) : [];
      const own = (page?.translations ?? [page]).map((translation) => translation?.path);
      const taken = everywhere.find((each) => !own.includes(each) && this.paths.has(each));
      if (!plain || taken || whyUnportable(plain)) {
        if (served !== false)
          this.notes.assume(`"${name}" has no archive${taken ? `, since a page is at ${taken}` : ""}.`);
        continue;
      }
      for (const each of everywhere) this.paths.claim(each);
      this.#setArchiveOptions(type, plain, usual);
      if (page) this.#makeIntroduction(type, page);
      type.archivePath = under(this.#root, plain);
      this.#sizes.set(plain, posts.filter(hasPage).length);
      const isLinked = this.#archiveLinks.some((link) => link.path === plain);
      if (!served)
        this.notes.assume(
          `The archive of "${name}" is at ${path}, ${isLinked ? "as a link shows" : "the default"}.`,
        );
    }
  }

  /**
   * Records an archive's path as `hasArchive`. `rewrite.withFront` applies to both the archive and the type's
   * posts, so if the archive needs it off, the posts get an explicit `permalink`.
   */
  #setArchiveOptions({ options, structure }: NewType, path: string, usual: string): void {
    const takesFront =
      options.rewrite?.withFront !== false && path.startsWith(this.#front) && path !== this.#front;
    if (!takesFront && this.#front !== "/" && options.rewrite?.withFront !== false) {
      options.permalink = structure;
      options.rewrite = { withFront: false };
    }
    const isUsual = path === usual && (takesFront || !options.permalink);
    options.hasArchive = isUsual ? true : path.slice(takesFront ? this.#front.length : 1, -1);
  }

  /**
   * The page that has the same URL as a type's archive. WordPress shows the archive there, which is how
   * WooCommerce's shop page works.
   */
  #pageFor({ posts }: NewType, served: string | false | undefined): NewPost | undefined {
    const pages = this.#publishedPages.filter(
      ({ path, introducesArchive }) => path !== this.#root && !introducesArchive,
    );
    if (served !== undefined) return pages.find(({ path }) => path === served);
    const isShop = posts.some(({ item }) => isProduct(item));
    return isShop
      ? SHOP_SLUGS.map((slug) => pages.find((page) => page.slug === slug && !page.parent)).find(Boolean)
      : undefined;
  }

  /** Makes a page and its translations the introduction of a type's archive. */
  #makeIntroduction(type: NewType, page: NewPost): void {
    for (const translation of (page.translations ?? [page]).filter(hasPage)) {
      const { language, path = "" } = translation;
      translation.introducesArchive = type;
      const slug = withoutRoot(language.root, path).slice(1, -1);
      if (translation === page || slug === withoutRoot(this.#root, page.path ?? "").slice(1, -1)) continue;
      language.options.postTypes = {
        ...language.options.postTypes,
        [type.name]: { ...language.options.postTypes?.[type.name], hasArchive: slug },
      };
    }
  }

  #guessArchive(type: NewType, usual: string): string | undefined {
    const { name, oldName, options, posts, structure } = type;
    if (posts.some(({ item }) => isProduct(item))) return "/shop/";
    const lastSegment = (path: string): string => path.split("/").at(-2) ?? "";
    const names = [name, oldName.replace(/^\w+?_/, ""), lastSegment(new Structure(structure).front)];
    const words = unique(names.flatMap((word) => [word, plural(word)])).map(slugify);
    const free = this.#archiveLinks.filter(
      ({ path }) => path !== "/" && !this.paths.has(under(this.#root, path)),
    );
    const seen =
      free.find(({ path }) => path === usual) ??
      free.find(
        ({ path, label }) => words.includes(lastSegment(path)) || (label && words.includes(slugify(label))),
      );
    const isInMenu = this.#menuItems.some(
      (item) =>
        metaValue(item, "_menu_item_type") === "post_type_archive" &&
        metaValue(item, "_menu_item_object") === oldName,
    );
    const isChildType = posts.every(({ parent }) => parent && parent.type !== type);
    if (isChildType && !seen && !isInMenu) return undefined;
    const start = options.rewrite?.withFront === false ? "/" : this.#front;
    return under(this.#root, seen?.path.startsWith(start) && seen.path !== start ? seen.path : usual);
  }

  /**
   * Reserves the paths of the date archives. Returns false, reserving none, if a post or a page has one of
   * them.
   */
  placeDates(): boolean {
    const structures = dateStructures(this.#postStructure);
    const dated = unique(
      this.#publishedPosts.flatMap((post) =>
        structures.flatMap((structure) => pathFor(post, structure, false) ?? []),
      ),
    );
    const taken = dated.find((path) => this.paths.has(path));
    if (taken) this.notes.change("Date archives are off, since a page has the URL of one", taken);
    else for (const path of dated) this.paths.claim(path);
    return !taken;
  }

  /**
   * The site's `postsPerPage`, or undefined for the default. Also sets it on types where the live site
   * differs.
   */
  pageSize(): number | undefined {
    const served = this.evidence.live?.pageSizes ?? new Map<string, number>();
    const size = served.get("post") ?? [...served.values()][0] ?? this.#guessPageSize();
    for (const { oldName, options } of this.types)
      if ((served.get(oldName) ?? size) !== size) options.postsPerPage = served.get(oldName);
    return size === USUAL_PAGE_SIZE ? undefined : size;
  }

  /**
   * Guesses the page size from links. A link to `/page/7/` proves that there were at least 7 pages, which
   * limits how many posts each page had.
   */
  #guessPageSize(): number {
    const bounds = this.#archiveLinks.map(({ path, page }) =>
      Math.floor(((this.#sizes.get(path) ?? 0) - 1) / (page - 1)),
    );
    const size = bounds.reduce(
      (least, bound) => (bound >= 1 && bound < least ? bound : least),
      USUAL_PAGE_SIZE,
    );
    const why = size === USUAL_PAGE_SIZE ? "the default" : "the most that links to later pages allow";
    this.notes.assume(`Lists have ${size} posts a page, ${why}.`);
    return size;
  }
}

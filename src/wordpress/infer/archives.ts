import { groupBy, unique } from "../../collections.js";
import { plural } from "../../config/names.js";
import { dateStructures, Structure } from "../../config/structure.js";
import { slugify } from "../../content/slugify.js";
import { ancestorsOf } from "../../model/item.js";
import { whyUnportable } from "../../routes/table.js";
import { type Claims, isLive, type NewPost, type NewTaxonomy, type NewType } from "../draft.js";
import type { Notes } from "../notes.js";
import { metaValue, type Survey } from "../survey.js";
import { asRewrite } from "./permalinks.js";
import { pathFor, termPart } from "./structures.js";

const USUAL_PAGE_SIZE = 10;
const BLOG_SLUGS = [
  "blog",
  "news",
  "posts",
  "journal",
  "articles",
  "actualites",
  "aktuelles",
  "noticias",
  "nieuws",
];

/** A link to a page of the old site that is no post's. */
interface Sighting {
  readonly path: string;
  readonly label: string;
  readonly page: number;
}

/** An export does not record where archives were, so menus' and bodies' links stand in as evidence. */
export class Archives {
  readonly #sightings: Sighting[] = [];
  readonly #front: string;
  /** How many posts each archive lists, by its path. */
  readonly #sizes = new Map<string, number>();

  constructor(
    private readonly survey: Survey,
    private readonly types: readonly NewType[],
    private readonly paths: Claims,
    private readonly notes: Notes,
  ) {
    this.#front = this.#postStructure.front;
    const menuLinks = this.#menuItems.map(
      (item) => [metaValue(item, "_menu_item_url") ?? "", item.title] as const,
    );
    for (const [link, label] of [...menuLinks, ...survey.links]) {
      const [, path, page = "1"] =
        /^(.*?\/)(?:page\/(\d{1,6})\/|feed\/)?$/.exec(survey.site.pageOf(link.replace(/#.*/, "")) ?? "") ??
        [];
      const isUsable = path && !/[%:]|\/wp-(content|admin)\//.test(path) && !whyUnportable(path);
      if (isUsable && (page !== "1" || !paths.has(path)))
        this.#sightings.push({ path, label, page: Number(page) });
    }
  }

  get #postStructure(): Structure {
    return new Structure(this.types[0]?.structure ?? "/%postname%/");
  }

  get #menuItems() {
    return this.survey.byType.get("nav_menu_item") ?? [];
  }

  get #livePosts(): NewPost[] {
    return this.types[0]?.posts.filter(isLive) ?? [];
  }

  /** With a static front page, the posts were listed on a page that the export does not single out. */
  postsPage(frontPage: NewPost | undefined): NewPost | undefined {
    const pages = this.types.find(({ name }) => name === "page")?.posts.filter(isLive) ?? [];
    const isPaged = (page: NewPost): boolean =>
      this.#sightings.some(({ path, page: number }) => number > 1 && path === page.path);
    const tests = [
      (page: NewPost) => page.path === this.#front,
      ...BLOG_SLUGS.map((slug) => (page: NewPost) => page.slug === slug),
      isPaged,
    ];
    const hasPosts = this.#livePosts.length > 0;
    const found =
      frontPage && hasPosts
        ? tests.map((test) => pages.find((page) => page !== frontPage && test(page))).find(Boolean)
        : undefined;
    if (found) this.notes.assume(`The page at ${found.path} is the posts page.`);
    else if (frontPage && hasPosts)
      this.notes.assume("There is no posts page. To have one, name it as postsPage.");
    this.#sizes.set(found?.path ?? "/", this.#livePosts.length);
    return found;
  }

  placeTerms(taxonomies: readonly NewTaxonomy[]): void {
    const usualBases = taxonomies.map(({ name }) => `${this.#front}${name}/`);
    for (const taxonomy of taxonomies) {
      const { name, options, terms } = taxonomy;
      const usual = `${this.#front}${name}/`;
      taxonomy.base = usual;
      if (options.public === false) continue;
      const seen = this.#sightedBase(
        taxonomy,
        usualBases.filter((base) => base !== usual),
      );
      taxonomy.base = seen ?? usual;
      const rewrite = {
        ...asRewrite(taxonomy.base, name, this.#front),
        ...(taxonomy.nestsUrls && name !== "category" && { hierarchical: true }),
      };
      if (Object.keys(rewrite).length > 0) options.rewrite = rewrite;

      const listed = [...terms.values()].filter(({ count }) => count > 0);
      if (listed.length > 0)
        this.notes.assume(
          `The archives of "${name}" are under ${taxonomy.base}, ${seen ? "as links show" : "the default"}.`,
        );
      for (const term of listed) {
        term.path = `${taxonomy.base}${termPart(term)}/`;
        if (!this.paths.claim(term.path)) {
          term.path = this.paths.claimFirst((suffix) => `/${name}/${term.slug}-archive${suffix}/`);
          term.permalink = term.path;
          this.notes.change("A term's archive was moved, since a page has its URL", term.path);
        }
        this.#sizes.set(term.path, term.count);
      }
    }
  }

  /** The start that most links to a taxonomy's terms share. It also notes whether they nest. */
  #sightedBase(taxonomy: NewTaxonomy, othersBases: readonly string[]): string | undefined {
    const typeBases = this.types.map(({ structure }) => new Structure(structure).front);
    const votes = this.#sightings.flatMap(({ path }) => {
      const term = taxonomy.terms.get(path.split("/").at(-2) ?? "");
      if (!term || term.count === 0 || othersBases.some((base) => path.startsWith(base))) return [];
      const whole = `/${[...ancestorsOf(term), term].map(({ slug }) => slug).join("/")}/`;
      const nests = path.endsWith(whole);
      const base = path.slice(0, 1 - (nests ? whole : `/${term.slug}/`).length);
      // Anything else is more likely a dead link to a post with the same slug.
      const isPlausible = !typeBases.includes(base) && base !== "/" && !/\/\d+\//.test(base);
      return isPlausible ? { base, nests: nests && term.parent !== undefined } : [];
    });
    const byBase = groupBy(votes, ({ base }) => base);
    const best = byBase.get(taxonomy.base) ?? [...byBase.values()].sort((a, b) => b.length - a.length)[0];
    // Posts' own URLs may hold these terms, and those are settled.
    const isInStructure = this.types.some(({ structure }) => structure.includes(`%${taxonomy.name}%`));
    if (best?.some(({ nests }) => nests) && !isInStructure) taxonomy.nestsUrls = true;
    return best?.[0]?.base;
  }

  placeTypes(): void {
    for (const type of this.types) {
      const { name, oldName, options, posts } = type;
      if (name === "post" || name === "page" || !posts.some(isLive)) continue;
      const { front } = new Structure(type.structure);
      const usual = options.permalink ? `${this.#front}${name}/` : front;
      const lastSegment = (path: string): string => path.split("/").at(-2) ?? "";
      const words = unique(
        [name, oldName.replace(/^\w+?_/, ""), lastSegment(front)].flatMap((word) => [word, plural(word)]),
      ).map(slugify);
      const free = this.#sightings.filter(({ path }) => path !== "/" && !this.paths.has(path));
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
      // The archive shares `withFront` with the type's own URLs.
      const start = options.rewrite?.withFront === false ? "/" : this.#front;
      const path = seen?.path.startsWith(start) && seen.path !== start ? seen.path : usual;
      const isChildType = posts.every(({ parent }) => parent && parent.type !== type);
      if ((isChildType && !seen && !isInMenu) || !this.paths.claim(path)) {
        this.notes.assume(
          `"${name}" has no archive${this.paths.has(path) ? `, since a page is at ${path}` : ""}.`,
        );
        continue;
      }
      options.hasArchive = path === usual ? true : path.slice(start.length, -1);
      type.archivePath = path;
      this.#sizes.set(path, posts.filter(isLive).length);
      this.notes.assume(
        `The archive of "${name}" is at ${path}, ${path === seen?.path ? "as a link shows" : "the default"}.`,
      );
    }
  }

  /** False where a post stands at the URL of a date archive. */
  placeDates(): boolean {
    const structures = dateStructures(this.#postStructure);
    const dated = unique(
      this.#livePosts.flatMap((post) =>
        structures.flatMap((structure) => pathFor(post, structure, false) ?? []),
      ),
    );
    const taken = dated.find((path) => this.paths.has(path));
    if (taken) this.notes.change("Date archives are off, since a page has the URL of one", taken);
    else for (const path of dated) this.paths.claim(path);
    return !taken;
  }

  /** A link to page 7 shows that there were at least that many. */
  pageSize(): number | undefined {
    const bounds = this.#sightings.map(({ path, page }) =>
      Math.floor(((this.#sizes.get(path) ?? 0) - 1) / (page - 1)),
    );
    const size = bounds.reduce(
      (least, bound) => (bound >= 1 && bound < least ? bound : least),
      USUAL_PAGE_SIZE,
    );
    this.notes.assume(
      `Lists have ${size} posts a page, ${size === USUAL_PAGE_SIZE ? "the default" : "the most that links to later pages allow"}.`,
    );
    return size === USUAL_PAGE_SIZE ? undefined : size;
  }
}

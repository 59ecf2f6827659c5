import { posix } from "node:path";
import type { Item } from "../../resolve/model/item.js";
import type { SiteModel } from "../../resolve/model/site.js";
import type { Plan } from "../../resolve/routes/plan.js";
import { CONTENT_FOLDER } from "../../sources/content/file-names.js";
import { slugify } from "../../sources/content/slugify.js";
import type { WikiMark } from "../../sources/content/wikilinks.js";
import { append, lazy, remember, unique } from "../../support/collections.js";
import type { Problems } from "../../support/diagnostics/diagnostic.js";
import { didYouMean, listOf, Suggester } from "../../support/diagnostics/suggest.js";
import { parentFolder } from "../../support/files/paths.js";
import { MOST_LINK_WARNINGS } from "../../support/limits.js";
import { encodePath } from "../../support/urls.js";

/** The target of a wiki link: a post, a term, or an attachment's name within `content/`. */
type Target = Item | string;

const normalizeName = (name: string): string => name.toLowerCase().replace(/`|\.(md|markdown)$/g, "");
const targetName = (target: Target): string =>
  typeof target === "string" ? target : (target.entry?.name ?? target.title);

/** Every way to shorten a path from the left: `a/b/c` gives `a/b/c`, `b/c` and `c`. */
function suffixesOf(name: string): string[] {
  return name.split("/").map((_, index, steps) => steps.slice(index).join("/"));
}

/**
 * Resolves `[[wiki links]]`. Unpublished posts are indexed too, so that a link to a draft never leads to another post
 * with the same name.
 */
export class WikiTargets {
  readonly #suggester = new Suggester();
  readonly #titles = lazy(() => this.plan.site.posts.map(({ title }) => title));
  readonly #indexes = new Map<SiteModel, Map<string, Target[]>[]>();
  // Thousands of posts may share a name and each link to it, so the work on a list of namesakes is done once.
  readonly #byFile = new Map<readonly Target[], Map<string, Target>>();
  readonly #translated = new Map<SiteModel, Map<readonly Target[], readonly Target[]>>();
  readonly #listings = new Map<readonly Target[], string>();

  constructor(
    private readonly plan: Plan,
    private readonly problems: Problems,
  ) {}

  /** Builds the lookup tables in order of priority: file names, titles, slugs and aliases, and then terms. */
  #indexesOf(site: SiteModel): Map<string, Target[]>[] {
    const { attachments } = this.plan;
    const indexes = [0, 1, 2, 3].map(() => new Map<string, Target[]>());
    const addNames = (rank: number, names: readonly string[], target: Target): void => {
      for (const name of new Set(names.map((each) => normalizeName(each.normalize("NFC")))))
        append(indexes[rank] as Map<string, Target[]>, name, target);
    };
    for (const item of [
      ...site.finder.posts.filter(({ status, isVisible }) => isVisible || status !== "trash"),
      ...site.intros.values(),
    ]) {
      const { name, folder, aliases, otherNames = [] } = item.entry;
      addNames(0, [name, folder].flatMap(suffixesOf), item);
      addNames(1, [item.title], item);
      addNames(2, [item.slug, ...otherNames, ...aliases.map((alias) => alias.slice(1, -1))], item);
    }
    for (const name of attachments.byName.keys()) addNames(0, suffixesOf(name), name);
    for (const term of site.terms)
      addNames(
        3,
        [term.name, term.slug, ...(term.entry?.otherNames ?? []), ...suffixesOf(term.entry?.name ?? "")],
        term,
      );
    return indexes;
  }

  /**
   * Returns the targets that a name may mean. Among several, one in the linking file's folder wins, and then one at the
   * top of `content/`.
   */
  find(name: string, from: Item, site = from.site): readonly Target[] {
    for (const edition of unique([site, ...site.editions])) {
      const found = this.#findIn(edition, name, from);
      if (found.length > 0) return site.hasLanguages ? this.#inLanguageOf(site, found) : found;
    }
    return [];
  }

  /** The one file anywhere in `content/` whose path ends in `path`: `Files/moon.svg` for `moon.svg`. */
  fileEndingIn(path: string, from: Item): string | undefined {
    const [target, rival] = this.#findIn(from.site, path, from);
    const name = target === undefined || rival ? "" : targetName(target);
    return `/${name}`.toLowerCase().endsWith(`/${path.toLowerCase()}`) ? name : undefined;
  }

  #inLanguageOf(site: SiteModel, found: readonly Target[]): readonly Target[] {
    const translate = (): Target[] =>
      found.map((target) => (typeof target === "string" ? target : site.translations.itemIn(site, target)));
    if (found.length === 1) return translate();
    return remember(
      remember(this.#translated, site, () => new Map()),
      found,
      translate,
    );
  }

  #findIn(site: SiteModel, name: string, from: Item): readonly Target[] {
    const folder = parentFolder(from.entry?.name ?? "");
    const key = normalizeName(name.startsWith(".") ? posix.join(folder, name) : name.replace(/^\//, ""));
    const lookUp = (wanted: string): Target[] | undefined =>
      remember(this.#indexes, site, () => this.#indexesOf(site))
        .find((index) => index.has(wanted))
        ?.get(wanted);
    const found = lookUp(key) ?? lookUp(slugify(key) || key) ?? [];
    if (found.length < 2) return found;
    const byFile = remember(
      this.#byFile,
      found,
      () => new Map(found.toReversed().map((target) => [normalizeName(targetName(target)), target])),
    );
    const nearest = byFile.get(normalizeName(posix.join(folder, key))) ?? byFile.get(key);
    return nearest ? [nearest] : found;
  }

  /** Whether a name would lead to a post or a term, had that not been withdrawn. */
  #isWithdrawn(name: string, from: Item): boolean {
    const { withdrawn } = this.plan;
    const whole = withdrawn.wholePlan()?.site.inLanguage(from.site.config.language);
    const found = whole ? this.find(name, from, whole) : [];
    return found.some((target) => typeof target === "object" && withdrawn.hasItem(target));
  }

  /**
   * Makes the function that gives the href for each wiki link in one text. For a link that is dead, ambiguous or
   * unpublished, that function warns and returns undefined.
   */
  resolverFor(from: Item): (mark: WikiMark) => string | undefined {
    const warned = new Set<string>();
    return (mark) => {
      if (mark.target === "") return "";
      const found = this.find(mark.target, from);
      const [target, rival] = found;
      if (typeof target === "string" && !rival) return encodePath(`/${CONTENT_FOLDER}/${target}`);
      if (typeof target === "object" && target.path && !rival) return encodePath(target.path);
      if (warned.size < MOST_LINK_WARNINGS && !warned.has(mark.source)) {
        warned.add(mark.source);
        this.#warn(mark, found, from);
      }
      return undefined;
    };
  }

  #warn({ target: name, source: written }: WikiMark, found: readonly Target[], from: Item): undefined {
    const [target, rival] = found;
    const isWithdrawn = !rival && this.#isWithdrawn(name, from);
    const warn = (code: string, fault: string, hint: string): undefined => {
      this.problems.warn({
        ...(isWithdrawn && { isWithdrawal: true }),
        code,
        ...from.entry?.source.placeOfText(written),
        message: `The link ${written} ${fault}.`,
        hint,
      });
    };
    if (rival)
      return warn(
        "dead-link",
        `may mean ${remember(this.#listings, found, () => listOf(found.map(targetName), "or"))}`,
        `Write its folder too: [[${targetName(target as Target)}]]`,
      );
    if (target || isWithdrawn)
      return warn(
        "unpublished-link",
        "is left out, because that has no published page",
        "Publish it, or remove the link.",
      );
    const meant = this.#suggester.closest(name, this.#titles());
    return warn(
      "dead-link",
      "leads nowhere",
      didYouMean(meant) ??
        "Write a post's title, slug or file name. For the brackets themselves, write \\[[.",
    );
  }
}

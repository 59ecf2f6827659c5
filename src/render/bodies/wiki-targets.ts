import { posix } from "node:path";
import type { Item } from "../../resolve/model/item.js";
import type { SiteModel } from "../../resolve/model/site.js";
import type { Plan } from "../../resolve/routes/plan.js";
import { CONTENT_FOLDER } from "../../sources/content/file-names.js";
import { slugify } from "../../sources/content/slugify.js";
import { append, lazy, remember, unique } from "../../support/collections.js";
import type { Problems } from "../../support/diagnostics/diagnostic.js";
import { didYouMean, listOf, Suggester } from "../../support/diagnostics/suggest.js";
import { parentFolder } from "../../support/files/paths.js";
import { encodePath } from "../../support/urls.js";
import type { WikiMark } from "../markdown/extensions/wikilinks.js";

/** A post or a term, or an attachment by its name within `content/`. */
type Target = Item | string;

const fold = (name: string): string => name.toLowerCase().replace(/\.(md|markdown)$/, "");
const nameOf = (target: Target): string =>
  typeof target === "string" ? target : (target.entry?.name ?? target.title);

/** `a/b/c`, `b/c` and `c`. */
function endsOf(name: string): string[] {
  return name.split("/").map((_, index, steps) => steps.slice(index).join("/"));
}

/** Finds what `[[wiki links]]` name. Unpublished posts count, so that a link to one never leads to its namesake. */
export class WikiTargets {
  readonly #suggester = new Suggester();
  readonly #titles = lazy(() => this.plan.site.posts.map(({ title }) => title));
  readonly #indexes = new Map<SiteModel, Map<string, Target[]>[]>();

  constructor(
    private readonly plan: Plan,
    private readonly problems: Problems,
  ) {}

  /** Surest first: by file, by title, by slug or alias, and then terms. */
  #indexesOf(site: SiteModel): Map<string, Target[]>[] {
    const { attachments } = this.plan;
    const indexes = [0, 1, 2, 3].map(() => new Map<string, Target[]>());
    const note = (rank: number, names: readonly string[], target: Target): void => {
      for (const name of new Set(names.map(fold)))
        append(indexes[rank] as Map<string, Target[]>, name, target);
    };
    for (const item of [
      ...site.finder.posts.filter(({ status }) => status !== "trash"),
      ...site.intros.values(),
    ]) {
      const { name, folder, aliases } = item.entry;
      note(0, [name, folder].flatMap(endsOf), item);
      note(1, [item.title], item);
      note(2, [item.slug, ...aliases.map((alias) => alias.slice(1, -1))], item);
    }
    for (const name of attachments.byName.keys()) note(0, endsOf(name), name);
    for (const term of site.terms) note(3, [term.name, term.slug, ...endsOf(term.entry?.name ?? "")], term);
    return indexes;
  }

  /** All that a name may mean. Of several, one in the linking file's own folder wins, and then one at the top. */
  find(name: string, from: Item): readonly Target[] {
    const { site } = from;
    for (const edition of unique([site, ...site.editions])) {
      const found = this.#findIn(edition, name, from);
      if (found.length > 0)
        return found.map((target) =>
          typeof target === "string" || !site.hasLanguages ? target : site.translations.itemIn(site, target),
        );
    }
    return [];
  }

  #findIn(site: SiteModel, name: string, from: Item): readonly Target[] {
    const folder = parentFolder(from.entry?.name ?? "");
    const key = fold(name.startsWith(".") ? posix.join(folder, name) : name.replace(/^\//, ""));
    const lookUp = (wanted: string): Target[] | undefined =>
      remember(this.#indexes, site, () => this.#indexesOf(site))
        .find((index) => index.has(wanted))
        ?.get(wanted);
    const found = lookUp(key) ?? lookUp(slugify(key) || key) ?? [];
    if (found.length < 2) return found;
    const isAt = (path: string) => (target: Target) => fold(nameOf(target)) === fold(path);
    const nearest = found.find(isAt(posix.join(folder, key))) ?? found.find(isAt(key));
    return nearest ? [nearest] : found;
  }

  /** The link for a mark in an item's text, with a warning where there can be none. */
  hrefOf({ target: name, source: written }: WikiMark, from: Item): string | undefined {
    if (name === "") return "";
    const found = this.find(name, from);
    const [target, rival] = found;
    if (typeof target === "string" && !rival) return encodePath(`/${CONTENT_FOLDER}/${target}`);
    if (typeof target === "object" && target.path && !rival) return encodePath(target.path);

    const warn = (code: string, fault: string, hint: string): undefined => {
      this.problems.warn({
        code,
        ...from.entry?.source.placeOfText(written),
        message: `The link ${written} ${fault}.`,
        hint,
      });
    };
    if (rival)
      return warn(
        "dead-link",
        `may mean ${listOf(found.map(nameOf), "or")}`,
        `Write its folder too: [[${nameOf(target as Target)}]]`,
      );
    if (target)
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

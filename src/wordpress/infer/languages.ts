import { commonest, groupBy, isRecord, toList, unique } from "../../support/collections.js";
import { foldTag, isLanguage, ownNameOf } from "../../support/language-tags.js";
import { INTERNAL_TYPES } from "../internal-names.js";
import type { NewLanguage } from "../new-content.js";
import type { Notes } from "../notes.js";
import { unserialize } from "../php.js";
import { metaValue, type Survey } from "../survey.js";
import { plainText, type WxrItem } from "../wxr.js";

const PREFIX = /^\/(?:language\/)?([^/]+)\//;

const termSlug = ({ terms }: WxrItem, wanted: string): string | undefined =>
  terms.find(({ taxonomy }) => taxonomy === wanted)?.slug;

function looksLikeLanguage(slug: string): boolean {
  return /^[a-z]{2}(-[a-z]{2,4})?$/.test(slug) && isLanguage(slug) && ownNameOf(slug) !== undefined;
}

/**
 * Whether a locale's region says more than its language does. `zh-TW` has another script than `zh`, and `en-GB` other
 * dates than `en`, while `de-DE` is what `de` means. Portuguese has no region that readers would assume.
 */
function regionMatters(locale: string): boolean {
  const { language, region } = new Intl.Locale(locale);
  return (
    region !== undefined && (language === "pt" || region !== new Intl.Locale(language).maximize().region)
  );
}

/**
 * Finds each item's language and translations: from Polylang's terms, from WPML's meta, or else from URLs.
 */
export class Languages {
  /** All languages, with the default language first. */
  readonly all: readonly [NewLanguage, ...NewLanguage[]];
  readonly isPolylang: boolean;
  readonly #slugs = new Map<WxrItem, string>();
  /**
   * The Polylang translation group and language of each post and term, by keys such as `post 10` or `term 4`.
   */
  readonly #groups = new Map<string, { group: string | undefined; slug: string }>();

  constructor(
    private readonly survey: Survey,
    notes: Notes,
    /** The language tags of the site that is being updated. */
    private readonly declaredCodes: readonly string[] = [],
  ) {
    const items = [...survey.items.values()].filter(({ type }) => !INTERNAL_TYPES.test(type));
    this.#readGroups("post");
    this.#readGroups("term");
    const declared = [...(survey.terms.get("language")?.values() ?? [])];
    this.isPolylang =
      declared.some(({ slug }) => this.#localeOf(slug)) ||
      (declared.length > 0 && survey.terms.has("post_translations")) ||
      items.some(
        (item) => this.#prefixOf(item) !== undefined && this.#prefixOf(item) === termSlug(item, "language"),
      );
    const inLinks = this.isPolylang ? new Set<string>() : this.#languagesInLinks(items);
    for (const item of items) {
      const inLink = [this.#prefixOf(item), this.#queryOf(item)].find((slug) => inLinks.has(slug ?? ""));
      const slug = this.isPolylang
        ? termSlug(item, "language")
        : (metaValue(item, "_wpml_import_language_code") ?? inLink);
      if (slug && isLanguage(this.#codeOf(slug))) this.#slugs.set(item, slug);
    }
    this.all = this.#languagesOf(items);
    if (inLinks.size > 0)
      notes.assume(
        `The links show the languages ${this.all.map(({ code }) => code).join(", ")}. The first is the default one.`,
      );
  }

  /** Whether the config needs `languages`: there are several, or the only one has a URL prefix. */
  get areSeveral(): boolean {
    return this.all.length > 1 || this.all[0].root !== "/";
  }

  ofPost(item: WxrItem): NewLanguage {
    return this.#named(this.#slugs.get(item)) ?? this.all[0];
  }

  /** A term's language. Undefined if Polylang does not record one. */
  ofTerm(id: string | undefined): NewLanguage | undefined {
    return this.#named(this.#groups.get(`term ${id}`)?.slug);
  }

  /** An id that a post shares with all of its translations. */
  groupOfPost(item: WxrItem): string | undefined {
    const group = this.#groups.get(`post ${item.id}`)?.group;
    return group ?? termSlug(item, "post_translations") ?? metaValue(item, "_wpml_import_translation_group");
  }

  groupOfTerm(id: string | undefined): string | undefined {
    return this.#groups.get(`term ${id}`)?.group;
  }

  /** Polylang's translation of a site-wide string, such as the site's title. Undefined if it has none. */
  translate(text: string | undefined, { slug }: NewLanguage): string | undefined {
    const meta = this.survey.terms.get("language")?.get(slug)?.meta ?? [];
    const pairs = unserialize(meta.find(([key]) => key === "_pll_strings_translations")?.[1] ?? "");
    const pair = toList(pairs)
      .map(toList)
      .find(([source]) => plainText(String(source)) === text);
    const translated = plainText(String(pair?.[1] ?? ""));
    return translated !== "" && translated !== text ? translated : undefined;
  }

  #named(slug: string | undefined): NewLanguage | undefined {
    return this.all.find((language) => language.slug === slug);
  }

  /**
   * Polylang leaves a term's first group behind when the term joins another, and that group may even name the wrong
   * language. So the largest group that lists a member wins, and a group of one links nothing.
   */
  #readGroups(kind: "post" | "term"): void {
    const groups = [...(this.survey.terms.get(`${kind}_translations`)?.values() ?? [])].map((term) => {
      const listed = unserialize(term.description ?? "");
      const members = Object.entries(isRecord(listed) ? listed : {}).filter(
        ([, id]) => typeof id !== "object" && Number(id) > 0,
      );
      return { group: members.length > 1 ? term.slug : undefined, members };
    });
    for (const { group, members } of groups.sort((a, b) => a.members.length - b.members.length))
      for (const [slug, id] of members) this.#groups.set(`${kind} ${id}`, { group, slug });
  }

  #localeOf(slug: string): string | undefined {
    const settings = unserialize(this.survey.terms.get("language")?.get(slug)?.description ?? "");
    return isRecord(settings) && typeof settings.locale === "string" ? settings.locale : undefined;
  }

  /**
   * The language tag for a Polylang slug. An owner may choose any slug, such as `cn` or `english`, so the
   * locale is used if the two disagree, or if the slug lacks a region that matters. In an update, a language keeps the
   * tag that the site has for it, because that tag is in its files' names.
   */
  #codeOf(slug: string): string {
    const locale = this.#localeOf(slug)?.split("_").slice(0, 2).join("-");
    const isDeclared = (code: string): boolean =>
      this.declaredCodes.some((each) => foldTag(each) === foldTag(code));
    let code = slug;
    if (locale && foldTag(locale).split("-")[0] !== foldTag(slug).split("-")[0]) code = locale;
    else if (
      locale &&
      isLanguage(locale) &&
      !slug.includes("-") &&
      regionMatters(locale) &&
      !isDeclared(slug)
    )
      code = locale;
    return isLanguage(code) ? (Intl.getCanonicalLocales(code)[0] as string) : code;
  }

  #prefixOf({ link }: WxrItem): string | undefined {
    return PREFIX.exec(this.survey.site.pathOf(link) ?? "")?.[1];
  }

  #queryOf({ link }: WxrItem): string | undefined {
    return this.survey.site.ownUrl(link)?.searchParams.get("lang") ?? undefined;
  }

  /**
   * The language slugs that the items' URLs show, as `/fr/…` or `?lang=fr`. A prefix such as `/it/` does not
   * count if it is also an item's or a term's slug, or if it just starts the permalink of every post.
   */
  #languagesInLinks(items: readonly WxrItem[]): Set<string> {
    const { byType, terms } = this.survey;
    const core = items.filter(({ type }) => type === "post" || type === "page");
    const candidates = unique(core.map((item) => this.#prefixOf(item) ?? "")).filter(looksLikeLanguage);
    const isLanguagePrefix = (slug: string): boolean => {
      const under = core.filter((item) => this.#prefixOf(item) === slug);
      const isTaken =
        items.some((item) => item.slug === slug) || [...terms.values()].some((each) => each.has(slug));
      const isFront =
        under.every(({ type }) => type === "post") &&
        !byType.get("post")?.some((item) => item.status === "publish" && this.#prefixOf(item) !== slug);
      return !isTaken && !isFront;
    };
    const inQueries = core.map((item) => this.#queryOf(item) ?? "").filter(looksLikeLanguage);
    return new Set([...candidates.filter(isLanguagePrefix), ...inQueries]);
  }

  #languagesOf(items: readonly WxrItem[]): [NewLanguage, ...NewLanguage[]] {
    const { site, settings, terms } = this.survey;
    const written = plainText(settings.get("language") ?? "").replace("_", "-");
    const siteCode = isLanguage(written) ? written : "";
    const primary = (code: string): string | undefined => foldTag(code).split("-")[0];
    const found = [...groupBy(this.#slugs.keys(), (item) => this.#slugs.get(item) as string)]
      .sort(([, a], [, b]) => b.length - a.length)
      .map(([slug, own]): NewLanguage => {
        const paths = own.flatMap(({ link }) => site.pageOf(link) ?? []);
        const root = commonest(
          paths.map((path) => (PREFIX.exec(path)?.[1] === slug ? (PREFIX.exec(path)?.[0] as string) : "/")),
        );
        const code = this.#codeOf(slug);
        const name = terms.get("language")?.get(slug)?.name;
        const label = this.isPolylang && name !== ownNameOf(code) ? name : undefined;
        return { slug, code, root: root ?? `/${slug}/`, options: { label } };
      });
    const isUnmarked = (item: WxrItem): boolean =>
      /^(post|page)$/.test(item.type) && !this.#slugs.has(item) && site.pageOf(item.link) !== undefined;
    if (
      found.length === 0 ||
      (!this.isPolylang &&
        items.some(isUnmarked) &&
        !items.some((item) => metaValue(item, "_wpml_import_language_code")))
    ) {
      // The unmarked posts need a language. The export's `<language>` is that of the user who made the
      // export, so it is not used if it is one of the marked languages.
      const code = found.some((other) => primary(other.code) === primary(siteCode)) ? "" : siteCode;
      const fallback = found.some((other) => primary(other.code) === "en") ? "und" : "en";
      found.unshift({ slug: "", code: found.length === 0 ? code : code || fallback, root: "/", options: {} });
    }
    const atRoot = found.filter(({ root }) => root === "/");
    const likely = atRoot.length > 0 ? atRoot : found;
    const first =
      likely.find(({ slug, code }) => slug === "" || primary(code) === primary(siteCode)) ??
      (likely[0] as NewLanguage);
    const others = found.filter((language) => language !== first && language.code !== first.code);
    // A language that WordPress selected by query or by domain has no URL prefix yet, so it gets one.
    return [
      first,
      ...others.map((other) => (other.root === "/" ? { ...other, root: `/${foldTag(other.code)}/` } : other)),
    ];
  }
}

import { cutBadChains } from "../../resolve/model/cycles.js";
import { ancestorsOf } from "../../resolve/model/item.js";
import { slugOf } from "../../sources/content/slugify.js";
import { remember, unique } from "../../support/collections.js";
import { Problems } from "../../support/diagnostics/diagnostic.js";
import { Claims } from "../claims.js";
import { INTERNAL_TAXONOMIES, PRIVATE_TAXONOMIES } from "../internal-names.js";
import type { LiveSite } from "../live/findings.js";
import { hasPage, type NewLanguage, type NewPost, type NewTaxonomy, type NewTerm } from "../new-content.js";
import type { Notes } from "../notes.js";
import { primaryTermId } from "../plugins/seo.js";
import { SHOP_TAXONOMIES } from "../plugins/woocommerce.js";
import { holdsEmail } from "../privacy.js";
import { type Survey, slugOfTerm } from "../survey.js";
import type { WxrTerm } from "../wxr.js";
import type { Languages } from "./languages.js";
import { type Names, usableSlug } from "./names.js";
import { linkTranslationGroups } from "./translations.js";

interface InferContext {
  readonly survey: Survey;
  readonly names: Names;
  readonly live: LiveSite | undefined;
  readonly languages: Languages;
}

function newTaxonomy(
  name: string,
  oldName: string,
  oldTerms: Iterable<[key: string, term: WxrTerm]>,
  context: InferContext,
): NewTaxonomy {
  const { label, nests = name === "category" } = SHOP_TAXONOMIES.get(oldName) ?? {};
  const taxonomy: NewTaxonomy = {
    name,
    oldName,
    options: { label },
    terms: new Map(),
    base: "",
    nestsUrls: nests,
  };
  const slugs = new Claims();
  for (const [key, old] of oldTerms) {
    const slug = slugs.claimFirst((suffix) => `/${usableSlug(old.slug)}${suffix}/`).slice(1, -1);
    const language = context.languages.ofTerm(old.id) ?? context.languages.all[0];
    const servedPath = context.live?.termPaths.get(oldName)?.get(key);
    taxonomy.terms.set(key, { old, taxonomy, name: old.name || slug, slug, language, servedPath, count: 0 });
  }
  return taxonomy;
}

/**
 * Turns users into terms of the `author` taxonomy. A login that is an e-mail address must not be published,
 * so the display name or "Author 2" is used instead.
 */
function authorTaxonomy(posts: readonly NewPost[], context: InferContext): NewTaxonomy {
  const logins = unique(posts.map(({ item }) => item.creator)).filter(Boolean);
  const terms = logins.map((login, index): [string, WxrTerm] => {
    const name =
      [context.survey.authors.get(login)?.name, login].find((each) => each && !holdsEmail(each)) ??
      `Author ${index + 1}`;
    // An export lacks the slug of an author's archive (`user_nicename`), so take it from the live site.
    const served = context.live?.termPaths.get("author")?.get(login)?.split("/").at(-2);
    return [login, { taxonomy: "author", name, slug: served ?? slugOf(holdsEmail(login) ? name : login) }];
  });
  return newTaxonomy("author", "author", terms, context);
}

/**
 * Sets each term's language and links its translations. A term that posts of several languages use belongs to
 * the default language. A term without translations that one language uses belongs to that language.
 */
function linkLanguages(
  taxonomies: Iterable<NewTaxonomy>,
  posts: readonly NewPost[],
  languages: Languages,
): void {
  const usedIn = new Map<NewTerm, Set<NewLanguage>>();
  for (const { terms, language } of posts)
    for (const term of terms.flatMap((each) => [each, ...ancestorsOf(each)]))
      remember(usedIn, term, () => new Set()).add(language);
  for (const { terms } of taxonomies) {
    for (const term of terms.values()) {
      const [only, other] = usedIn.get(term) ?? [];
      if (other) term.language = languages.all[0];
      else if (only && !languages.groupOfTerm(term.old.id)) term.language = only;
    }
    linkTranslationGroups([...terms.values()], ({ old }) => languages.groupOfTerm(old.id), languages.all[0]);
  }
}

function linkTermParents(taxonomy: NewTaxonomy, notes: Notes): void {
  const terms = [...taxonomy.terms.values()];
  // A parent is normally a slug, but WXR 1.0 gives the parent's name, and some exporters give its id.
  const otherKeys = new Map(
    terms.flatMap((term) => [term.old.name, term.old.id].map((key) => [key, term] as const)),
  );
  for (const term of terms) {
    const { parent } = term.old;
    if (!parent || parent === "0") continue;
    term.parent = taxonomy.terms.get(parent) ?? otherKeys.get(parent);
    if (!term.parent)
      notes.change("Left without its parent, which is not in the export", `${taxonomy.name} ${term.slug}`);
  }
  cutBadChains(terms, () => ({}), new Problems());
  if (taxonomy.name !== "category" && (taxonomy.nestsUrls || terms.some(({ parent }) => parent)))
    taxonomy.options.hierarchical = true;
}

/** Registers a taxonomy for a post's type in the config, unless it applies by default. */
function registerForType(taxonomy: NewTaxonomy, { type }: NewPost): void {
  const { name, options } = taxonomy;
  const isBuiltIn = name === "category" || name === "tag";
  if (name === "author" || (isBuiltIn && type.name === "post")) return;
  if (isBuiltIn) type.options.taxonomies = unique([...(type.options.taxonomies ?? []), name]);
  else options.postTypes = unique([...(options.postTypes ?? []), type.name]);
}

/** Creates the taxonomies and their terms, and sets each post's `terms`. */
export function inferTaxonomies(
  posts: readonly NewPost[],
  context: InferContext,
  notes: Notes,
): NewTaxonomy[] {
  const { survey, names, live, languages } = context;
  const used = new Set(posts.flatMap(({ item }) => item.terms.map(({ taxonomy }) => taxonomy)));
  for (const { type, settings } of survey.acf.all)
    if (type === "taxonomy") used.add(String(settings.taxonomy));
  const byOldName = new Map<string, NewTaxonomy>();
  for (const oldName of unique(["category", "post_tag", ...survey.terms.keys()])) {
    const oldTerms = survey.terms.get(oldName) ?? [];
    const isBuiltIn = oldName === "category" || oldName === "post_tag";
    if (languages.isPolylang && /^language$|_translations$/.test(oldName)) continue;
    if (INTERNAL_TAXONOMIES.test(oldName) || !(isBuiltIn || used.has(oldName))) {
      if (oldName !== "nav_menu") notes.skip("Taxonomies that are internal, or that no post uses", oldName);
      continue;
    }
    const taxonomy = newTaxonomy(names.take(oldName, "taxonomy"), oldName, oldTerms, context);
    const served = live?.termPaths.get(oldName);
    if (served ? served.size === 0 : PRIVATE_TAXONOMIES.test(oldName)) taxonomy.options.public = false;
    linkTermParents(taxonomy, notes);
    byOldName.set(oldName, taxonomy);
  }
  const authors = authorTaxonomy(posts, context);
  const categories = byOldName.get("category") as NewTaxonomy;
  const uncategorized = (): NewTerm =>
    remember(categories.terms, "uncategorized", () => {
      const old = { taxonomy: "category", name: "Uncategorized", slug: "uncategorized" };
      return { ...old, old, taxonomy: categories, language: languages.all[0], count: 0 };
    });

  for (const post of posts) {
    const named = post.item.terms.flatMap(
      (term) => byOldName.get(term.taxonomy)?.terms.get(slugOfTerm(term)) ?? [],
    );
    // Sort by id: WordPress fills `%category%` with the term that has the lowest id, and Typecase with the
    // first. An SEO plugin's primary term overrides that.
    const isPrimary = ({ old }: NewTerm): boolean =>
      old.id !== undefined && old.id === primaryTermId(post.item.meta, old.taxonomy);
    const terms = unique(named).sort(
      (a, b) => Number(isPrimary(b)) - Number(isPrimary(a)) || Number(a.old.id) - Number(b.old.id) || 0,
    );
    if (post.type.name === "post" && !terms.some(({ taxonomy }) => taxonomy === categories))
      terms.push(uncategorized());
    post.terms = [...terms, authors.terms.get(post.item.creator) ?? []].flat();
    for (const { taxonomy } of post.terms) registerForType(taxonomy, post);
    if (!hasPage(post)) continue;
    const listing = post.terms.filter(({ taxonomy }) => taxonomy !== authors || post.type.name === "post");
    for (const term of unique(listing.flatMap((each) => [each, ...ancestorsOf(each)]))) term.count++;
  }
  if (languages.areSeveral) linkLanguages(byOldName.values(), posts, languages);
  authors.options.archiveTypes = ["post"];
  return [...byOldName.values(), authors];
}

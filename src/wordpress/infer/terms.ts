import { groupBy, remember, unique } from "../../collections.js";
import { fileStem } from "../../content/file-names.js";
import { slugOf, termSlugOf } from "../../content/slugify.js";
import { Problems } from "../../diagnostics/diagnostic.js";
import { cutBadChains } from "../../model/cycles.js";
import { ancestorsOf } from "../../model/item.js";
import { Claims, isLive, type NewPost, type NewTaxonomy, type NewTerm } from "../draft.js";
import { INTERNAL_TAXONOMIES, PRIVATE_TAXONOMIES } from "../known.js";
import type { Notes } from "../notes.js";
import { holdsEmail } from "../privacy.js";
import { type Survey, slugOfTerm } from "../survey.js";
import type { WxrTerm } from "../wxr.js";
import { type Names, usableSlug } from "./names.js";

function newTaxonomy(name: string, oldTerms: Iterable<[key: string, term: WxrTerm]>): NewTaxonomy {
  const taxonomy: NewTaxonomy = {
    name,
    options: {},
    terms: new Map(),
    base: "",
    nestsUrls: name === "category",
  };
  const slugs = new Claims();
  for (const [key, old] of oldTerms) {
    const slug = slugs.claimFirst((suffix) => `/${usableSlug(old.slug)}${suffix}/`).slice(1, -1);
    taxonomy.terms.set(key, { old, taxonomy, name: old.name || slug, slug, count: 0 });
  }
  return taxonomy;
}

/** Users become terms. A login that is an e-mail address gives way to the display name, or to a number. */
function authorTaxonomy(posts: readonly NewPost[], { authors }: Survey): NewTaxonomy {
  const logins = unique(posts.map(({ item }) => item.creator)).filter(Boolean);
  const terms = logins.map((login, index): [string, WxrTerm] => {
    const name =
      [authors.get(login)?.name, login].find((each) => each && !holdsEmail(each)) ?? `Author ${index + 1}`;
    return [login, { taxonomy: "author", name, slug: slugOf(holdsEmail(login) ? name : login) }];
  });
  return newTaxonomy("author", terms);
}

function linkParents(taxonomy: NewTaxonomy, notes: Notes): void {
  const terms = [...taxonomy.terms.values()];
  // WXR 1.0 names a category's parent by its name, and some exporters by its id.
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
  if (taxonomy.name !== "category" && terms.some(({ parent }) => parent))
    taxonomy.options.hierarchical = true;
}

function attach(taxonomy: NewTaxonomy, { type }: NewPost): void {
  const { name, options } = taxonomy;
  const isBuiltIn = name === "category" || name === "tag";
  if (name === "author" || (isBuiltIn && type.name === "post")) return;
  if (isBuiltIn) type.options.taxonomies = unique([...(type.options.taxonomies ?? []), name]);
  else options.postTypes = unique([...(options.postTypes ?? []), type.name]);
}

/** Makes the taxonomies, and files each post under its terms. */
export function inferTaxonomies(
  posts: readonly NewPost[],
  survey: Survey,
  names: Names,
  notes: Notes,
): NewTaxonomy[] {
  const used = new Set(posts.flatMap(({ item }) => item.terms.map(({ taxonomy }) => taxonomy)));
  const byOldName = new Map<string, NewTaxonomy>();
  for (const oldName of unique(["category", "post_tag", ...survey.terms.keys()])) {
    const oldTerms = survey.terms.get(oldName) ?? [];
    const isBuiltIn = oldName === "category" || oldName === "post_tag";
    if (INTERNAL_TAXONOMIES.test(oldName) || !(isBuiltIn || used.has(oldName))) {
      if (oldName !== "nav_menu") notes.skip("Taxonomies that are internal, or that no post uses", oldName);
      continue;
    }
    const taxonomy = newTaxonomy(names.take(oldName, "taxonomy"), oldTerms);
    if (PRIVATE_TAXONOMIES.test(oldName)) taxonomy.options.public = false;
    linkParents(taxonomy, notes);
    byOldName.set(oldName, taxonomy);
  }
  const authors = authorTaxonomy(posts, survey);
  const categories = byOldName.get("category") as NewTaxonomy;
  const uncategorized = (): NewTerm =>
    remember(categories.terms, "uncategorized", () => {
      const old = { taxonomy: "category", name: "Uncategorized", slug: "uncategorized" };
      return { ...old, old, taxonomy: categories, count: 0 };
    });

  for (const post of posts) {
    const named = post.item.terms.flatMap(
      (term) => byOldName.get(term.taxonomy)?.terms.get(slugOfTerm(term)) ?? [],
    );
    // WordPress fills %category% with the term that has the lowest id, and Typecase with the first.
    const terms = unique(named).sort((a, b) => Number(a.old.id) - Number(b.old.id) || 0);
    if (post.type.name === "post" && !terms.some(({ taxonomy }) => taxonomy === categories))
      terms.push(uncategorized());
    post.terms = [...terms, authors.terms.get(post.item.creator) ?? []].flat();
    for (const { taxonomy } of post.terms) attach(taxonomy, post);
    if (!isLive(post)) continue;
    const listing = post.terms.filter(({ taxonomy }) => taxonomy !== authors || post.type.name === "post");
    for (const term of unique(listing.flatMap((each) => [each, ...ancestorsOf(each)]))) term.count++;
  }
  authors.options.archiveTypes = ["post"];
  return [...byOldName.values(), authors];
}

/** A term gets a file where its name alone would not bring it back whole. */
export function nameTermFiles(taxonomies: readonly NewTaxonomy[], posts: readonly NewPost[]): void {
  const files = new Claims();
  for (const { file } of posts) files.claim(`/${file}`);
  const used = new Set(posts.flatMap(({ terms }) => terms));
  for (const taxonomy of taxonomies) {
    const terms = [...taxonomy.terms.values()];
    const parents = new Set(terms.map(({ parent }) => parent));
    const namesakes = groupBy(terms, ({ name }) => name.toLowerCase());
    for (const term of terms) {
      const { name, slug, old } = term;
      const isNameEnough =
        termSlugOf(name) === slug && !/[>,@]/.test(name) && namesakes.get(name.toLowerCase())?.length === 1;
      const hasMore =
        term.parent || parents.has(term) || term.permalink || old.description || old.meta?.length;
      if (isNameEnough && !hasMore && used.has(term)) continue;
      const stem = fileStem(slug);
      term.file = files.claimFirst((suffix) => `/terms/${taxonomy.name}/${stem}${suffix}.md`).slice(1);
    }
  }
}

import { fileStem } from "../../sources/content/file-names.js";
import { termSlugOf } from "../../sources/content/slugify.js";
import { groupBy } from "../../support/collections.js";
import { plural } from "../../support/english.js";
import { Claims } from "../claims.js";
import type { NewLanguage, NewPost, NewTaxonomy, NewTerm, Translatable } from "../new-content.js";
import type { ExistingSite } from "../update/existing-site.js";

/** Chooses the file name of each post and term. Translations share a name: `a.md` and `a.de.md`. */
export class FileNames {
  /**
   * The names in use, without language suffixes. Unrelated posts must not get `a.md` and `a.de.md`, which
   * Typecase would read as translations.
   */
  readonly #claims = new Claims();
  readonly #baseNames = new Map<unknown, string>();

  constructor(
    private readonly languages: readonly NewLanguage[],
    private readonly existing: ExistingSite | undefined,
  ) {
    for (const name of existing?.names ?? []) this.#claims.claim(`/${this.#withoutLanguageSuffix(name)}`);
  }

  namePosts(posts: readonly NewPost[]): void {
    // In an update, an existing file keeps its name, and new translations are named after it.
    const existingFiles = new Map(posts.map((post) => [post, this.existing?.fileOfPost(post)]));
    for (const [post, file] of existingFiles)
      if (file) this.#baseNames.set(post.translations ?? post, this.#withoutLanguageSuffix(file));
    for (const post of posts.toSorted(
      (a, b) => Number(a.language !== this.languages[0]) - Number(b.language !== this.languages[0]),
    )) {
      const intro =
        post.introducesArchive &&
        this.#withLanguageSuffix(`${plural(post.introducesArchive.name)}/index.md`, post.language);
      post.file =
        existingFiles.get(post) ??
        intro ??
        this.#name(post, `${plural(post.type.name)}/${fileStem(post.slug)}`);
    }
  }

  /**
   * Gives a term a file only if its name in posts' front matter is not enough, as with a parent or a
   * description.
   */
  nameTerms(taxonomies: readonly NewTaxonomy[], posts: readonly NewPost[]): void {
    const used = new Set(posts.flatMap(({ terms }) => terms));
    for (const taxonomy of taxonomies) {
      const terms = [...taxonomy.terms.values()];
      const parents = new Set(terms.map(({ parent }) => parent));
      const byName = groupBy(terms, ({ name }) => name.toLowerCase());
      const isNameEnough = (term: NewTerm): boolean => {
        const { name, slug, old, translations = [] } = term;
        const isPlain =
          termSlugOf(name) === slug && !/[>,@]/.test(name) && byName.get(name.toLowerCase())?.length === 1;
        const hasMore =
          term.parent ||
          parents.has(term) ||
          term.permalink ||
          old.description ||
          old.meta?.length ||
          translations.length > 1;
        return isPlain && !hasMore && used.has(term);
      };
      for (const term of terms) {
        const existingFile = this.existing?.fileOfTerm(term);
        if (existingFile)
          this.#baseNames.set(term.translations ?? term, this.#withoutLanguageSuffix(existingFile));
        const stem = `terms/${taxonomy.name}/${fileStem((term.original ?? term).slug)}`;
        term.file = existingFile ?? (isNameEnough(term) ? undefined : this.#name(term, stem));
      }
    }
  }

  #name<T>(item: Translatable<T>, stem: string): string {
    const group = item.translations ?? item;
    const plain =
      this.#baseNames.get(group) ?? this.#claims.claimFirst((suffix) => `/${stem}${suffix}.md`).slice(1);
    this.#baseNames.set(group, plain);
    return this.#withLanguageSuffix(plain, item.language);
  }

  #withLanguageSuffix(plain: string, language: NewLanguage): string {
    return language === this.languages[0] ? plain : plain.replace(/\.\w+$/, `.${language.code}.md`);
  }

  #withoutLanguageSuffix(name: string): string {
    const language = this.languages.find(({ code }) =>
      name.toLowerCase().endsWith(`.${code.toLowerCase()}.md`),
    );
    return language ? `${name.slice(0, -`.${language.code}.md`.length)}.md` : name;
  }
}

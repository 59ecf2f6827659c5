import { Markup } from "../../schema/values/source.js";
import type { TermEntry } from "../../sources/content/entry.js";
import { parseFileName } from "../../sources/content/file-names.js";
import { LanguageMarks } from "../../sources/content/languages/marks.js";
import { remember } from "../../support/collections.js";
import type { TermNode } from "./term.js";
import { type TermMention, Vocabulary } from "./vocabulary.js";

/**
 * A taxonomy's terms in a non-default language. A default-language term is copied in when this language's content
 * first names it.
 */
export class TranslatedVocabulary extends Vocabulary {
  /** Maps each default-language term to its counterpart in this language. */
  readonly #byOriginal = new Map<TermNode, TermNode>();
  /** True during `find`, so that a lookup from a query or a menu never creates a term. */
  #isReadOnly = false;

  get #originals(): Vocabulary {
    return this.site.editions[0]?.vocabularies.get(this.taxonomy.name) as Vocabulary;
  }

  override find(text: string): readonly TermNode[] {
    this.#isReadOnly = true;
    try {
      return super.find(text);
    } finally {
      this.#isReadOnly = false;
    }
  }

  override inFile(name: string): TermNode | undefined {
    const marks = new LanguageMarks(this.site.config);
    const { plainName } = marks.ofPath(name);
    const isMeant = ({ entry }: TermNode): boolean => entry?.translation?.plainName === plainName;
    const original = this.#originals.terms.find(isMeant);
    return super.inFile(name) ?? (original ? this.#findOrCopy(original) : this.terms.find(isMeant));
  }

  protected override createFromFiles(entries: readonly TermEntry[]): TermNode[] {
    const described = super.createFromFiles(entries);
    // Match terms whose original has a file first, because that link is certain and a match by name is a guess.
    const hasFile = ({ entry }: TermNode): number => Number(entry?.translation?.original !== undefined);
    for (const term of described.toSorted((a, b) => hasFile(b) - hasFile(a))) {
      const original = this.#originalOf(term.entry as TermEntry);
      if (!original || this.#byOriginal.has(original)) continue;
      term.original = original;
      this.#byOriginal.set(original, term);
    }
    for (const term of described) {
      const { entry, original } = term;
      const inheritsParent = entry?.translation?.original
        ? entry.translation.inheritsParent
        : entry?.parent === undefined;
      if (inheritsParent && original?.parent) term.parent = this.#findOrCopy(original.parent);
    }
    return described;
  }

  protected override termFor(steps: readonly string[], mention: TermMention): TermNode {
    const originals =
      mention.isInDefaultLanguage || steps.length > 1 ? this.#originals.find(mention.name) : [];
    const original = originals.find(({ parent }) => !parent) ?? originals[0];
    return original ? this.#findOrCopy(original) : super.termFor(steps, mention);
  }

  protected override lookUp(text: string): readonly TermNode[] {
    const own = super.lookUp(text);
    if (own.length > 0) return own;
    const originals = this.#originals.find(text);
    return originals.flatMap((term) =>
      this.#isReadOnly ? (this.#byOriginal.get(term) ?? []) : this.#findOrCopy(term),
    );
  }

  /**
   * The default-language term that a term file translates. The original needs no file: `fiction.de.md` translates
   * the term that posts call "Fiction".
   */
  #originalOf({ translation, slug, name }: TermEntry): TermNode | undefined {
    if (translation?.original) return this.#originals.inFile(translation.original.name);
    const matches = [parseFileName(translation?.plainName ?? name).stem, slug].map((text) =>
      this.#originals.find(text),
    );
    return matches.find(({ length }) => length === 1)?.[0];
  }

  /**
   * This language's counterpart of a default-language term. An untranslated term is copied with its name and text,
   * so that it gets an archive in this language.
   */
  #findOrCopy(original: TermNode): TermNode {
    return remember(this.#byOriginal, original, () => {
      const { entry: written, name, slug, parent } = original;
      const entry = written && {
        ...written,
        taxonomy: this.taxonomy,
        body: new Markup(written.source, written.body.text, written.body.format),
        permalink: undefined,
        guid: undefined,
        seo: written.seo && { ...written.seo, canonical: undefined },
        aliases: [],
      };
      const term = this.create(name, slug, entry);
      term.original = original;
      term.parent = parent && this.#findOrCopy(parent);
      return term;
    });
  }
}

import { referencedFile } from "../../resolve/model/post-finder.js";
import type { SiteModel } from "../../resolve/model/site.js";
import { TermNode } from "../../resolve/model/term.js";
import type { Taxonomy } from "../../sources/config/config.js";
import type { TermEntry } from "../../sources/content/entry.js";
import { isSourceName } from "../../sources/content/file-names.js";
import { termSlugOf } from "../../sources/content/slugify.js";
import { fail } from "../../support/diagnostics/diagnostic.js";
import type { Change } from "../plan.js";
import type { SiteIndex } from "../site-index.js";
import { mainTermOf, meaningOf } from "./meaning.js";
import { PlannedTerm, type Wording } from "./planned-term.js";

export const isSameName = (a: string, b: string): boolean => a.toLowerCase() === b.toLowerCase();

/**
 * The tree of terms that a change means to leave. It is worked out from the site before the change, because loading the
 * changed files cannot tell: a post that still says `Town > Harbour` would bring a renamed Town back.
 */
export class TermPlan {
  readonly #all: PlannedTerm[] = [];
  readonly #byNode = new Map<TermNode, PlannedTerm>();

  /** `edited` is the site with only the author's own edits. */
  constructor(
    readonly before: SiteIndex,
    readonly edited: SiteIndex,
    readonly change: Change,
  ) {
    this.#copyTerms();
    const edits = [...this.#followFiles(), ...this.#addFiles()];
    // Parents come last, because a file may name a term by the title that it gets in this same change.
    for (const [term, wording] of edits) this.#readParent(term, wording);
  }

  /** The terms that remain after the change. */
  get terms(): PlannedTerm[] {
    return this.#all.filter(({ removal }) => !removal);
  }

  of(node: TermNode | undefined): PlannedTerm | undefined {
    return node && this.#byNode.get(mainTermOf(node));
  }

  /** The term that a name meant before the change. The steps of a path that the site lacks become new terms. */
  named(site: SiteModel, taxonomy: Taxonomy, written: string): PlannedTerm | undefined {
    const { language } = site.config;
    const { term, rest, matches } = meaningOf(
      this.before.plan.site.inLanguage(language),
      taxonomy.name,
      written,
    );
    if (!term && (matches > 0 || rest.length === 1)) return undefined;
    return rest.reduce((parent, name) => this.#child(parent, name, taxonomy, language), this.of(term));
  }

  /** The term that a term file's `parent` meant before the change. */
  parentNamedBy(entry: TermEntry): PlannedTerm | undefined {
    const { parent, taxonomy, name } = entry;
    if (parent === undefined || !taxonomy.hierarchical) return undefined;
    const site = this.before.siteOf(entry);
    if (isSourceName(parent)) {
      const [formerName = name] = [...(this.change.renames ?? [])].find(([, now]) => now === name) ?? [];
      const node = this.before.items().get(referencedFile(parent, formerName));
      return node instanceof TermNode ? this.of(node) : undefined;
    }
    return (
      this.named(site, taxonomy, parent) ??
      this.#childrenOf(undefined, taxonomy).find(
        ({ main }) => isSameName(main.name, parent) || main.slug === parent,
      )
    );
  }

  /** Takes out the deleted and merged terms. Call it once every name is looked up, so that new children move too. */
  applyRemovals(): void {
    const { merges = new Map<TermNode, TermNode>(), deletedTerms = [] } = this.change;
    for (const node of [...merges.keys(), ...deletedTerms]) {
      const removed = this.of(node) as PlannedTerm;
      const heir = this.of(merges.get(node));
      removed.removal = { heir };
      for (const term of this.#all) {
        const places = [...term.wordings.values()].flatMap(({ ownParent }) => ownParent ?? []);
        for (const place of places) if (place.term === removed) place.term = heir ?? removed.parent;
        if (term.parent !== removed) continue;
        term.parent = heir ?? removed.parent;
        term.isChanged = true;
      }
    }
  }

  #add(taxonomy: Taxonomy, wording: Wording, before?: TermNode): PlannedTerm {
    const term = new PlannedTerm(taxonomy, wording, before);
    term.isChanged = !before;
    this.#all.push(term);
    return term;
  }

  #childrenOf(parent: PlannedTerm | undefined, { name }: Taxonomy): PlannedTerm[] {
    return this.#all.filter((term) => term.parent === parent && term.taxonomy.name === name);
  }

  #child(parent: PlannedTerm | undefined, name: string, taxonomy: Taxonomy, language: string): PlannedTerm {
    const known = this.#childrenOf(parent, taxonomy).find((term) => isSameName(term.in(language).name, name));
    if (known) return known;
    const term = this.#add(taxonomy, { language, name, slug: termSlugOf(name) });
    return Object.assign(term, { parent, isDormant: true });
  }

  #copyTerms(): void {
    const own = this.before.terms.filter((node) => !node.original || (node.entry && !node.isBorrowed));
    for (const node of own) {
      const { name, slug, entry, site, original } = node;
      const wording = { language: site.config.language, name, slug, entry, file: entry?.name };
      if (original) this.of(original)?.wordings.set(wording.language, wording);
      else this.#byNode.set(node, this.#add(node.definition, wording, node));
    }
    for (const node of own) {
      const [term, parent] = [this.of(node) as PlannedTerm, this.of(node.parent)];
      if (!node.original) term.parent = parent;
      else if (parent !== term.parent) term.in(node.site.config.language).ownParent = { term: parent };
    }
  }

  /** Takes over what the known terms' files say now. Returns the files whose `parent` was edited. */
  *#followFiles(): Generator<[PlannedTerm, Wording]> {
    for (const term of this.#all) {
      for (const wording of term.wordings.values()) {
        const former = wording.entry;
        if (!former) continue;
        const node = this.edited.items().get(this.change.renames?.get(former.name) ?? former.name);
        if (!(node instanceof TermNode && node.entry && node.taxonomy === term.taxonomy.name)) {
          this.#dropFile(term, wording);
          continue;
        }
        this.#useFile(term, wording, node.entry);
        const inherits = [former, node.entry].map(({ translation }) => translation?.inheritsParent);
        if (former.parent !== node.entry.parent || inherits[0] !== inherits[1]) yield [term, wording];
      }
    }
  }

  #useFile(term: PlannedTerm, wording: Wording, entry: TermEntry): void {
    const status = wording.entry?.status ?? "publish";
    term.isChanged ||= wording.name !== entry.title || wording.slug !== entry.slug || status !== entry.status;
    Object.assign(wording, { name: entry.title, slug: entry.slug, file: entry.name, entry });
  }

  #dropFile(term: PlannedTerm, wording: Wording): void {
    term.isChanged = true;
    if (wording !== term.main) {
      term.wordings.delete(wording.language);
      return;
    }
    term.losesFile = true;
    Object.assign(wording, { slug: termSlugOf(wording.name), file: undefined, entry: undefined });
  }

  /** Adds the term files that are new, or back from the trash. Returns those whose `parent` is to be read. */
  *#addFiles(): Generator<[PlannedTerm, Wording]> {
    const known = new Set(
      this.#all.flatMap(({ wordings }) => [...wordings.values()].map(({ file }) => file)),
    );
    for (const node of this.edited.terms) {
      const { entry, site } = node;
      if (!entry || node.isBorrowed || known.has(entry.name)) continue;
      const { language } = site.config;
      const fresh = { language, name: entry.title, slug: entry.slug };
      const term = this.#describedBy(entry) ?? this.#add(node.definition, fresh);
      const wording = term.wordings.get(language) ?? { ...term.main, language };
      term.wordings.set(language, wording);
      if (site.isDefault) term.main = wording;
      this.#useFile(term, wording, entry);
      const isRestored = this.before.files().has(entry.name);
      if (!isRestored || entry.parent !== undefined) yield [term, wording];
    }
  }

  /** The known term that a file is for: as its first file, as a translation, or after a time in the trash. */
  #describedBy(entry: TermEntry): PlannedTerm | undefined {
    const [node] = [...(this.change.newTermFiles ?? [])].find(([, file]) => file === entry.name) ?? [];
    if (node) return this.of(node);
    const key = entry.translation?.key;
    const translated = this.#all.find(({ wordings }) =>
      [...wordings.values()].some((each) => key !== undefined && each.entry?.translation?.key === key),
    );
    if (translated || !this.before.files().has(entry.name)) return translated;
    const namesakes = this.#all.filter(
      ({ taxonomy, main }) =>
        taxonomy.name === entry.taxonomy.name &&
        main.file === undefined &&
        (isSameName(main.name, entry.title) || main.slug === entry.slug),
    );
    const parent = this.parentNamedBy(entry);
    return namesakes.find((term) => term.parent === parent) ?? (parent ? undefined : namesakes[0]);
  }

  #readParent(term: PlannedTerm, wording: Wording): void {
    const entry = wording.entry as TermEntry;
    const parent = this.parentNamedBy(entry);
    if (parent?.lineIn(wording.language).includes(term)) {
      const message = `“${wording.name}” cannot lie under itself or one of its own children.`;
      fail({
        code: "term-parent",
        ...entry.source.placeOfKey("parent"),
        message,
        hint: "Choose another parent.",
      });
    }
    term.isChanged ||= parent !== term.parentIn(wording.language);
    const inherits = entry.translation?.original
      ? entry.translation.inheritsParent
      : entry.parent === undefined;
    if (wording === term.main) term.parent = parent;
    else wording.ownParent = inherits || parent === term.parent ? undefined : { term: parent };
  }
}

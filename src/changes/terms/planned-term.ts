import type { TermNode } from "../../resolve/model/term.js";
import type { Taxonomy } from "../../sources/config/config.js";
import type { TermEntry } from "../../sources/content/entry.js";
import type { SiteIndex } from "../site-index.js";
import { termKey } from "./meaning.js";

/** A term in one language. */
export interface Wording {
  readonly language: string;
  name: string;
  slug: string;
  /** The term's file after the change, if the site with drafts uses one. */
  file?: string;
  /** What that file says in the author's own plan. Undefined for a file that is added as a repair. */
  entry?: TermEntry;
  /** Set for a translation that lies elsewhere in the tree than its original. */
  ownParent?: { term: PlannedTerm | undefined };
}

/** A term and its translations as they should be after a change, whether or not the files say so yet. */
export class PlannedTerm {
  /** By language. A language that is missing here uses the main wording. */
  readonly wordings = new Map<string, Wording>();
  parent: PlannedTerm | undefined;
  /** True if the term is new, or gets another name, slug, parent or status. */
  isChanged = false;
  /** True if the term's file is being trashed or deleted, while posts go on naming the term. */
  losesFile = false;
  /** True if only private or trashed posts name the term, so that the site does not have it. */
  isDormant = false;
  /** Set if the term is deleted or merged. `heir` is the term that it is merged into. */
  removal: { heir: PlannedTerm | undefined } | undefined;
  /** Set if the term's files must be linked by a `translationKey`. */
  translationKey: string | undefined;

  constructor(
    readonly taxonomy: Taxonomy,
    /** The wording in the default language, if the term exists there. */
    public main: Wording,
    /** The term before the change. Undefined if it is new. */
    readonly before: TermNode | undefined,
  ) {
    this.wordings.set(main.language, main);
  }

  in(language: string): Wording {
    return this.wordings.get(language) ?? this.main;
  }

  parentIn(language: string): PlannedTerm | undefined {
    const { ownParent } = this.in(language);
    return ownParent ? ownParent.term : this.parent;
  }

  /** The term's ancestors from the top down, and then the term itself. */
  lineIn(language: string): PlannedTerm[] {
    const line: PlannedTerm[] = [];
    let term: PlannedTerm | undefined = this;
    for (; term && !line.includes(term); term = term.parentIn(language)) line.unshift(term);
    return line;
  }

  /** True if a build without drafts has a file for the term in this language. */
  isDescribedIn(language: string): boolean {
    const { file, entry } = this.in(language);
    return file !== undefined && (entry?.status ?? "publish") === "publish";
  }

  /** The `termKey` that the term should have. */
  get key(): string {
    const { language } = this.main;
    const slugs = this.lineIn(language).map((term) => term.in(language).slug);
    return termKey(language, this.taxonomy.name, slugs.join("/"));
  }

  /** Finds the term in a changed site. A term with no file is found only under the right parent. */
  findIn(index: SiteIndex): TermNode | undefined {
    const { file } = this.main;
    return file === undefined
      ? index.termsByKey().get(this.key)
      : (index.items().get(file) as TermNode | undefined);
  }
}

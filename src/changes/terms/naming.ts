import { TermNode } from "../../resolve/model/term.js";
import { isSourceName } from "../../sources/content/file-names.js";
import { toList } from "../../support/collections.js";
import type { LoadedSite } from "../context.js";
import { SiteIndex } from "../site-index.js";
import { mainTermOf, meaningOf } from "./meaning.js";
import type { FixedPlace } from "./names.js";
import type { PlannedTerm, Wording } from "./planned-term.js";
import { spellingsOf, spells } from "./spelling.js";
import type { TermPlan } from "./term-plan.js";

interface NamingOptions {
  readonly language: string;
  /** The text in the file. Empty for a term file that has no `parent`. */
  readonly written: string;
  /** The term that the text means. */
  readonly meant: PlannedTerm | undefined;
  readonly fixedIn?: FixedPlace;
  /** Set if this is the `parent` of a term that the site has. */
  readonly child?: { readonly term: PlannedTerm; readonly wording: Wording };
}

/** One way in which files name a term. All posts of a language that write the same text share one. */
export class Naming {
  /** How many spellings have been tried without success. */
  attempts = 0;
  /** True if a post or term of the site writes the name. A private or trashed post does not create its terms. */
  isInUse = false;

  constructor(
    readonly source: NamingOptions,
    private readonly plan: TermPlan,
  ) {}

  /** The term to name after the change. Undefined if the name is to be removed. */
  get target(): PlannedTerm | undefined {
    const { child, meant, language } = this.source;
    if (child) return child.term.parentIn(language);
    return meant?.removal ? meant.removal.heir : meant;
  }

  /** The text to write, which is empty to remove the name. Undefined if no spelling is left to try. */
  get spelling(): string | undefined {
    const { written, meant, language, fixedIn, child } = this.source;
    const { target } = this;
    const isUntouched = target === meant && !target?.lineIn(language).some(({ isChanged }) => isChanged);
    // An author's term file may leave its parent to the paths in posts. A file that we add always states it.
    const mayLeaveOut = written === "" && child?.wording.entry !== undefined;
    const kept = isUntouched || mayLeaveOut || (target && spells(written, target, language)) ? [written] : [];
    if (fixedIn || this.attempts < kept.length) return kept[this.attempts];
    if (!target) return this.attempts === 0 ? "" : undefined;
    const byFile = child && target.isDescribedIn(language) ? toList(target.in(language).file) : [];
    const names = spellingsOf(target, language, written, this.plan);
    const others = isSourceName(written) ? [...byFile, ...names] : [...names, ...byFile];
    return others.filter((text) => !kept.includes(text))[this.attempts - kept.length];
  }

  /** Moves on to the next spelling. Returns false, and keeps the present one, if there is none. */
  tryNextSpelling(): boolean {
    this.attempts++;
    if (this.spelling !== undefined) return true;
    this.attempts--;
    return false;
  }

  /** Whether the present spelling means the target in a changed site. */
  holdsIn({ snapshot, problems }: LoadedSite): boolean {
    const after = SiteIndex.of(snapshot.plan);
    const { language, child, fixedIn } = this.source;
    const { target, spelling } = this;
    if (spelling === undefined) return false;
    const wanted = target?.findIn(after);
    const isWanted = (node: TermNode | undefined): boolean =>
      node && wanted ? mainTermOf(node) === mainTermOf(wanted) : !node && !target;
    if (child) {
      const node = after.items().get(child.wording.file ?? "");
      if (!(node instanceof TermNode)) return true;
      // A post's path can put the term in the right place, although its own `parent` matches several terms.
      const isUnclear = problems.errors.some(
        ({ code, file }) => code === "parent" && file === node.entry?.source.file,
      );
      return isWanted(node.parent) && (fixedIn !== undefined || !isUnclear);
    }
    if (!target || isSourceName(spelling)) return true;
    const site = after.plan.site.inLanguage(language);
    const { term, rest, matches } = meaningOf(site, target.taxonomy.name, spelling);
    if (rest.length > 0) return !wanted && !this.isInUse;
    // The build reads a path from its start, so `Harbour > Docks` is ambiguous as soon as `Harbour` is.
    const top = meaningOf(site, target.taxonomy.name, spelling.split(">")[0]?.trim() ?? "");
    if (!top.term && top.matches > 1) return false;
    return isWanted(term) && (matches === 1 || fixedIn?.kind !== "menu");
  }
}

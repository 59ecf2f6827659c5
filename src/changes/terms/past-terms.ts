import { PostNode } from "../../resolve/model/post.js";
import { TermNode, termNameOf } from "../../resolve/model/term.js";
import { itemOf } from "../../resolve/routes/route.js";
import type { Entry } from "../../sources/content/entry.js";
import { isSourceName } from "../../sources/content/file-names.js";
import { unique } from "../../support/collections.js";
import type { Successors } from "../successors.js";
import { mainTermOf, meaningOf, termKeyOf } from "./meaning.js";

/** A term that exists today, one that was deleted, or one that only went out of use. */
type Fate = TermNode | "deleted" | "unused";

const mainTermsOf = ({ filedUnder }: PostNode): TermNode[] => filedUnder.map(mainTermOf);

/**
 * Follows the terms of an earlier site to today's. Nothing records a merge or a deletion, so they are worked out from
 * files, from redirects and from the terms that the posts have now.
 */
export class PastTerms {
  /** `restored` is the earlier entry whose names are to be brought up to date. */
  constructor(
    private readonly successors: Successors,
    private readonly restored: Entry,
  ) {}

  /** Today's name for what `written` meant. Empty if that term has been deleted. */
  respell(written: string, taxonomy: string): string {
    const { before, after } = this.successors;
    const { term, rest } = meaningOf(before.siteOf(this.restored), taxonomy, written);
    if (!term || isSourceName(written)) return written;
    const site = after.siteOf(this.restored);
    const [fate, now] = [this.fateOf(term), meaningOf(site, taxonomy, written)];
    if (now.term && now.matches === 1 && mainTermOf(now.term) === fate && now.rest.length === rest.length)
      return written;
    return fate === "deleted" && rest.length === 0 ? "" : [...this.#stepsTo(term), ...rest].join(" > ");
  }

  fateOf(term: TermNode): Fate {
    const main = mainTermOf(term);
    const { after } = this.successors;
    const same = main.entry
      ? after.items().get(this.successors.renamed(main.entry.name))
      : after.termsByKey().get(termKeyOf(main));
    if (same instanceof TermNode) return mainTermOf(same);

    const posts = main.ownPosts.flatMap((then) => {
      const now = this.successors.of(then);
      return now instanceof PostNode && now.isVisible ? [{ then, now }] : [];
    });
    const gained = posts.map(({ then, now }) =>
      mainTermsOf(now).filter(
        (each) =>
          each.taxonomy === main.taxonomy &&
          !mainTermsOf(then).some((had) => this.successors.of(had) === each),
      ),
    );
    const route = after.plan.routes.get(main.path ?? "");
    const target = route && itemOf(route);
    if (target instanceof TermNode && target.taxonomy === main.taxonomy) {
      // A deleted term redirects to an ancestor too, but does not give it its posts.
      const isAncestor = main.ancestors.some((each) => this.fateOf(each) === target);
      return !isAncestor || gained.flat().includes(target) ? target : "deleted";
    }
    if (route) return "deleted";

    // The term never had a URL. One post alone says little, because its author may just have chosen another term.
    const hasWitness = main.entry !== undefined || posts.some(({ then }) => then.entry !== this.restored);
    const isFirstFile = ({ entry }: TermNode): boolean => entry?.folder.split("/").at(-1) === main.slug;
    const shared = unique(gained.flat()).filter((each) => gained.every((terms) => terms.includes(each)));
    const heir = shared.find((each) => hasWitness || isFirstFile(each));
    return heir ?? (hasWitness ? "deleted" : "unused");
  }

  /** The steps of today's path to a term, or to its nearest ancestor if it is deleted. */
  #stepsTo(term: TermNode): string[] {
    const fate = this.fateOf(term);
    if (fate instanceof TermNode) return [termNameOf(fate)];
    return [...(term.parent ? this.#stepsTo(term.parent) : []), ...(fate === "unused" ? [term.name] : [])];
  }
}

import { quoteTitle } from "../changes/notices.js";
import type { ChangeResult } from "../changes/result.js";
import { mainTermOf, termNamed } from "../changes/terms/meaning.js";
import type { PostNode } from "../resolve/model/post.js";
import { TermNode } from "../resolve/model/term.js";
import { listOf } from "../support/diagnostics/suggest.js";
import { digest } from "../support/files/cache.js";
import type { CallInput, Confirmation, Report } from "./protocol.js";

export const NOTHING_CHANGED: Report = { changed: 0, updated: [], notes: [] };

export function reportOf({ changed, relinked, notes }: ChangeResult): Report {
  return { changed: changed.length, updated: [...relinked], notes };
}

/**
 * Names the terms that exist only because a saved file names them. The author may not have meant one: the name may have
 * a typing error, or come from unsaved work that is older than the term's renaming.
 */
export function describeNewTerms({ consequences }: ChangeResult): string[] {
  const terms = consequences.flatMap(({ kind, after }) =>
    kind === "created" && after instanceof TermNode && !after.entry && mainTermOf(after) === after
      ? after
      : [],
  );
  const names = terms
    .filter((term) => !terms.some(({ parent }) => parent === term))
    .map((term) => `“${[...term.ancestors, term].join(" > ")}”`);
  if (names.length === 0) return [];
  return [`${listOf(names)} ${names.length === 1 ? "is a new term" : "are new terms"}.`];
}

/** Starts a sentence about posts with their titles, and the verb in the right number. */
function postsWithVerb(posts: readonly PostNode[], singular: string, plural: string): string {
  return `${listOf(posts.map(quoteTitle), "and", 3)} ${posts.length === 1 ? singular : plural}`;
}

/** Says why publishing leaves scheduled posts as they are. */
export function describeScheduled(posts: readonly PostNode[], status: string): string[] {
  const scheduled = status === "publish" ? posts.filter((post) => post.status === "future") : [];
  if (scheduled.length === 0) return [];
  return [`${postsWithVerb(scheduled, "stays", "stay")} scheduled. To publish a post now, change its date.`];
}

/** Says why adding or removing a term makes no difference to posts that have it from an ancestor. */
export function describeInherited(
  posts: readonly PostNode[],
  { taxonomy = "", add, remove }: CallInput<"bulk">,
): string[] {
  const name = add ?? remove ?? "";
  const hasTerm = (post: PostNode): boolean => {
    const term = termNamed(post.site, taxonomy, name);
    return term !== undefined && post.termsIn(taxonomy).map(mainTermOf).includes(mainTermOf(term));
  };
  const heirs = posts.filter((post) => {
    const sources = post.definition.inherit.includes(taxonomy) ? post.ancestors.filter(hasTerm) : [];
    // A post loses the term too if it is removed from every ancestor that has it.
    return hasTerm(post) && sources.some((source) => add !== undefined || !posts.includes(source));
  });
  const [first] = heirs;
  if (!first) return [];
  const term = `“${termNamed(first.site, taxonomy, name)?.name}”`;
  const advice = add === undefined ? " Remove it there." : "";
  return [`${postsWithVerb(heirs, "inherits", "inherit")} ${term} from a parent.${advice}`];
}

/** Stops a call until the author has seen its side effects. */
export class NeedsConfirmation extends Error {
  constructor(readonly confirmation: Confirmation) {
    super(confirmation.notices.join(" "));
  }
}

/**
 * Throws unless `confirmed` is the token for exactly these notices. If the site has changed while the dialog was open,
 * so that the side effects are others, the author is asked again.
 */
export function requireConfirmation(notices: readonly string[], confirmed: string | undefined): void {
  const token = digest(notices.join("\n")).slice(0, 16);
  if (token !== confirmed) throw new NeedsConfirmation({ notices, token });
}

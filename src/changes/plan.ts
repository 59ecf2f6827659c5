import type { TermNode } from "../resolve/model/term.js";
import type { Unsaved } from "../sources/content/unsaved.js";
import type { Consequence } from "./consequences.js";

/**
 * What to do about one consequence of a change: nothing, because it is what the author asked for; ask the author
 * first; or refuse the change, because the plan should have prevented it.
 */
export type Verdict = "asked for" | "confirm" | "refuse";

/** The planned writes, renames and deletions of one change, and what the author means by them. */
export interface Change extends Unsaved {
  /**
   * The files that the author means to change, by their names after the change. Default: every file that the change
   * writes, renames or deletes. Leave out the files that only follow along, so that their consequences are noticed.
   */
  readonly subjects?: ReadonlySet<string>;
  /** Terms that get their first file in this change, each with the name of that file. */
  readonly newTermFiles?: ReadonlyMap<TermNode, string>;
  /** Terms that are merged away, each with the term that takes over its posts and its URLs. */
  readonly merges?: ReadonlyMap<TermNode, TermNode>;
  /** Terms that are deleted, with their translations. */
  readonly deletedTerms?: ReadonlySet<TermNode>;
  /** Where each term is meant to lie after the change, as a `termKey`. Set by `keepTerms`. */
  readonly termKeys?: ReadonlyMap<TermNode, string>;
  /** Sentences that the author must confirm, before those on the change's side effects. */
  readonly notices?: readonly string[];
  /** Overrides the usual verdict, which is in `verdicts.ts`. Return undefined to keep that one. */
  verdictFor?(consequence: Consequence): Verdict | undefined;
}

export function subjectsOf({ subjects, texts, renames, deletions }: Change): ReadonlySet<string> {
  return subjects ?? new Set([...texts.keys(), ...(renames?.values() ?? []), ...(deletions ?? [])]);
}

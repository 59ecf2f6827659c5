import type { ChangeResult } from "../changes/result.js";
import { mainTermOf } from "../changes/terms/meaning.js";
import { TermNode } from "../resolve/model/term.js";
import { listOf } from "../support/diagnostics/suggest.js";
import { digest } from "../support/files/cache.js";
import type { Confirmation, Report } from "./protocol.js";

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

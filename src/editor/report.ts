import type { ChangeResult } from "../changes/result.js";
import { digest } from "../support/files/cache.js";
import type { Confirmation, Report } from "./protocol.js";

export const NOTHING_CHANGED: Report = { changed: 0, updated: [], notes: [] };

export function reportOf({ changed, relinked, notes }: ChangeResult): Report {
  return { changed: changed.length, updated: [...relinked], notes };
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

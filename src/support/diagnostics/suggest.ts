import { distance } from "fastest-levenshtein";

/** Normalises a name for comparison: `Post type`, `post_type` and `postType` all become `posttype`. */
export const foldName = (name: string): string => name.toLowerCase().replace(/[\s_-]/g, "");
const sortedLetters = (name: string): string => [...name].sort().join("");

/** Finds the candidate of which `name` is most likely a misspelling. Undefined if none is close. */
export function closest(name: string, candidates: Iterable<string>): string | undefined {
  const wanted = foldName(name);
  let best: string | undefined;
  let bestDistance = Math.min(Math.max(1, Math.floor(wanted.length / 3)), 6) + 1;
  for (const candidate of candidates) {
    const other = foldName(candidate);
    if (Math.abs(other.length - wanted.length) >= bestDistance) continue;
    let edits = distance(wanted, other);
    // Count two swapped letters as one typo.
    if (edits === 2 && sortedLetters(wanted) === sortedLetters(other)) edits = 1;
    if (edits < bestDistance) {
      best = candidate;
      bestDistance = edits;
    }
  }
  return best;
}

export function didYouMean(candidate: string | undefined): string | undefined {
  return candidate === undefined ? undefined : `Did you mean "${candidate}"?`;
}

/** Writes the hint for an unknown name: "Did you mean …?" if one of `known` is close, or else the list of choices. */
export function suggest(name: string, known: Iterable<string>): string {
  const choices = [...known];
  const listing = choices.length > 0 ? `The choices are ${listOf(choices, "and", 30)}.` : "There are none.";
  return didYouMean(closest(name, choices)) ?? listing;
}

/** Joins names for a message: "a, b and c". After `most` names, it ends as in "a, b and 5 more". */
export function listOf(names: readonly string[], conjunction = "and", most = 8): string {
  const shown = names.length > most ? [...names.slice(0, most), `${names.length - most} more`] : names;
  return shown.length < 2
    ? shown.join("")
    : `${shown.slice(0, -1).join(", ")} ${conjunction} ${shown.at(-1)}`;
}

/** Writes an amount with its noun: "1 page", "1,200 pages". */
export function count(amount: number, noun: string): string {
  return `${String(amount).replace(/\B(?=(\d{3})+$)/g, ",")} ${noun}${amount === 1 ? "" : "s"}`;
}

/** `closest` with a budget: it stops suggesting after many comparisons, so thousands of typos do not slow a build. */
export class Suggester {
  #comparisonsLeft = 3_000_000;

  closest(name: string, candidates: readonly string[]): string | undefined {
    this.#comparisonsLeft -= candidates.length;
    return this.#comparisonsLeft < 0 ? undefined : closest(name, candidates);
  }
}

import { distance } from "fastest-levenshtein";

/** A name in any case, and with any marks between its words. */
export const foldName = (name: string): string => name.toLowerCase().replace(/[\s_-]/g, "");
const letters = (name: string): string => [...name].sort().join("");

/** The candidate that `name` is most likely a slip for, if any is close. */
export function closest(name: string, candidates: Iterable<string>): string | undefined {
  const wanted = foldName(name);
  let best: string | undefined;
  let bestDistance = Math.min(Math.max(1, Math.floor(wanted.length / 3)), 6) + 1;
  for (const candidate of candidates) {
    const other = foldName(candidate);
    if (Math.abs(other.length - wanted.length) >= bestDistance) continue;
    let edits = distance(wanted, other);
    // Two letters typed in the wrong order are one slip.
    if (edits === 2 && letters(wanted) === letters(other)) edits = 1;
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

/** A hint for a name that is none of `known`: the nearest one, or else the choices. */
export function suggest(name: string, known: Iterable<string>): string {
  const choices = [...known];
  const listing = choices.length > 0 ? `The choices are ${listOf(choices, "and", 30)}.` : "There are none.";
  return didYouMean(closest(name, choices)) ?? listing;
}

export function listOf(names: readonly string[], conjunction = "and", most = 8): string {
  const shown = names.length > most ? [...names.slice(0, most), `${names.length - most} more`] : names;
  return shown.length < 2
    ? shown.join("")
    : `${shown.slice(0, -1).join(", ")} ${conjunction} ${shown.at(-1)}`;
}

export function count(amount: number, noun: string): string {
  return `${String(amount).replace(/\B(?=(\d{3})+$)/g, ",")} ${noun}${amount === 1 ? "" : "s"}`;
}

/** Searches long lists only so often, so that thousands of mistakes do not take quadratic time. */
export class Suggester {
  #comparisonsLeft = 3_000_000;

  closest(name: string, candidates: readonly string[]): string | undefined {
    this.#comparisonsLeft -= candidates.length;
    return this.#comparisonsLeft < 0 ? undefined : closest(name, candidates);
  }
}

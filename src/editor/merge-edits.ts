// Merges two sets of edits to one file, three ways. The editor's browser code uses this too.

import { diffArrays } from "diff";
import { type Data, isSame } from "../schema/values/data.js";
import { isRecord, unique } from "../support/collections.js";

/** The text that both sides started from, and what each side made of it. */
export interface Sides<T> {
  readonly base: T;
  readonly mine: T;
  readonly theirs: T;
}

/** One side's replacement of the base's items from `start` up to `end`. An insertion has `start === end`. */
interface Edit<T> {
  readonly start: number;
  end: number;
  items: T[];
}

/** Texts that differ in more places than this are not merged, because the diff would take seconds. */
const MAX_EDIT_LENGTH = 4000;
const CLASH = Symbol("clash");
type Merged<T> = T | typeof CLASH;

const isInsertion = ({ start, end }: Edit<unknown>): boolean => start === end;

function editsBetween<T>(base: T[], edited: T[]): Edit<T>[] | undefined {
  const parts = diffArrays(base, edited, { comparator: isSame, maxEditLength: MAX_EDIT_LENGTH });
  if (!parts) return undefined;
  const edits: Edit<T>[] = [];
  let position = 0;
  for (const { added, removed, value } of parts) {
    if (added || removed) {
      if (edits.at(-1)?.end !== position) edits.push({ start: position, end: position, items: [] });
      const edit = edits.at(-1) as Edit<T>;
      if (added) edit.items = edit.items.concat(value);
      else edit.end += value.length;
    }
    if (!added) position += value.length;
  }
  return edits;
}

/** Applies both sides' edits to a sequence. Edits clash if their ranges overlap, or if `clashes` says so. */
function mergeSequences<T>(sides: Sides<T[]>, clashes: (a: Edit<T>, b: Edit<T>) => boolean): Merged<T[]> {
  const { base } = sides;
  const [mine, theirs] = [editsBetween(base, sides.mine), editsBetween(base, sides.theirs)];
  if (!mine || !theirs) return CLASH;
  const onlyMine = mine.filter((edit) => !theirs.some((other) => isSame(edit, other)));
  const isInTheWay = (a: Edit<T>): boolean =>
    theirs.some((b) => (a.start < b.end && b.start < a.end) || clashes(a, b));
  if (onlyMine.some(isInTheWay)) return CLASH;
  const pieces: T[][] = [];
  let position = 0;
  for (const edit of [...theirs, ...onlyMine].sort((a, b) => a.start - b.start || a.end - b.end)) {
    pieces.push(base.slice(position, edit.start), edit.items);
    position = edit.end;
  }
  return [...pieces, base.slice(position)].flat() as T[];
}

/** True if both edits add the same item, as when both sides move one row. Applying both would double it. */
function addSameItem<T>(a: Edit<T>, b: Edit<T>, counts: (item: T) => boolean = () => true): boolean {
  return a.items.some((item) => counts(item) && b.items.some((other) => isSame(item, other)));
}

function mergeLines({ base, mine, theirs }: Sides<string>): Merged<string> {
  const lines = mergeSequences(
    { base: base.split("\n"), mine: mine.split("\n"), theirs: theirs.split("\n") },
    (a, b) =>
      (isInsertion(a) && isInsertion(b) && a.start === b.start) ||
      addSameItem(a, b, (line) => /[\p{L}\p{N}]/u.test(line)),
  );
  return lines === CLASH ? CLASH : lines.join("\n");
}

function mergeWords({ base, mine, theirs }: Sides<string>): Merged<string> {
  const wordsOf = (text: string): string[] => text.split(/(\s+)/);
  const words = mergeSequences(
    { base: wordsOf(base), mine: wordsOf(mine), theirs: wordsOf(theirs) },
    (a, b) => a.start <= b.end && b.start <= a.end && !(isInsertion(a) && isInsertion(b)),
  );
  return words === CLASH ? CLASH : words.join("");
}

/** Merges a list item by item. If both sides edited the same row and neither moved any, merges that row's keys. */
function mergeLists(sides: Sides<unknown[]>): Merged<unknown[]> {
  const merged = mergeSequences(sides, addSameItem);
  if (merged !== CLASH) return merged;
  const { base, mine, theirs } = sides;
  const keepsPlaces = (list: unknown[]): boolean =>
    list.length === base.length &&
    list.every((item, index) => isSame(item, base[index]) || !base.some((other) => isSame(item, other)));
  if (!keepsPlaces(mine) || !keepsPlaces(theirs)) return CLASH;
  const rows = base.map((row, index) => mergeValues({ base: row, mine: mine[index], theirs: theirs[index] }));
  return rows.includes(CLASH) ? CLASH : rows;
}

function mergeKeys({ base, mine, theirs }: Sides<Data>): Merged<Data> {
  const entries = unique([theirs, mine].flatMap(Object.keys)).map((key) => {
    const own = (data: Data): unknown => (Object.hasOwn(data, key) ? data[key] : undefined);
    return [key, mergeValues({ base: own(base), mine: own(mine), theirs: own(theirs) })] as const;
  });
  if (entries.some(([, value]) => value === CLASH)) return CLASH;
  return Object.fromEntries(entries.filter(([, value]) => value !== undefined));
}

function mergeValues({ base, mine, theirs }: Sides<unknown>): Merged<unknown> {
  // An empty key differs from a missing one: in a translation, it overrides the original's value.
  const isUnchanged = (value: unknown): boolean =>
    isSame(base, value) && (base === undefined) === (value === undefined);
  if (isUnchanged(mine)) return theirs;
  if (isUnchanged(theirs) || isSame(mine, theirs)) return mine;
  if (isRecord(mine) && isRecord(theirs))
    return mergeKeys({ base: isRecord(base) ? base : {}, mine, theirs });
  if (Array.isArray(mine) && Array.isArray(theirs) && Array.isArray(base ?? []))
    return mergeLists({ base: Array.isArray(base) ? base : [], mine, theirs });
  if (typeof base === "string" && typeof mine === "string" && typeof theirs === "string")
    return mergeLines({ base, mine, theirs });
  return CLASH;
}

/**
 * Merges front matter key by key, at any depth, and the body by lines or by words. Returns undefined if the edits
 * overlap, or if one side's front matter cannot be read.
 */
export function mergeEdits(
  { base, mine, theirs }: Sides<{ readonly data: Data | null; readonly body: string }>,
  unit: "lines" | "words" = "lines",
): { data: Data; body: string } | undefined {
  if (!base.data || !mine.data || !theirs.data) return undefined;
  const data = mergeKeys({ base: base.data, mine: mine.data, theirs: theirs.data });
  const bodies = { base: base.body, mine: mine.body, theirs: theirs.body };
  const body = unit === "words" ? mergeWords(bodies) : mergeValues(bodies);
  return data === CLASH || typeof body !== "string" ? undefined : { data, body };
}

import type { Item } from "../resolve/model/item.js";
import { TermNode } from "../resolve/model/term.js";
import type { Consequence } from "./consequences.js";
import { type Change, subjectsOf, type Verdict } from "./plan.js";

/** The name of an item's own file. A term may have none, or use its original's. */
export function ownFileOf(item: Item | undefined): string | undefined {
  return item instanceof TermNode && item.isBorrowed ? undefined : item?.entry?.name;
}

function originalFileOf(item: Item | undefined): string | undefined {
  return item instanceof TermNode ? item.original?.entry?.name : item?.entry?.translation?.original?.name;
}

/** True if the file's own status or password was edited, as opposed to its date or its parent. */
function hasOtherStatus({ before, after }: Consequence): boolean {
  return (
    before?.entry?.status !== after?.entry?.status || before?.entry?.hasPassword !== after?.entry?.hasPassword
  );
}

/** The usual rule: an author who edits a file means its own values to change, and nothing else. */
function isAskedFor(consequence: Consequence, subjects: ReadonlySet<string>): boolean {
  const item = consequence.after ?? consequence.before;
  const isSubject = subjects.has(ownFileOf(item) ?? "");
  const translatesSubject = subjects.has(originalFileOf(item) ?? "");
  switch (consequence.kind) {
    case "created":
    case "removed":
      // A term with no file exists only while some post names it.
      return isSubject || ownFileOf(item) === undefined;
    case "leaves":
    case "joins":
      // A draft parent or a new date can also publish or withdraw a post, which its author may not expect.
      return isSubject && hasOtherStatus(consequence);
    case "moves":
      return isSubject || translatesSubject;
    case "differs":
      // Translations inherit from their original by design, but must never be cut off from it unnoticed.
      return isSubject || (translatesSubject && consequence.aspect !== "translations");
  }
}

/** Sorts a change's consequences by what must be done about them. */
export function judge(consequences: readonly Consequence[], change: Change): Record<Verdict, Consequence[]> {
  const subjects = subjectsOf(change);
  const judged: Record<Verdict, Consequence[]> = { "asked for": [], confirm: [], refuse: [] };
  for (const consequence of consequences) {
    const verdict =
      change.verdictFor?.(consequence) ?? (isAskedFor(consequence, subjects) ? "asked for" : "confirm");
    judged[verdict].push(consequence);
  }
  return judged;
}

import { TermNode, termNameOf } from "../../resolve/model/term.js";
import type { Entry } from "../../sources/content/entry.js";
import type { Successors } from "../successors.js";

interface WrittenTerm {
  readonly written: string;
  readonly taxonomy: string;
  /** The file that names the term, before the change and after it. */
  readonly former: Entry;
  readonly entry: Entry;
}

/** The name that a file must write after a change, to mean the term that it meant before. */
export function renameTerm(
  successors: Successors,
  { written, taxonomy, former, entry }: WrittenTerm,
): string {
  const { before, after } = successors;
  const [target, secondMatch] = before.siteOf(former).vocabularies.get(taxonomy)?.find(written) ?? [];
  const wanted = secondMatch || target?.isBorrowed ? undefined : successors.of(target);
  if (!(wanted instanceof TermNode)) return written;
  return after.siteOf(entry).vocabularies.get(taxonomy)?.find(written).includes(wanted)
    ? written
    : termNameOf(wanted);
}

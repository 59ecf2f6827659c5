import { remember } from "../../../support/collections.js";
import type { Span } from "../../../support/html/edits.js";
import { MATH, type MathMark, toMathMark } from "./math.js";
import { toWikiMark, WIKILINK, type WikiMark } from "./wikilinks.js";

export interface ScanOptions {
  readonly math: boolean;
  readonly wikilinks: boolean;
  readonly typography: boolean;
  readonly attributes: boolean;
  readonly alerts: boolean;
  readonly definitionLists: boolean;
}

/** A character that was escaped to keep an extension away from it. */
export interface TextMark {
  readonly kind: "text";
  readonly source: string;
  readonly shown: string;
}

/** Where a dollar or a bracket is not ours: in an escape, a link's address or definition, a tag or a URL. */
const PASSED_OVER = String.raw`(?<escape>\\.)|^ {0,3}\[[^\]^\n]{1,999}\]:[ \t]*\S+|\]\([^)\n]{0,2000}\)|<[a-zA-Z/][^<>\n]{0,2000}>|https?://[^\s<>\]]+`;
/** An indented line that goes on with a definition. In HTML it could not be told from the next term. */
const WRAPPED = String.raw`(?<wrapped>\n(?=[ \t]+[^\s:*+>\x60~\d-])(?<=^: .*(?:\n[ \t]+\S.*){0,50}\n)[ \t]+)`;
const patterns = new Map<string, RegExp>();

/** Finds what the engines would misread. `prose` is `text` with its code blanked out. */
export function* scanExtensions(
  text: string,
  prose: () => string,
  options: ScanOptions,
): Generator<[Span, MathMark | WikiMark | TextMark]> {
  const hasMath = options.math && text.includes("$");
  const hasWiki = options.wikilinks && text.includes("[[");
  const guarded =
    (options.typography ? `"'-.` : "") +
    (options.attributes ? "{" : "") +
    (options.definitionLists ? ":" : "") +
    (options.alerts && text.includes("\\[!") ? "[" : "");
  const hasDefinitions = options.definitionLists && text.includes("\n: ");
  if (!hasMath && !hasWiki && !hasDefinitions && !(guarded && text.includes("\\"))) return;
  const source = [
    ...(hasMath ? [MATH] : []),
    ...(hasWiki ? [WIKILINK] : []),
    ...(hasDefinitions ? [WRAPPED] : []),
    PASSED_OVER,
  ].join("|");
  const pattern = remember(patterns, source, () => new RegExp(source, "gm"));
  for (const { 0: found, index: start, groups = {} } of prose().matchAll(pattern)) {
    const span = { start, end: start + found.length };
    if (groups.wiki?.trim()) yield [span, toWikiMark(found)];
    else if (groups.display?.trim() || groups.inline)
      yield [span, toMathMark(found, text.slice(text.lastIndexOf("\n", start) + 1, start))];
    else if (groups.wrapped) yield [span, { kind: "text", source: found, shown: " " }];
    else if (groups.escape && guarded.includes(found.charAt(1)))
      yield [span, { kind: "text", source: found, shown: found.charAt(1) }];
  }
}

import { toWikiMark, WIKILINK, type WikiMark } from "../../../sources/content/wikilinks.js";
import { remember } from "../../../support/collections.js";
import type { Span } from "../../../support/html/edits.js";
import { MATH, type MathMark, toMathMark } from "./math.js";
import { mayHaveTexDelimiters, texDelimitedIn } from "./tex-delimiters.js";

export interface ScanOptions {
  readonly math: boolean;
  readonly wikilinks: boolean;
  readonly obsidian: boolean;
  readonly typography: boolean;
  readonly attributes: boolean;
  readonly alerts: boolean;
  readonly definitionLists: boolean;
}

/** A placeholder for literal text, such as a `\"` that was escaped so that typography leaves it alone. */
export interface TextMark {
  readonly kind: "text";
  readonly source: string;
  readonly shown: string;
}

/** Places where `$` and `[[` are not extension syntax: escapes, link destinations and definitions, tags and URLs. */
const SKIPPED = String.raw`(?<escape>\\.)|^ {0,3}\[[^\]^\n]{1,999}\]:[ \t]*\S+|\]\([^)\n]{0,2000}\)|<[a-zA-Z/][^<>\n]{0,2000}>|https?://[^\s<>\]]+`;
/**
 * The line break before an indented line that continues a definition. Once converted to HTML, that line would look like
 * the next term.
 */
const DEFINITION_CONTINUATION = String.raw`(?<wrapped>\n(?=[ \t]+[^\s:*+>\x60~\d-])(?<=^: .*(?:\n[ \t]+\S.*){0,50}\n)[ \t]+)`;
const patterns = new Map<string, RegExp>();

/** Finds the extension syntax that a Markdown engine would mangle. `prose` gives `text` with its code blanked out. */
export function* scanExtensions(
  text: string,
  prose: () => string,
  options: ScanOptions,
): Generator<[Span, MathMark | WikiMark | TextMark]> {
  // These come first, so that they win over the escape that starts at the same place.
  if (options.math && mayHaveTexDelimiters(text))
    for (const span of texDelimitedIn(prose(), text)) yield [span, toMathMark(text, span)];
  const hasMath = options.math && text.includes("$");
  const hasWiki = options.wikilinks && text.includes("[[");
  const guarded =
    (options.typography ? `"'-.` : "") +
    (options.attributes ? "{" : "") +
    (options.obsidian ? "=^" : "") +
    (options.definitionLists ? ":" : "") +
    (options.alerts && text.includes("\\[!") ? "[" : "");
  const hasDefinitions = options.definitionLists && text.includes("\n: ");
  if (!hasMath && !hasWiki && !hasDefinitions && !(guarded && text.includes("\\"))) return;
  const source = [
    ...(hasMath ? [MATH] : []),
    ...(hasWiki ? [WIKILINK] : []),
    ...(hasDefinitions ? [DEFINITION_CONTINUATION] : []),
    SKIPPED,
  ].join("|");
  const pattern = remember(patterns, source, () => new RegExp(source, "gm"));
  for (const { 0: found, index: start, groups = {} } of prose().matchAll(pattern)) {
    const span = { start, end: start + found.length };
    if (groups.wiki?.trim()) yield [span, toWikiMark(text.slice(span.start, span.end))];
    else if (groups.display?.trim() || groups.inline) yield [span, toMathMark(text, span)];
    else if (groups.wrapped) yield [span, { kind: "text", source: found, shown: " " }];
    else if (groups.escape && guarded.includes(found.charAt(1)))
      yield [span, { kind: "text", source: found, shown: found.charAt(1) }];
  }
}

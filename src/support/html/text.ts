import { declarationsOf } from "./css.js";
import { Edits } from "./edits.js";
import { decodeText } from "./escape.js";
import type { Tag } from "./tag.js";
import { EVERY_TAG } from "./tag-finder.js";
import { WordCutter } from "./words.js";

const names = (text: string): Set<string> => new Set(text.trim().split(/\s+/));

/** Elements that separate words. Any other element, such as `<em>`, can occur in the middle of a word. */
const WORD_SEPARATORS = names(`
  address article aside audio blockquote br button caption center dd details dialog div dl dt embed fieldset figcaption
  figure footer form h1 h2 h3 h4 h5 h6 header hgroup hr iframe img input label legend li main menu nav object ol option p
  pre search section select summary svg table td textarea th tr ul video`);
/** Elements whose content is invisible, or is shown beside the text as ruby annotations are. */
const NEVER_TEXT = names(`
  annotation annotation-xml audio canvas datalist mphantom noscript object rp rt rtc script style svg template video`);
/** For each element whose closing tag is optional, the opening tags that end it implicitly. */
const ENDED_BY: Readonly<Record<string, RegExp>> = {
  rt: /^r[btp]$/,
  rp: /^r[btp]$/,
  p: /^(p|div|h\d|[uod]l|pre|table|blockquote|section|figure|hr)$/,
  li: /^li$/,
};

const EXCERPT = new WordCutter(55);
/** A text shorter than this many characters seldom fills an excerpt, so word counting starts at this length. */
const FIRST_WORD_COUNT_AT = 300;

function isHidden(tag: Tag): boolean {
  if (NEVER_TEXT.has(tag.name)) return true;
  if (tag.name === "dialog") return !("open" in tag.attributes);
  if (!tag.hasAttributes) return false;
  const { attributes } = tag;
  if (attributes.style && declarationsOf(attributes.style).get("display") === "none") return true;
  return (
    ("hidden" in attributes && attributes.hidden !== "until-found") ||
    "data-footnote-ref" in attributes ||
    "data-footnote-backref" in attributes ||
    /^footnote-label(--\d+)*$/.test(attributes.id ?? "")
  );
}

/**
 * Updates `open`, the stack of open tag names, for a tag inside a skipped element. The skipped element is at the bottom
 * of the stack, so skipping ends when the stack is empty.
 */
function trackSkippedTag(open: string[], tag: Tag): void {
  if (tag.isClosing) {
    // A closing tag that matches nothing on the stack closes an outer element, which ends the skipped one too.
    open.length = Math.max(0, open.lastIndexOf(tag.name));
  } else if (open.length === 1 && ENDED_BY[open[0] as string]?.test(tag.name)) {
    open.length = 0;
  } else if (tag.opens) {
    open.push(tag.name);
  }
}

/** Extracts the visible text. `isAside` picks more elements to skip, and `isEnough` can end the scan early. */
function collectText(
  html: string,
  isAside?: (tag: Tag) => boolean,
  isEnough?: (text: string) => boolean,
): string {
  let text = "";
  let from = 0;
  const skipped: string[] = [];
  EVERY_TAG.each(html, (tag) => {
    if (skipped.length > 0) {
      trackSkippedTag(skipped, tag);
    } else {
      text += decodeText(html.slice(from, tag.start));
      if (isEnough?.(text)) {
        from = html.length;
        return true;
      }
    }
    from = tag.end;
    if (skipped.length > 0) return false;
    if (WORD_SEPARATORS.has(tag.name)) text += " ";
    const altText = tag.name === "math" && tag.opens ? tag.attributes.alttext : undefined;
    text += altText ?? "";
    if (tag.opens && (altText || isHidden(tag) || isAside?.(tag))) skipped.push(tag.name);
    return false;
  });
  if (skipped.length === 0) text += decodeText(html.slice(from));
  return text.replace(/[ \t\n]{2,}|[\t\n]/g, " ").trim();
}

/** Gives the visible text of some HTML, on one line: `textOf("<p>Fish &amp; chips</p>")` is `"Fish & chips"`. */
export function textOf(html: string): string {
  return collectText(html);
}

/** Removes the tags and decodes entities. Unlike `textOf`, it keeps hidden text and all white space. */
export function innerText(html: string): string {
  if (!html.includes("<")) return decodeText(html);
  const edits = new Edits();
  for (const tag of EVERY_TAG.all(html)) edits.replace(tag, "");
  return decodeText(edits.applyTo(html));
}

function isAside(tag: Tag): boolean {
  return (
    tag.name === "h1" ||
    tag.name === "figure" ||
    (tag.name === "p" && tag.attributes.class === "embedded-note-source") ||
    (tag.name === "section" && "data-footnotes" in tag.attributes)
  );
}

/** Gives the visible text of some HTML without its `<h1>`, figures and footnotes, for use as an excerpt. */
export function teaserOf(html: string): string {
  return collectText(html, isAside);
}

/** Makes an automatic excerpt: the first 55 words of what `teaserOf` gives, with `…` if the text goes on. */
export function firstWordsOf(html: string): string {
  let nextCount = FIRST_WORD_COUNT_AT;
  const text = collectText(html, isAside, (soFar) => {
    if (soFar.length < nextCount) return false;
    nextCount = soFar.length * 1.25;
    return EXCERPT.cut(soFar) !== undefined;
  });
  const words = EXCERPT.cut(text);
  return words === undefined ? text : `${words}…`;
}

import { declarationsOf } from "./css.js";
import { Edits } from "./edits.js";
import { decodeText } from "./escape.js";
import type { Tag } from "./tag.js";
import { EVERY_TAG } from "./tag-finder.js";
import { WordCutter } from "./words.js";

const names = (text: string): Set<string> => new Set(text.trim().split(/\s+/));

/** Elements that stand between words. Any other may stand inside one. */
const APART = names(`
  address article aside audio blockquote br button caption center dd details dialog div dl dt embed fieldset figcaption
  figure footer form h1 h2 h3 h4 h5 h6 header hgroup hr iframe img input label legend li main menu nav object ol option p
  pre search section select summary svg table td textarea th tr ul video`);
/** What a reader does not see, or sees beside the text. */
const NEVER_TEXT = names(`
  annotation annotation-xml audio canvas datalist mphantom noscript object rp rt rtc script style svg template video`);
/** An element whose closing tag may be left out, and the opening tags that end it then. */
const ENDED_BY: Readonly<Record<string, RegExp>> = {
  rt: /^r[btp]$/,
  rp: /^r[btp]$/,
  p: /^(p|div|h\d|[uod]l|pre|table|blockquote|section|figure|hr)$/,
  li: /^li$/,
};

const EXCERPT = new WordCutter(55);
/** Fewer characters than this seldom make an excerpt, so the words are not counted before. */
const FIRST_COUNT = 300;

function isUnseen(tag: Tag): boolean {
  if (NEVER_TEXT.has(tag.name)) return true;
  if (tag.name === "dialog") return !("open" in tag.attributes);
  if (!tag.hasAttributes) return false;
  const { attributes } = tag;
  if (attributes.style && declarationsOf(attributes.style).get("display") === "none") return true;
  return (
    ("hidden" in attributes && attributes.hidden !== "until-found") ||
    "data-footnote-ref" in attributes ||
    "data-footnote-backref" in attributes ||
    attributes.id === "footnote-label"
  );
}

/** Follows a tag that is met inside a skipped element. `open` has that element, and what is open within it. */
function followInside(open: string[], tag: Tag): void {
  if (tag.isClosing) {
    // What closes nothing in here closes an element further out.
    open.length = Math.max(0, open.lastIndexOf(tag.name));
  } else if (open.length === 1 && ENDED_BY[open[0] as string]?.test(tag.name)) {
    open.length = 0;
  } else if (tag.opens) {
    open.push(tag.name);
  }
}

function collect(
  html: string,
  isAside?: (tag: Tag) => boolean,
  isEnough?: (text: string) => boolean,
): string {
  let text = "";
  let from = 0;
  const skipped: string[] = [];
  EVERY_TAG.each(html, (tag) => {
    if (skipped.length > 0) {
      followInside(skipped, tag);
    } else {
      text += decodeText(html.slice(from, tag.start));
      if (isEnough?.(text)) {
        from = html.length;
        return true;
      }
    }
    from = tag.end;
    if (skipped.length > 0) return false;
    if (APART.has(tag.name)) text += " ";
    const inWords = tag.name === "math" && tag.opens ? tag.attributes.alttext : undefined;
    text += inWords ?? "";
    if (tag.opens && (inWords || isUnseen(tag) || isAside?.(tag))) skipped.push(tag.name);
    return false;
  });
  if (skipped.length === 0) text += decodeText(html.slice(from));
  return text.replace(/[ \t\n]{2,}|[\t\n]/g, " ").trim();
}

/** What a reader sees of some HTML, on one line. */
export function textOf(html: string): string {
  return collect(html);
}

/** The text of some HTML, exactly as it stands between the tags. */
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
    (tag.name === "section" && "data-footnotes" in tag.attributes)
  );
}

/** All the running text, without the title, captions and footnotes. */
export function teaserOf(html: string): string {
  return collect(html, isAside);
}

export function firstWordsOf(html: string): string {
  let nextCount = FIRST_COUNT;
  const text = collect(html, isAside, (soFar) => {
    if (soFar.length < nextCount) return false;
    nextCount = soFar.length * 1.25;
    return EXCERPT.cut(soFar) !== undefined;
  });
  const words = EXCERPT.cut(text);
  return words === undefined ? text : `${words}…`;
}

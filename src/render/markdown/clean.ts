import { lazy, remember } from "../../support/collections.js";
import { Edits } from "../../support/html/edits.js";
import type { Attributes } from "../../support/html/escape.js";
import { COMMENT, NestingError } from "../../support/html/tag.js";
import { EVERY_TAG } from "../../support/html/tag-finder.js";
import { LIMITS } from "../../support/limits.js";
import { requireNow } from "../../support/package.js";
import { isScriptUrl } from "../../support/urls.js";
import { ALLOWED_ATTRIBUTES, ALLOWED_TAGS, REMOVED_WHOLE, URL_ATTRIBUTES } from "./allowed.js";
import { MARK_TAG } from "./marks.js";

/**
 * The cleaner copies a `<textarea>`'s text unescaped, which inside an `<svg>` would be markup, and it cannot tell a
 * drawing's `<title>` from a page's. So those two pass through it under another name.
 */
const STAND_IN = "x-kept-";
const STAND_INS = new RegExp(`(</?)${STAND_IN}`, "g");
const TAGS = [...ALLOWED_TAGS, MARK_TAG, `${STAND_IN}textarea`, `${STAND_IN}title`].filter(
  (name) => name !== "textarea",
);

const SWALLOWING_TAG =
  /<(script|style|textarea|template|title|xmp|noembed|noframes|plaintext|iframe)(?=[\s/>])[^<>]*>?|<!--/gi;
const SAFE_URL = '"(?:(?:https?:|mailto:|[/#.])[^"<]*|[^":&<]*)"';
const PLAIN_TAGS = [
  "/?(?:p|li|em|strong|h[1-6]|ul|ol|code|pre|blockquote|del|hr|br|table|thead|tbody|tr|th|td)(?: /)?>",
  "/a>",
  `a href=${SAFE_URL}(?: title="[^"<]*")?>`,
  `img src=${SAFE_URL} alt="[^"<]*"(?: title="[^"<]*")?(?: /)?>`,
  'code class="language-[\\w+#-]+">',
  'ol start="\\d+">',
  "x-mark n=\\w+></x-mark>|/x-mark>",
];
/** Any `<` but those of the harmless tags that Markdown itself writes. Most bodies have none, and skip the cleaner. */
const UNUSUAL_TAG = new RegExp(`<(?!${PLAIN_TAGS.join("|")})`);

/** What was taken out, as it is spelled in the source and as a message names it. */
export type Removals = Map<string, string>;

function isAllowedFrame(attributes: Attributes): boolean {
  return /^(https:)?\/\//i.test(attributes.src ?? "");
}

export function allowedAttributes(tag: string, attributes: Attributes, removed: Removals): Attributes {
  const kept = Object.entries(attributes).filter(([name, value]) => {
    const isKnown = ALLOWED_ATTRIBUTES.has(name) || /^(data|aria)-[\w-]+$/.test(name);
    // A drawing that `<use>` takes in is not a mere image.
    const isDrawing = tag === "use" && /^data:/i.test(value.replace(/[\p{Cc}\s]/gu, ""));
    const runsCode = URL_ATTRIBUTES.has(name) && (isScriptUrl(value) || isDrawing);
    if (!isKnown) removed.set(name, `the attribute ${name}`);
    if (runsCode) removed.set(value.slice(0, 10), "a URL that runs code");
    return isKnown && !runsCode;
  });
  return Object.fromEntries(kept);
}

/** One of these that is never closed would swallow the rest of the text. It was most likely meant as a word. */
function escapeUnclosed(html: string, removed: Removals): string {
  const lowerCase = lazy(() => html.toLowerCase());
  const lastClosers = new Map<string, number>();
  return html.replace(SWALLOWING_TAG, (tag, written: string | undefined, offset: number) => {
    const closer = written ? `</${written.toLowerCase()}` : "-->";
    if (remember(lastClosers, closer, () => lowerCase().lastIndexOf(closer)) > offset) return tag;
    if (closer === "</iframe" && /\bsrc=/.test(tag)) return `${tag}</iframe>`;
    removed.set(tag.slice(0, 20), `an unclosed ${written ? `<${written}>` : "comment"}, which shows as text`);
    return `&lt;${tag.slice(1)}`;
  });
}

/** The cleaner's parser does not know every way in which a comment can end. */
function withoutComments(html: string): string {
  if (!html.includes("--!>") && !html.includes("<!-->") && !html.includes("<!--->")) return html;
  const edits = new Edits();
  for (const tag of EVERY_TAG.all(html)) {
    if (tag.name === COMMENT && /--!?>$/.test(html.slice(tag.start, tag.end))) edits.replace(tag, "");
  }
  return edits.applyTo(html);
}

/** Keeps ordinary HTML, and takes out all that could run code. */
export function clean(html: string, removed: Removals): string {
  if (!UNUSUAL_TAG.test(html)) return html;
  const sanitize: typeof import("sanitize-html") = requireNow("sanitize-html");
  const open: string[] = [];
  const needsStandIn = (name: string): boolean =>
    name === "textarea" || (name === "title" && open.includes("svg"));
  const isKept = (name: string): boolean => ALLOWED_TAGS.has(name) || name === MARK_TAG || needsStandIn(name);
  const cleaned = sanitize(escapeUnclosed(withoutComments(html), removed), {
    allowedTags: TAGS,
    // `allowedAttributes` below does the choosing, so that it can tell what it drops.
    allowedAttributes: false,
    allowedSchemesAppliedToAttributes: [],
    // An attribute with no value, as in `<div hidden>`, says something.
    nonBooleanAttributes: [],
    parseStyleAttributes: false,
    nonTextTags: REMOVED_WHOLE,
    selfClosing: ["area", "br", "col", "hr", "img", "input", "source", "track", "wbr"],
    onOpenTag(name) {
      if (open.push(name) > LIMITS.htmlDepth) throw new NestingError();
      if (!isKept(name)) removed.set(`<${name}`, `<${name}>`);
    },
    onCloseTag() {
      open.pop();
    },
    transformTags: {
      "*": (name, attributes) => ({
        tagName: needsStandIn(name) ? STAND_IN + name : name,
        attribs: isKept(name) ? allowedAttributes(name, attributes, removed) : {},
      }),
    },
    // Its parser has not decoded a textarea's entities.
    textFilter: (escaped, tag) => (tag === "textarea" ? escaped.replaceAll("&amp;", "&") : escaped),
    exclusiveFilter({ tag, attribs }) {
      const isRefused = tag === "iframe" && !isAllowedFrame(attribs);
      if (isRefused) removed.set("<iframe", "an <iframe> that is not https");
      return isRefused;
    },
  });
  // Void elements are spelled as the engines spell them. In text and attributes, `>` is escaped.
  return cleaned.replaceAll(" />", ">").replace(STAND_INS, "$1");
}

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
 * A prefix that renames two elements while they pass through sanitize-html. The library copies a `<textarea>`'s text
 * unescaped, which would be live markup inside an `<svg>`. It also cannot tell an SVG `<title>` from a page's.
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
/** Matches any `<` except in the harmless tags that Markdown generates. Most bodies have none, and skip sanitising. */
const UNUSUAL_TAG = new RegExp(`<(?!${PLAIN_TAGS.join("|")})`);

/** What the sanitiser removed. Maps the source text, used to find its line, to a description for the warning. */
export type Removals = Map<string, string>;

function isAllowedFrame(attributes: Attributes): boolean {
  return /^(https:)?\/\//i.test(attributes.src ?? "");
}

/** Filters out attributes that are not allowed or whose URL runs code, and records them in `removed`. */
export function allowedAttributes(tag: string, attributes: Attributes, removed: Removals): Attributes {
  const kept = Object.entries(attributes).filter(([name, value]) => {
    const isKnown = ALLOWED_ATTRIBUTES.has(name) || /^(data|aria)-[\w-]+$/.test(name);
    // A `data:` URL is harmless in an image, but `<use>` would include it as live SVG.
    const isDrawing = tag === "use" && /^data:/i.test(value.replace(/[\p{Cc}\s]/gu, ""));
    const runsCode = URL_ATTRIBUTES.has(name) && (isScriptUrl(value) || isDrawing);
    if (!isKnown) removed.set(name, `the attribute ${name}`);
    if (runsCode) removed.set(value.slice(0, 10), "a URL that runs code");
    return isKnown && !runsCode;
  });
  return Object.fromEntries(kept);
}

/**
 * Escapes an unclosed comment, or an unclosed tag such as `<script>` or `<title>`, which would swallow the rest of the
 * text. The author most likely meant it as a word.
 */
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

/** Removes comments first if any ends unusually, as with `--!>`, which sanitize-html's parser does not recognise. */
function withoutComments(html: string): string {
  if (!html.includes("--!>") && !html.includes("<!-->") && !html.includes("<!--->")) return html;
  const edits = new Edits();
  for (const tag of EVERY_TAG.all(html)) {
    if (tag.name === COMMENT && /--!?>$/.test(html.slice(tag.start, tag.end))) edits.replace(tag, "");
  }
  return edits.applyTo(html);
}

/** Removes everything that could run code from HTML, keeps the rest, and records each removal in `removed`. */
export function sanitizeHtml(html: string, removed: Removals): string {
  if (!UNUSUAL_TAG.test(html)) return html;
  const sanitize: typeof import("sanitize-html") = requireNow("sanitize-html");
  const open: string[] = [];
  const needsStandIn = (name: string): boolean =>
    name === "textarea" || (name === "title" && open.includes("svg"));
  const isKept = (name: string): boolean => ALLOWED_TAGS.has(name) || name === MARK_TAG || needsStandIn(name);
  const sanitized = sanitize(escapeUnclosed(withoutComments(html), removed), {
    allowedTags: TAGS,
    // Attributes are filtered in `transformTags` instead, where we can record what is removed.
    allowedAttributes: false,
    allowedSchemesAppliedToAttributes: [],
    // Keep attributes that have no value, as in `<div hidden>`.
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
    // The library does not decode entities in a textarea, so undo the double escaping.
    textFilter: (escaped, tag) => (tag === "textarea" ? escaped.replaceAll("&amp;", "&") : escaped),
    exclusiveFilter({ tag, attribs }) {
      const isRefused = tag === "iframe" && !isAllowedFrame(attribs);
      if (isRefused) removed.set("<iframe", "an <iframe> that is not https");
      return isRefused;
    },
  });
  // Write `<br>` rather than `<br />`, as the engines do. This is safe: `>` is escaped in text and attributes.
  return sanitized.replaceAll(" />", ">").replace(STAND_INS, "$1");
}

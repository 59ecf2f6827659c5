import { lazy, remember } from "../collections.js";
import { LIMITS } from "../limits.js";
import { requireNow } from "../package.js";
import { isScriptUrl } from "../urls.js";
import { type Attributes, NestingError } from "./html.js";
import { MARK_TAG } from "./marks.js";

const words = (text: string): string[] => text.trim().split(/\s+/);

const TAGS = new Set([
  MARK_TAG,
  ...words(`
    a abbr acronym address area article aside audio b bdi bdo big blockquote br button caption center cite code col
    colgroup data dd del details dfn div dl dt em fieldset figcaption figure font footer form h1 h2 h3 h4 h5 h6
    header hgroup hr i iframe img input ins kbd label legend li main map mark menu meter nav ol optgroup option p
    picture pre progress q rp rt ruby s samp section select small source span strike strong sub summary sup table
    tbody td tfoot th thead time tr track tt u ul var video wbr
    svg g path circle ellipse line polygon polyline rect text tspan
    math mfrac mi mn mo mover mroot mrow mspace msqrt msub msubsup msup mtable mtd mtext mtr munder munderover`),
]);

const URL_ATTRIBUTES = new Set(words("href src poster cite action"));
const ATTRIBUTES = new Set([
  ...URL_ATTRIBUTES,
  ...words(`
    abbr align allow allowfullscreen alt autoplay bgcolor border cellpadding cellspacing checked class color colspan
    controls coords crossorigin datetime decoding default dir disabled display download face for frameborder headers
    height hidden hreflang id itemprop itemscope itemtype kind label lang loading loop max media method min muted n
    name open placeholder playsinline preload referrerpolicy rel required reversed role rowspan sandbox scope
    scrolling selected shape size sizes span srclang srcset start step style tabindex target title translate type
    usemap valign value width
    cx cy d fill fill-rule font-size opacity points preserveaspectratio r rx ry stroke stroke-linecap
    stroke-linejoin stroke-width text-anchor transform viewbox x x1 x2 xmlns y y1 y2`),
]);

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

function allowedAttributes(attributes: Attributes, removed: Removals): Attributes {
  const kept = Object.entries(attributes).filter(([name, value]) => {
    const isKnown = ATTRIBUTES.has(name) || /^(data|aria)-[\w-]+$/.test(name);
    const runsCode = URL_ATTRIBUTES.has(name) && isScriptUrl(value);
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

/** Keeps ordinary HTML, and takes out all that could run code. */
export function clean(html: string, removed: Removals): string {
  if (!UNUSUAL_TAG.test(html)) return html;
  const sanitize: typeof import("sanitize-html") = requireNow("sanitize-html");
  let depth = 0;
  const cleaned = sanitize(escapeUnclosed(html, removed), {
    allowedTags: [...TAGS],
    // `allowedAttributes` below does the choosing, so that it can tell what it drops.
    allowedAttributes: false,
    allowedSchemesAppliedToAttributes: [],
    parseStyleAttributes: false,
    nonTextTags: ["script", "style", "textarea", "template", "title", "xmp", "noembed", "noframes"],
    selfClosing: ["area", "br", "col", "hr", "img", "input", "source", "track", "wbr"],
    onOpenTag(name) {
      if (++depth > LIMITS.htmlDepth) throw new NestingError();
      if (!TAGS.has(name)) removed.set(`<${name}`, `<${name}>`);
    },
    onCloseTag() {
      depth--;
    },
    transformTags: {
      "*": (tagName, attributes) => ({
        tagName,
        attribs: TAGS.has(tagName) ? allowedAttributes(attributes, removed) : {},
      }),
    },
    exclusiveFilter({ tag, attribs }) {
      const isRefused = tag === "iframe" && !isAllowedFrame(attribs);
      if (isRefused) removed.set("<iframe", "an <iframe> that is not https");
      return isRefused;
    },
  });
  // Void elements are spelled as the engines spell them. In text and attributes, `>` is escaped.
  return cleaned.replaceAll(" />", ">");
}

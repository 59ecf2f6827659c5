import type { DefaultTreeAdapterMap, Token } from "parse5";
import { requireNow } from "../package.js";
import type { Span } from "./edits.js";
import { COMMENT, SPACE, Tag } from "./tag.js";

const VALUE = `[${SPACE}]*=[${SPACE}]*(?:"[^"]*(?:"|$)|'[^']*(?:'|$)|[^${SPACE}>]*)`;
/** A tag's attributes. Each part also accepts the end of the input, so an unclosed tag causes no backtracking. */
const ATTRIBUTES = `(?:[${SPACE}/]+|[^${SPACE}/>][^${SPACE}/>=]*(?:${VALUE})?)*`;
const TAG = `(/?)([a-zA-Z][^${SPACE}/>]*)(${ATTRIBUTES})(>|$)`;
const ANY_COMMENT = String.raw`!--(?:-?>|[\s\S]*?(?:--!?>|$))|(?:[!?]|/(?!$))[^>]*>?`;
const ONE_TAG = new RegExp(`<(?:${TAG}|${ANY_COMMENT})`, "y");

/** Elements whose content is plain text, in which `<` starts no tag. */
const RAW_TEXT = [
  "script",
  "style",
  "textarea",
  "title",
  "xmp",
  "iframe",
  "noembed",
  "noframes",
  "plaintext",
];
const CLOSERS = new Map(
  RAW_TEXT.map((name) => [name, new RegExp(`</${name}(?=[${SPACE}/>])${ATTRIBUTES}>?`, "gi")]),
);
/** After one of these elements, only a full parser can tell whether a `<style>` or `<script>` holds raw text. */
const NEEDS_FULL_PARSER = /<(?:svg|math|select|frameset|col|template)[\s/>]/i;

function toTag(match: RegExpExecArray): Tag {
  const end = match.index + match[0].length;
  // A browser ignores a tag that has no closing `>`, so treat such a tag as a comment.
  if (!match[4]) return new Tag(COMMENT, false, match.index, end, "");
  return new Tag((match[2] as string).toLowerCase(), match[1] === "/", match.index, end, match[3] as string);
}

function takeRawText(tag: Tag, closer: Span | undefined, html: string): void {
  tag.rawText = { start: tag.end, end: closer?.start ?? html.length };
  tag.end = closer?.end ?? html.length;
}

/** The fallback for hard cases: finds the tags with parse5. */
function parsedTags(html: string): Tag[] {
  const { Parser, TokenizerMode }: typeof import("parse5") = requireNow("parse5");
  const tags: Tag[] = [];
  let raw: Tag | undefined;
  function record({ location }: Token.TagToken | Token.CommentToken | Token.DoctypeToken): void {
    // parse5 processes some tokens twice, so skip a token that is already recorded.
    if (!location || location.startOffset < (tags.at(-1)?.end ?? 0)) return;
    ONE_TAG.lastIndex = location.startOffset;
    const tag = toTag(ONE_TAG.exec(html) as RegExpExecArray);
    if (raw) takeRawText(raw, tag, html);
    else tags.push(tag);
    raw = undefined;
  }
  class Listener extends Parser<DefaultTreeAdapterMap> {
    override onStartTag(token: Token.TagToken): void {
      record(token);
      super.onStartTag(token);
      if (this.tokenizer.state !== TokenizerMode.DATA) raw = tags.at(-1);
    }
    override onEndTag(token: Token.TagToken): void {
      record(token);
      super.onEndTag(token);
    }
    override onComment(token: Token.CommentToken): void {
      record(token);
    }
    override onDoctype(token: Token.DoctypeToken): void {
      record(token);
    }
  }
  new Listener({ sourceCodeLocationInfo: true, scriptingEnabled: false }).tokenizer.write(html, true);
  if (raw) takeRawText(raw, undefined, html);
  return tags;
}

/**
 * Finds the tags in HTML as a browser's tokenizer does, but builds no tree, which is several times faster than a
 * parser. Where the result depends on the tree, as for a `<style>` after an `<svg>`, it falls back to parse5.
 */
export class TagFinder {
  readonly #pattern: RegExp;
  readonly #skipped: RegExp;

  /** `skipped` is a pattern of tag names, such as `p|li`. Such tags are skipped unless they have attributes. */
  constructor(skipped = "(?!)") {
    const bare = `/?(?!(?:${RAW_TEXT.join("|")})>)(?:${skipped})>`;
    this.#pattern = new RegExp(`<(?!${bare})(?:${TAG}|${ANY_COMMENT})`, "g");
    this.#skipped = new RegExp(`^<${bare}`);
  }

  /** Calls `visit` with each tag in order, and stops when it returns true. */
  each(html: string, visit: (tag: Tag) => unknown): void {
    for (let offset = 0; ; ) {
      this.#pattern.lastIndex = offset;
      const match = this.#pattern.exec(html);
      if (!match) return;
      const tag = toTag(match);
      if (!this.#extendOverRawText(tag, html)) {
        const isWanted = ({ start, end }: Tag): boolean =>
          start >= tag.start && !this.#skipped.test(html.slice(start, end));
        parsedTags(html).some((parsed) => isWanted(parsed) && visit(parsed) === true);
        return;
      }
      offset = tag.end;
      if (visit(tag) === true) return;
    }
  }

  all(html: string): Tag[] {
    const tags: Tag[] = [];
    this.each(html, (tag) => tags.push(tag));
    return tags;
  }

  /** Extends a raw-text tag, such as `<script>`, to its closing tag. Returns false if that needs the full parser. */
  #extendOverRawText(tag: Tag, html: string): boolean {
    const closer = tag.isClosing ? undefined : CLOSERS.get(tag.name);
    if (!closer && !(tag.name === COMMENT && html.startsWith("<![CDATA[", tag.start))) return true;
    if (NEEDS_FULL_PARSER.test(html.slice(0, tag.start))) return false;
    if (!closer) return true;
    closer.lastIndex = tag.end;
    const found = tag.name === "plaintext" ? null : closer.exec(html);
    takeRawText(tag, found ? { start: found.index, end: closer.lastIndex } : undefined, html);
    // Inside a script, a `</script>` that follows `<!--` does not always end the script.
    return tag.name !== "script" || !html.slice(tag.start, tag.end).includes("<!--");
  }
}

export const EVERY_TAG = new TagFinder();
export const TAGS_WITH_ATTRIBUTES = new TagFinder("[a-z][a-z0-9]*");

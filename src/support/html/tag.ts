import { decodeHTMLAttribute } from "entities/decode";
import type { Span } from "./edits.js";
import { type Attributes, openTag } from "./escape.js";

/** The characters that HTML counts as white space. `\s` would also match a no-break space. */
export const SPACE = "\\t\\n\\f\\r ";
export const COMMENT = "!--";

const ATTRIBUTE = new RegExp(
  `([^${SPACE}/][^${SPACE}/=]*)(?:[${SPACE}]*=[${SPACE}]*(?:"([^"]*)"|'([^']*)'|([^${SPACE}]*)))?`,
  "g",
);
const VOID = new Set("area base br col embed hr img input link meta param source track wbr".split(" "));

/** Thrown when HTML or shortcodes are nested deeper than `LIMITS` allows. */
export class NestingError extends Error {}

/**
 * An opening or closing HTML tag, with its offsets. A comment counts as one tag, and so does a whole raw-text element,
 * such as `<script>…</script>`.
 */
export class Tag implements Span {
  end: number;
  /** The range of the content, if this is a raw-text element such as `<script>` or `<style>`. */
  rawText: Span | undefined;
  #attributes: Attributes | undefined;
  #endsInSlash = false;

  constructor(
    readonly name: string,
    readonly isClosing: boolean,
    readonly start: number,
    private readonly openingEnd: number,
    private readonly attributeText: string,
  ) {
    this.end = openingEnd;
  }

  /** The range of the tag alone, without a raw-text element's content and closing tag. */
  get opening(): Span {
    return { start: this.start, end: this.openingEnd };
  }

  get hasAttributes(): boolean {
    return this.attributeText !== "";
  }

  get attributes(): Attributes {
    if (this.#attributes) return this.#attributes;
    const attributes: Attributes = {};
    const text = this.attributeText;
    let readTo = 0;
    ATTRIBUTE.lastIndex = 0;
    for (let match = ATTRIBUTE.exec(text); match; match = ATTRIBUTE.exec(text)) {
      const name = (match[1] as string).toLowerCase();
      const value = match[2] ?? match[3] ?? match[4] ?? "";
      if (!Object.hasOwn(attributes, name))
        attributes[name] = value.includes("&") ? decodeHTMLAttribute(value) : value;
      readTo = ATTRIBUTE.lastIndex;
    }
    this.#endsInSlash = readTo < text.length && text.endsWith("/");
    this.#attributes = attributes;
    return attributes;
  }

  /** True for a tag such as `<path/>`. A slash that ends an unquoted value, as in `<a href=/>`, does not count. */
  get isSelfClosing(): boolean {
    // Reading `attributes` is what sets `#endsInSlash`.
    return this.attributeText.endsWith("/") && Boolean(this.attributes) && this.#endsInSlash;
  }

  /** True if a closing tag should follow this tag: true for `<p>`, false for `<br>` and `</p>`. */
  get opens(): boolean {
    const isWhole = this.name === COMMENT || this.rawText !== undefined || VOID.has(this.name);
    return !this.isClosing && !isWhole && !this.isSelfClosing;
  }

  /** Writes this opening tag with new attributes. A self-closing slash is kept, because SVG needs it. */
  rewritten(attributes: Attributes = this.attributes): string {
    const tag = openTag(this.name, attributes);
    return !VOID.has(this.name) && this.isSelfClosing ? `${tag.slice(0, -1)}/>` : tag;
  }
}

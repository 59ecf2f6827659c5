import { decodeHTMLAttribute } from "entities/decode";
import type { Span } from "./edits.js";
import { type Attributes, openTag } from "./escape.js";

/** HTML's own white space. `\s` would take a no-break space too. */
export const SPACE = "\\t\\n\\f\\r ";
export const COMMENT = "!--";

const ATTRIBUTE = new RegExp(
  `([^${SPACE}/][^${SPACE}/=]*)(?:[${SPACE}]*=[${SPACE}]*(?:"([^"]*)"|'([^']*)'|([^${SPACE}]*)))?`,
  "g",
);
const VOID = new Set("area base br col embed hr img input link meta param source track wbr".split(" "));

export class NestingError extends Error {}

/** One opening or closing tag. A comment is a tag too, and an element that holds no markup, as a script, is one tag. */
export class Tag implements Span {
  end: number;
  /** The text inside a script or its like. */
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

  /** The tag itself, without a script's text. */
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

  /** As `<path/>`. A slash that ends an unquoted value does not count. */
  get isSelfClosing(): boolean {
    return this.attributeText.endsWith("/") && Boolean(this.attributes) && this.#endsInSlash;
  }

  /** It starts an element whose closing tag is yet to come. */
  get opens(): boolean {
    const isWhole = this.name === COMMENT || this.rawText !== undefined || VOID.has(this.name);
    return !this.isClosing && !isWhole && !this.isSelfClosing;
  }

  /** The opening tag again, with other attributes. In SVG, its closing slash matters. */
  rewritten(attributes: Attributes = this.attributes): string {
    const tag = openTag(this.name, attributes);
    return !VOID.has(this.name) && this.isSelfClosing ? `${tag.slice(0, -1)}/>` : tag;
  }
}

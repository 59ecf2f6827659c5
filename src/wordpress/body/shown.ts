// Works out which parts of an exported body WordPress shows on the post's own page. The conversion and the comparison
// with the live site both start from the result, so that they agree on what a visitor should see.

import { splitRestricted } from "../restricted.js";
import type { Survey } from "../survey.js";
import { plainText, type WxrItem } from "../wxr.js";
import { withBoundValues } from "./bindings.js";
import { type Block, type BlockPart, parseBlocks } from "./block-tree.js";

export interface ShownBody {
  readonly html: string;
  /** The parts that only members saw. */
  readonly restricted: string[];
  /** The HTML before `<!--more-->`, if `<!--noteaser-->` keeps it off the post's page. Lists still showed it. */
  readonly teaser?: string;
}

/**
 * Blocks whose saved HTML is not what visitors get: a template that is repeated for each result, the message for a list
 * with no results, or the skeleton of a form.
 */
const TEMPLATE_BLOCK =
  /^((post|term|comment)-template|query-(no-results|pagination)|comments(-query-loop)?|post-comments|woocommerce\/(cart|checkout|mini-cart|all-products|product-template|product-collection-no-results))$/;
/** Blocks that wrap a list's template, perhaps together with a heading that is always shown. */
const LIST_BLOCK = /^(query|terms-query|woocommerce\/product-collection)$/;
/** Limits the patterns in one post, because patterns that include each other many times would multiply. */
const MAX_PATTERNS = 1000;
const MAX_PATTERN_DEPTH = 10;
const MORE = /(?:<!-- wp:more [^>]*-->\s*)?<!--more\b[^>]{0,200}-->/;

class BlockResolver {
  /** The ids of the patterns that are being expanded, outermost first. */
  readonly #within: string[] = [];
  #expanded = 0;

  constructor(
    private readonly item: WxrItem,
    private readonly survey: Survey,
    private readonly onDynamic: (name: string) => void,
  ) {}

  resolve(parts: readonly BlockPart[], overrides?: unknown): string {
    return parts.map((part) => (typeof part === "string" ? part : this.#block(part, overrides))).join("");
  }

  #block(block: Block, overrides: unknown): string {
    const { name, opening, closing, children } = block;
    if (name === "block" && children.length === 0)
      return this.#pattern(block, overrides) ?? opening + closing;
    if (TEMPLATE_BLOCK.test(name) && closing) {
      if (!/no-results|pagination/.test(name)) this.onDynamic(name);
      return opening + closing;
    }
    const inner = withBoundValues(block, this.resolve(children, overrides), {
      overrides,
      meta: this.item.meta,
    });
    const isEmptyList =
      LIST_BLOCK.test(name) && closing && plainText(inner) === "" && !/<img|<!-- wp:\S+\/.*\/-->/.test(inner);
    return opening + (isEmptyList ? "" : inner) + closing;
  }

  /** The content of a synced pattern, which is also called a reusable block. */
  #pattern({ settings }: Block, inherited: unknown): string | undefined {
    const id = String(settings.ref);
    const pattern = this.survey.byId.get(id);
    if (pattern?.type !== "wp_block" || pattern.status !== "publish" || pattern.hasPassword) return undefined;
    if (this.#within.includes(id) || this.#within.length >= MAX_PATTERN_DEPTH) return undefined;
    if (++this.#expanded > MAX_PATTERNS) return undefined;
    this.#within.push(id);
    const html = this.resolve(parseBlocks(pattern.body), settings.content ?? settings.overrides ?? inherited);
    this.#within.pop();
    // Keep block comments around the content, so that the body still gets no automatic `<p>`.
    return `<!-- wp:block -->${html}<!-- /wp:block -->`;
  }
}

function splitTeaser(html: string): { html: string; teaser?: string } {
  const more = html.includes("<!--noteaser-->") ? MORE.exec(html) : null;
  if (!more || html.slice(0, more.index).includes("<!--nextpage-->")) return { html };
  const rest = html.slice(more.index).replace(/<!--more\b[^>]*-->/, "");
  return { html: rest, teaser: html.slice(0, more.index) };
}

/** `onDynamic` is called for each block that is left out because WordPress draws it on each request. */
export function shownBody(
  item: WxrItem,
  survey: Survey,
  onDynamic: (name: string) => void = () => {},
): ShownBody {
  const own = splitRestricted(item.body);
  if (!own.open.includes("<!-- wp:")) return { ...splitTeaser(own.open), restricted: own.restricted };
  // Patterns and their overrides may have restricted parts of their own.
  const whole = splitRestricted(new BlockResolver(item, survey, onDynamic).resolve(parseBlocks(own.open)));
  return { ...splitTeaser(whole.open), restricted: [...own.restricted, ...whole.restricted] };
}

import type { Item } from "../../resolve/model/item.js";
import type { Markup } from "../../schema/values/source.js";
import { remember } from "../../support/collections.js";
import type { Problems } from "../../support/diagnostics/diagnostic.js";
import { anchorFor, anchorsOf, withSuffixedAnchors } from "../../support/html/anchors.js";
import { Edits } from "../../support/html/edits.js";
import { openTag } from "../../support/html/escape.js";
import type { Tag } from "../../support/html/tag.js";
import { EVERY_TAG } from "../../support/html/tag-finder.js";
import { rewriteAllUrls } from "../../support/html/urls.js";
import { LIMITS } from "../../support/limits.js";
import { NOTE_TAG } from "../markdown/extensions/wiki-html.js";
import { NoteParts } from "./note-parts.js";
import type { WikiTargets } from "./wiki-targets.js";

/** A note, or the section or block in it that has the id `part`. */
interface Shown {
  readonly item: Item;
  readonly part: string | undefined;
}

/** Elements that cannot hold a block, and are closed before an embedded note and opened again after it. */
const INTERRUPTED = /^(p|em|strong|del|mark|span|b|i)$/;
/** Elements in which an embedded note stays a link. */
const ONE_LINE = /^(h[1-6]|a|summary|dt)$/;
/** The empty paragraphs that are left on either side of a note that had a paragraph to itself. */
const EMPTY_BEFORE = /<p( id="[^"]*")?>\s*<\/p>\n<div(?= class="embedded-note")/g;
const EMPTY_AFTER = /(?<=<\/div>\n)<p>\s*<\/p>\n?/g;

/** Puts a block in the place of inline content, where the elements `open` are open. */
function asBlock(block: string, open: readonly Tag[]): string {
  const interrupted = open.slice(open.findLastIndex(({ name }) => !INTERRUPTED.test(name)) + 1);
  const closings = interrupted.map(({ name }) => `</${name}>`).reverse();
  const openings = interrupted.map(({ name, attributes }) => openTag(name, { ...attributes, id: undefined }));
  return `${closings.join("")}\n${block}\n${openings.join("")}`;
}

/**
 * Fills in the notes that one text embeds with `![[Note]]`. An embed that cannot be filled in stays a link: one that
 * would hold itself, one whose part is missing, or one past the limits.
 */
export class EmbeddedNotes {
  /** The ids in the text so far. An embedded note's ids get a suffix if they would repeat one. */
  #taken = new Set<string>();
  readonly #notes = new Map<Item, NoteParts>();
  #count = 0;
  #length = 0;
  #isCutShort = false;

  constructor(
    private readonly wiki: WikiTargets,
    /** A note's HTML, with its own embeds not filled in. So no note's HTML depends on the note that embeds it. */
    private readonly htmlOf: (note: Item) => string,
    private readonly problems: Problems,
  ) {}

  fillIn(html: string, markup: Markup, item: Item): string {
    if (!html.includes(`<${NOTE_TAG}`)) return html;
    this.#taken = anchorsOf(html);
    const filled = this.#fill(html, item, markup === item.entry?.body ? [{ item, part: undefined }] : []);
    if (this.#isCutShort)
      this.problems.warn({
        code: "limit",
        ...markup.source.placeOfText("![["),
        message: "This text embeds too much, so some notes are only linked.",
        hint: `The limits are ${LIMITS.embeddedNotes} notes, ${LIMITS.embeddingDepth} levels and ${LIMITS.fileBytes / 1024 ** 2} MB. Link to some notes instead.`,
      });
    return filled;
  }

  /** `outer` lists the notes that `html` is shown within. */
  #fill(html: string, from: Item, outer: readonly Shown[]): string {
    if (!html.includes(`<${NOTE_TAG}`)) return html;
    const edits = new Edits();
    const open: Tag[] = [];
    for (const tag of EVERY_TAG.all(html)) {
      if (tag.opens) open.push(tag);
      const opening = tag.isClosing && tag.name === open.at(-1)?.name ? open.pop() : undefined;
      if (opening?.name !== NOTE_TAG) continue;
      const link = html.slice(opening.end, tag.start);
      const hasRoom = !open.some(({ name }) => ONE_LINE.test(name));
      const block = hasRoom ? this.#noteHtml(opening, link, from, outer) : undefined;
      edits.replace({ start: opening.start, end: tag.end }, block ? asBlock(block, open) : link);
    }
    return edits.applyTo(html).replace(EMPTY_BEFORE, "<div$1").replace(EMPTY_AFTER, "");
  }

  #noteHtml({ attributes }: Tag, link: string, from: Item, outer: readonly Shown[]): string | undefined {
    const { note = "", part } = attributes;
    const [item, rival] = note === "" ? [from] : this.wiki.find(note, from);
    if (typeof item !== "object" || rival || (item !== from && item.path === undefined)) return undefined;
    if (outer.some((shown) => shown.item === item && shown.part === part)) return undefined;
    if (!this.#isWithinLimits(outer.length)) return undefined;

    const parts = remember(this.#notes, item, () => new NoteParts(this.htmlOf(item)));
    const html = part === undefined ? parts.whole(item.title) : parts.withId(part);
    if (!html?.trim()) return undefined;
    this.#count++;
    this.#length += html.length;
    const content = this.#fill(this.#withOwnIds(html, item), item, [...outer, { item, part }]);
    const { language } = item.site.config;
    const lang = language === from.site.config.language ? undefined : language;
    const source = `<p class="embedded-note-source">${link}</p>`;
    return `${openTag("div", { class: "embedded-note", lang })}\n${content.trim()}\n${source}\n</div>`;
  }

  #isWithinLimits(depth: number): boolean {
    const isWithin =
      depth <= LIMITS.embeddingDepth && this.#count < LIMITS.embeddedNotes && this.#length < LIMITS.fileBytes;
    if (!isWithin) this.#isCutShort = true;
    return isWithin;
  }

  /** Renames the ids that are taken. A `#link` to something outside the embedded part leads to the note's own page. */
  #withOwnIds(html: string, { url = "" }: Item): string {
    const ids = anchorsOf(html);
    const linked = rewriteAllUrls(html, (href, role) =>
      role === "link" && href.startsWith("#") && anchorFor(href.slice(1), ids) === undefined
        ? url + href
        : href,
    );
    const repeated = new Set([...ids].filter((id) => this.#taken.has(id)));
    const suffix = `--${this.#count + 1}`;
    for (const id of ids) this.#taken.add(repeated.has(id) ? id + suffix : id);
    return repeated.size > 0 ? withSuffixedAnchors(linked, repeated, suffix) : linked;
  }
}

import type { Markup } from "../../schema/values/source.js";
import type { Config } from "../../sources/config/config.js";
import { maskCode } from "../../sources/content/prose.js";
import type { WikiMark } from "../../sources/content/wikilinks.js";
import { lazy } from "../../support/collections.js";
import type { Problems } from "../../support/diagnostics/diagnostic.js";
import { listOf } from "../../support/diagnostics/suggest.js";
import type { PackedCache } from "../../support/files/packed-cache.js";
import { anchorsOf } from "../../support/html/anchors.js";
import { NestingError } from "../../support/html/tag.js";
import { TAGS_WITH_ATTRIBUTES } from "../../support/html/tag-finder.js";
import { LIMITS } from "../../support/limits.js";
import { TimeLimitError } from "../../support/time-limit.js";
import type { Dialect } from "./dialects.js";
import { dialectsSuspectedIn } from "./dialects.js";
import type { Converted, Engine, Progress } from "./engine.js";
import { applyExtensions } from "./extensions/extend.js";
import { Formulas } from "./extensions/formulas.js";
import { Fences } from "./fences.js";
import { type Finished, finish } from "./finish.js";
import { FinishedCache, type SiteLookups } from "./finished-cache.js";
import { withFootnoteWords } from "./footnote-words.js";
import type { Marked } from "./marks.js";
import {
  insertMarks,
  MARK,
  MORE,
  NEXT_PAGE,
  normalizeMarks,
  type ShortcodeMark,
  splitAt,
  withBreaksAsComments,
} from "./marks.js";
import { findDeepNesting } from "./nesting.js";
import { restorePluginOutput } from "./plugin-output.js";
import { type Removals, sanitizeHtml } from "./sanitize.js";
import { expandMarks } from "./shortcodes.js";

export interface Hooks extends SiteLookups {
  shortcode(shortcode: ShortcodeMark, content: string, headings: Finished["headings"]): string;
  /** Fills in embedded notes. Runs after the cached steps, so that a cached body holds no other note's text. */
  readonly embed?: (html: string) => string;
  /** Transforms the whole HTML, after shortcodes are rendered. It runs the plugins' `content` hooks. */
  readonly filter?: (html: string, headings: Finished["headings"]) => string;
}

export interface Rendered extends Omit<Finished, "html"> {
  /** The HTML, split at each `<!--nextpage-->`. An element may open on one page and close on a later one. */
  readonly pages: readonly string[];
  /** The HTML before `<!--more-->`. */
  readonly teaser?: string;
}

const EMPTY_RESULT: Rendered = { pages: [""], headings: [], anchors: new Set() };

/**
 * Renders a body to HTML, in the same steps for both engines and for `.html` sources: insert marks, convert, sanitise,
 * apply extensions, finish, and render shortcodes.
 */
export class MarkupPipeline {
  /** Caches each text's suspected dialects, because the preview checks them again after every save. */
  readonly #suspected = new WeakMap<Markup, readonly Dialect[]>();
  readonly #finished: FinishedCache | undefined;

  constructor(
    readonly engine: Engine,
    private readonly options: Config["markdown"],
    private readonly shortcodes: ReadonlySet<string>,
    cache?: PackedCache,
  ) {
    const setup = JSON.stringify([{ ...options, plugins: [] }, [...shortcodes]]);
    this.#finished = cache && new FinishedCache(cache, setup);
  }

  async prepare(markups: () => readonly Markup[], onProgress?: Progress): Promise<void> {
    await this.engine.prepare?.(
      markups().filter(({ format }) => format === "markdown"),
      (markup) => (findDeepNesting(markup) ? "" : this.#mark(markup).text),
      onProgress,
    );
  }

  suspectedDialects(markup: Markup): readonly Dialect[] {
    const dialects =
      this.#suspected.get(markup) ?? dialectsSuspectedIn(markup.format === "html" ? "" : markup.text);
    this.#suspected.set(markup, dialects);
    return dialects.length === 0 ? dialects : dialects.filter(({ option }) => !this.options[option]);
  }

  /** Where in a text a dialect's raw syntax is, if it would be visible on the page. */
  offsetOfShown(markup: Markup, dialect: Dialect, hasMathScript: boolean): number | undefined {
    if (findDeepNesting(markup)) return undefined;
    const html = (): string => this.engine.convert(this.#mark(markup).text, markup).html;
    return dialect.find(maskCode(markup), html, hasMathScript);
  }

  render(markup: Markup, hooks: Hooks, problems: Problems): Rendered {
    const tooDeep = findDeepNesting(markup);
    try {
      if (tooDeep === undefined) return this.#render(markup, hooks, problems);
    } catch (error) {
      if (error instanceof TimeLimitError) {
        const message = `A code block takes too long to highlight: ${error.message}.`;
        problems.error({
          code: "limit",
          ...markup.source.placeOfText("```"),
          message,
          hint: "Remove its language.",
        });
        return EMPTY_RESULT;
      }
      if (!(error instanceof NestingError)) throw error;
    }
    problems.error({
      code: "limit",
      ...markup.source.placeOfText(tooDeep ?? "<"),
      message: "The text is nested too deeply, or has too large a table.",
      hint: `The limits are ${LIMITS.markupDepth} levels and ${LIMITS.tableCells} cells. Close what is open, or put the text in a code block.`,
    });
    return EMPTY_RESULT;
  }

  /** Lists a text's hrefs and wiki links, as written. It runs no shortcodes and reports no problems. */
  linksIn(markup: Markup): (string | WikiMark)[] {
    if (findDeepNesting(markup)) return [];
    const { text, marks } = this.#mark(markup);
    const html = normalizeMarks(
      markup.format === "html" ? text : this.engine.convert(text, markup).html,
      marks,
    );
    const hrefs = TAGS_WITH_ATTRIBUTES.all(html).flatMap(
      ({ name, attributes }) => (name === "a" && attributes.href) || [],
    );
    const shown = [...html.matchAll(MARK)].map(([, number]) => marks[Number(number)]);
    return [...hrefs, ...shown.filter((each) => each?.kind === "wiki")];
  }

  #mark(markup: Markup): Marked {
    return insertMarks(markup, this.shortcodes, this.options);
  }

  #render(markup: Markup, hooks: Hooks, problems: Problems): Rendered {
    const marked = this.#mark(markup);
    const make = (site: SiteLookups): Finished => this.#finish(markup, marked, site, problems);
    const { html, headings, anchors } =
      this.#finished?.get(markup, this.engine.keyOf(marked.text, markup), hooks, problems, make) ??
      make(hooks);
    const expanded = expandMarks(html, marked.marks, (shortcode, content) =>
      hooks.shortcode(shortcode, content, headings),
    );
    const { embed, filter } = hooks;
    const embedded = embed?.(expanded) ?? expanded;
    const filtered = filter ? withBreaksAsComments(embedded, (whole) => filter(whole, headings)) : embedded;
    const parts = splitAt(filtered, MORE);
    const teaser = parts.length > 1 ? parts[0] : undefined;
    return {
      pages: splitAt(parts.join(""), NEXT_PAGE),
      teaser,
      headings,
      anchors: filter || embedded !== expanded ? anchorsOf(filtered) : anchors,
    };
  }

  /** Runs the steps that call none of the site's own code, so their result can be cached. */
  #finish(markup: Markup, { text, marks }: Marked, hooks: SiteLookups, problems: Problems): Finished {
    const converted = markup.format === "html" ? { html: text } : this.engine.convert(text, markup);
    reportPluginMessages(converted, markup, problems);
    const normalized = normalizeMarks(converted.html, marks);
    const { options } = this;
    const isMarkdown = markup.format === "markdown";
    const formulas = lazy(() => new Formulas(normalized, marks, markup, problems));
    const formula = (tex: string, isDisplay = true): string | undefined => formulas().take(tex, isDisplay);
    const removed: Removals = new Map();
    const sanitized = options.html === "safe" ? sanitizeHtml(normalized, removed) : normalized;
    const { language, words, wikiLink } = hooks;
    const extended = isMarkdown
      ? applyExtensions(
          withFootnoteWords(sanitized, words),
          marks,
          options,
          { language, words, wikiLink, formula },
          removed,
        )
      : sanitized;
    reportRemovals(removed, markup, problems);
    return finish(restorePluginOutput(extended, converted.kept), {
      highlight: options.highlight,
      fences: isMarkdown ? Fences.of(markup.text) : undefined,
      formula: options.math ? formula : undefined,
      link: hooks.link,
      image: hooks.image,
    });
  }
}

function reportPluginMessages(
  { messages = [] }: Converted,
  { source, text }: Markup,
  problems: Problems,
): void {
  for (const { reason, line = 1, isFatal } of messages) {
    const start = source.placeAt(source.text.endsWith(text) ? source.text.length - text.length : 0);
    problems.add({
      code: "plugin",
      severity: isFatal ? "error" : "warning",
      ...start,
      // Add the message's line only if the text is a whole file. A row of a data file has just its own line.
      line: (start.line ?? 1) + (source.identity === source.file ? line - 1 : 0),
      message: isFatal ? `remark failed on this text: ${reason}` : reason,
      hint: "See markdown.plugins in the config.",
    });
  }
}

function reportRemovals(removed: Removals, { source }: Markup, problems: Problems): void {
  if (removed.size === 0) return;
  problems.warn({
    code: "unsafe-html",
    ...source.placeOfText(...removed.keys()),
    message: `Removed from the HTML: ${listOf([...new Set(removed.values())])}.`,
    hint: 'To show it as text, put it in `backticks`. To keep all HTML, set markdown: { html: "trusted" }.',
  });
}

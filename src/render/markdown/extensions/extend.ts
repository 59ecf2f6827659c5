import type { Words } from "../../../interface/words.js";
import type { Config } from "../../../sources/config/config.js";
import type { WikiMark } from "../../../sources/content/wikilinks.js";
import { escapeHtml } from "../../../support/html/escape.js";
import { withHighlights } from "../../../support/html/highlights.js";
import { MARK, type Mark } from "../marks.js";
import { allowedAttributes, type Removals } from "../sanitize.js";
import { withAlerts } from "./alerts.js";
import { withAttributes } from "./attributes.js";
import { withBlockIds } from "./block-ids.js";
import { withDefinitionLists } from "./definition-lists.js";
import { withTypography } from "./typography.js";
import { wikiLinkHtml, withObsidianLinks } from "./wiki-html.js";

export interface ExtensionHooks {
  readonly language: string;
  readonly words: Words;
  /** Resolves a wiki link to an href, in the form that an author would write. Undefined if the target is missing. */
  wikiLink(mark: WikiMark): string | undefined;
  /** Renders TeX as MathML. Undefined if the TeX is invalid. */
  formula(tex: string, isDisplay: boolean): string | undefined;
}

/**
 * Applies the Markdown extensions that the site has enabled. They transform the engine's HTML, so both engines give the
 * same result. They run after sanitising, because their tags would otherwise force every body off the sanitiser's fast
 * path.
 */
export function applyExtensions(
  sanitized: string,
  marks: readonly Mark[],
  options: Config["markdown"],
  hooks: ExtensionHooks,
  removed: Removals,
): string {
  let html = sanitized;
  if (options.attributes)
    html = withAttributes(html, (tag, given) =>
      options.html === "safe" ? allowedAttributes(tag, given, removed) : given,
    );
  if (options.definitionLists) html = withDefinitionLists(html);
  if (options.alerts) html = withAlerts(html, hooks.words, options.obsidian);
  if (options.obsidian) html = withObsidianLinks(withHighlights(withBlockIds(html)));
  if (options.typography) html = withTypography(html, hooks.language);
  if (marks.length === 0) return html;
  return html.replace(MARK, (placeholder, number: string) => {
    const mark = marks[Number(number)];
    if (mark?.kind === "wiki") return wikiLinkHtml(mark, hooks.wikiLink(mark), options.obsidian);
    if (mark?.kind === "math") return hooks.formula(mark.tex, mark.isDisplay) ?? escapeHtml(mark.source);
    // Restore an escaped character now, so that it is part of a heading's text when headings are collected.
    return mark?.kind === "text" && mark.shown.length === 1 ? escapeHtml(mark.shown) : placeholder;
  });
}

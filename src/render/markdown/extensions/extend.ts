import type { Words } from "../../../interface/words.js";
import type { Config } from "../../../sources/config/config.js";
import { escapeHtml } from "../../../support/html/escape.js";
import { allowedAttributes, type Removals } from "../clean.js";
import { MARK, type Mark } from "../marks.js";
import { withAlerts } from "./alerts.js";
import { withAttributes } from "./attributes.js";
import { withDefinitionLists } from "./definition-lists.js";
import { withTypography } from "./typography.js";
import { type WikiMark, wikiLinkHtml } from "./wikilinks.js";

export interface ExtensionHooks {
  readonly language: string;
  readonly words: Words;
  /** A link to its target, as an author could have written it. Undefined where there is none. */
  wikiLink(mark: WikiMark): string | undefined;
  /** Undefined where it cannot be read. */
  formula(tex: string, isDisplay: boolean): string | undefined;
}

/**
 * Applies the extensions that a site has switched on. They work on an engine's HTML, so both engines give the same, and
 * after it has been cleaned, so that their own tags do not send every body through the cleaner.
 */
export function extend(
  cleaned: string,
  marks: readonly Mark[],
  options: Config["markdown"],
  hooks: ExtensionHooks,
  removed: Removals,
): string {
  let html = cleaned;
  if (options.attributes)
    html = withAttributes(html, (tag, given) =>
      options.html === "safe" ? allowedAttributes(tag, given, removed) : given,
    );
  if (options.definitionLists) html = withDefinitionLists(html);
  if (options.alerts) html = withAlerts(html, hooks.words);
  if (options.typography) html = withTypography(html, hooks.language);
  if (marks.length === 0) return html;
  return html.replace(MARK, (placeholder, number: string) => {
    const mark = marks[Number(number)];
    if (mark?.kind === "wiki") return wikiLinkHtml(mark, hooks.wikiLink(mark));
    if (mark?.kind === "math") return hooks.formula(mark.tex, mark.isDisplay) ?? escapeHtml(mark.source);
    // An escaped character belongs in a heading's text.
    return mark?.kind === "text" && mark.shown.length === 1 ? escapeHtml(mark.shown) : placeholder;
  });
}

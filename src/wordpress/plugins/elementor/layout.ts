// Elementor keeps a page as JSON in the meta `_elementor_data`, and saves a rough copy of its HTML as the post's body.
// The copy has no classes, so it shows hidden widgets, has icons of no size, and has each counter at its start.

import { isRecord, toList } from "../../../support/collections.js";
import { parseJson } from "../../body/block-tree.js";
import { htmlOfSettings, NO_CONTENT, type SettingsContext } from "../../body/settings.js";
import { textRuns, urlFingerprints } from "../../live/page.js";
import { metaValue } from "../../survey.js";
import type { WxrItem } from "../../wxr.js";
import { type Settings, WIDGETS, type WidgetContext } from "./widgets.js";

export interface ElementorContext extends SettingsContext, WidgetContext {
  /** Called if the body has text or links that are in no widget's settings, and that had to be left out. */
  onIncomplete(): void;
}

const MAX_DEPTH = 50;
const ICON = /<svg\b[\s\S]*?<\/svg>/gi;

/** Unwraps the settings of atomic widgets, which store each value as `{ $$type, value }`. */
function untyped(value: unknown, depth = 0): unknown {
  if (depth > MAX_DEPTH) return undefined;
  if (Array.isArray(value)) return value.map((each) => untyped(each, depth + 1));
  if (!isRecord(value)) return value;
  if (!("$$type" in value))
    return Object.fromEntries(Object.entries(value).map(([key, each]) => [key, untyped(each, depth + 1)]));
  const inner = untyped(value.value, depth + 1);
  return String(value.$$type).startsWith("html") && isRecord(inner) ? inner.content : inner;
}

/** An element's settings, without the placeholders of those that a dynamic tag fills on each request. */
function settingsOf(element: Settings): Settings {
  const all = untyped(element.settings);
  if (!isRecord(all)) return {};
  const dynamic = isRecord(all.__dynamic__) ? all.__dynamic__ : {};
  return Object.fromEntries(Object.entries(all).filter(([key]) => !dynamic[key]));
}

/** Whether an element is hidden on every device, or is shown only under a condition, such as being logged in. */
function isHidden(settings: Settings): boolean {
  const { hide_desktop, hide_tablet, hide_mobile } = settings;
  const conditions = settings.e_display_conditions ?? settings["display-conditions"] ?? "";
  const hasCondition = JSON.stringify(conditions).includes("condition");
  return Boolean(hide_desktop && hide_tablet && hide_mobile) || hasCondition;
}

class Layout {
  /** The HTML of the hidden elements. */
  readonly hidden: string[] = [];
  hasCounter = false;
  readonly #copyText: string;

  constructor(
    private readonly copy: string,
    private readonly context: ElementorContext,
  ) {
    this.#copyText = textRuns(copy).join("");
  }

  html(element: unknown, depth = 0): string {
    if (!isRecord(element) || depth > MAX_DEPTH) return "";
    const kind = String(element.widgetType ?? "");
    const settings = settingsOf(element);
    const children = toList(element.elements).map((child) => this.html(child, depth + 1));
    const blocks = WIDGETS.get(kind)?.(settings, this.context, children) ?? [
      ...this.#guess(kind, settings),
      ...children,
    ];
    const html = blocks.filter(Boolean).join("\n\n");
    this.hasCounter ||= kind === "counter";
    if (!isHidden(settings)) return html;
    this.hidden.push(html);
    return "";
  }

  /** Whether `html`, or a hidden element, has every text and URL of the copy. Bare numbers are counters' starts. */
  coversCopy(html: string): boolean {
    const all = [html, ...this.hidden].join("\n");
    const text = textRuns(all).join("");
    return (
      textRuns(this.copy).every((run) => /^\d+$/.test(run) || text.includes(run)) &&
      urlFingerprints(this.copy).every((part) => all.includes(part))
    );
  }

  /** The content of another plugin's widget. A text that the copy lacks belongs to a part that is switched off. */
  #guess(kind: string, settings: Settings): string[] {
    if (kind === "" || NO_CONTENT.test(kind)) return [];
    const isInCopy = (block: string): boolean => textRuns(block).every((run) => this.#copyText.includes(run));
    return htmlOfSettings(kind, settings, this.context).filter(
      (block) => this.copy === "" || isInCopy(block),
    );
  }
}

/** The HTML of a page that Elementor draws. Undefined for any other post. */
export function elementorBody(item: WxrItem, context: ElementorContext): string | undefined {
  const copy = item.body.replace(ICON, "").trim();
  // A post that was switched back to WordPress's editor keeps its old layout, but WordPress shows the body.
  if (copy !== "" && metaValue(item, "_elementor_edit_mode") !== "builder") return undefined;
  const elements = parseJson(metaValue(item, "_elementor_data"));
  if (!Array.isArray(elements) || elements.length === 0) return undefined;
  const layout = new Layout(copy, context);
  const html = layout.html({ elements });
  if (layout.coversCopy(html)) return html;
  // A widget drew more than its settings say. The copy has all of that, so it is better unless it is known to be wrong.
  if (layout.hidden.length === 0 && !layout.hasCounter) return copy;
  context.onIncomplete();
  return html;
}

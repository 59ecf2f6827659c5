import { DomUtils, parseDocument } from "htmlparser2";
import { isRecord } from "../../../support/collections.js";
import { escapeHtml } from "../../../support/html/escape.js";
import { parseJson } from "../../body/block-tree.js";
import { counterNumber, videoShortcode } from "./widgets.js";

const HIDDEN_EVERYWHERE = [
  /\belementor-hidden-desktop\b/,
  /\belementor-hidden-tablet\b/,
  /\belementor-hidden-(mobile|phone)\b/,
];

/** Does to a live page's HTML what Elementor's styles and scripts would do in a browser. */
export function applyElementorScripts(document: ReturnType<typeof parseDocument>): void {
  for (const element of DomUtils.findAll(
    ({ attribs }) => /\belementor-/.test(attribs.class ?? ""),
    document,
  )) {
    const { attribs } = element;
    const classes = attribs.class ?? "";
    const show = (text: string): void => {
      element.children = parseDocument(escapeHtml(text)).children;
    };
    if (HIDDEN_EVERYWHERE.every((pattern) => pattern.test(classes))) {
      DomUtils.removeElement(element);
    } else if (attribs["data-to-value"] !== undefined) {
      show(counterNumber(attribs["data-to-value"], attribs["data-delimiter"] ?? ""));
    } else if (/\belementor-widget-video\b/.test(classes)) {
      // YouTube's player is made by a script. Other players are in the HTML already.
      const settings = parseJson(attribs["data-settings"]);
      const hasPlayer = DomUtils.existsOne(
        ({ name, attribs }) => /^(iframe|video)$/.test(name) && "src" in attribs,
        element.children,
      );
      const shortcode = isRecord(settings) && !hasPlayer ? videoShortcode(settings) : "";
      if (shortcode) show(shortcode);
    }
  }
}

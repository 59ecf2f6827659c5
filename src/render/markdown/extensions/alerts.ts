import type { Words } from "../../../interface/words.js";
import { balanceParts, elementsOf } from "../../../support/html/balance.js";
import { Edits } from "../../../support/html/edits.js";
import { escapeHtml } from "../../../support/html/escape.js";

/** Maps an alert's name to one of GitHub's five kinds. Obsidian's callouts map to the kind that looks most alike. */
const KINDS = new Map(
  Object.entries({
    Note: "note",
    Tip: "tip hint success check done",
    Important: "important question help faq",
    Warning: "warning attention",
    Caution: "caution danger error failure fail bug",
  }).flatMap(([kind, names]) => names.split(" ").map((name) => [name, kind] as const)),
);
const AFTER_NAME = String.raw`\]([+-]?)[ \t]*(.*?)(?:<br ?/?>)?(\n|</p>\n?)`;
const OPENING = new RegExp(String.raw`\s*<p>\[!([a-z]+)${AFTER_NAME}`, "iy");
/** Obsidian allows any name, and notes for a stylesheet after it: `[!my-kind|wide]`. */
const CALLOUT_OPENING = new RegExp(String.raw`\s*<p>\[!([\p{L}\p{N}_-]+)(?:\|[^\]<\n]*)?${AFTER_NAME}`, "uy");

/**
 * Turns each blockquote that starts with a marker such as `[!NOTE]` into an alert. A title may follow the marker. In
 * Obsidian, `[!NOTE]-` is folded, and `[!NOTE]+` can be folded.
 */
export function withAlerts(html: string, words: Words, isObsidian: boolean): string {
  if (!html.includes("<p>[!")) return html;
  const edits = new Edits();
  const pattern = isObsidian ? CALLOUT_OPENING : OPENING;
  for (const { opening, closing } of elementsOf(html)) {
    pattern.lastIndex = opening.end;
    const [whole, written = "", fold, title, lineEnd] =
      (opening.name === "blockquote" && pattern.exec(html)) || [];
    if (whole === undefined) continue;
    const name = written.toLowerCase();
    const kind = KINDS.get(name) ?? "Note";
    const word =
      (name === kind.toLowerCase() && words[`alert${kind}`]) ||
      written.charAt(0).toUpperCase() + name.slice(1);
    const afterTitle = opening.end + whole.length;
    const rest = lineEnd === "\n" ? html.slice(afterTitle, html.indexOf("</p>", afterTitle)) : "";
    // An element such as `<em>` may start in the title and end in the text, so close it and reopen it.
    const [closedTitle, text = ""] = balanceParts([title || escapeHtml(word), rest]);
    const reopened = lineEnd === "\n" ? `<p>${text.slice(0, text.length - rest.length)}` : "";
    const isFoldable = isObsidian && fold !== "";
    const [box, label] = isFoldable ? ["details", "summary"] : ["div", "p"];
    const state = isFoldable ? (fold === "+" ? " open" : "") : ' role="note"';
    const heading = `<${label} class="markdown-alert-title">${closedTitle}</${label}>\n`;
    const start = `<${box} class="markdown-alert markdown-alert-${kind.toLowerCase()}"${state}>\n`;
    edits.replace({ start: opening.start, end: afterTitle }, start + heading + reopened);
    edits.replace(closing, `</${box}>`);
  }
  return edits.applyTo(html);
}

// Only the HTML that authors wrote is sanitised. HTML that remark plugins add is flagged in the syntax tree, replaced
// with placeholders after conversion, and restored after sanitising.

import { randomUUID } from "node:crypto";
import type { Nodes } from "mdast";
import { append } from "../../support/collections.js";
import { Edits, type Span } from "../../support/html/edits.js";
import type { Tag } from "../../support/html/tag.js";
import { EVERY_TAG } from "../../support/html/tag-finder.js";

/** Flags a plugin's HTML. It is random, so that an author cannot forge it, and it never reaches the output. */
const FLAG = `data-plugin-${randomUUID()}`;
const FLAGGED_HTML = new RegExp(`<!--${FLAG}-->([\\s\\S]*?)<!--/${FLAG}-->`, "g");
const FLAG_ATTRIBUTE = new RegExp(` ${FLAG}="\\w+"`, "g");
const KEPT = /<x-mark n="?kept(\d+)"?><\/x-mark>/g;

interface HtmlHints {
  hName?: string;
  hChildren?: unknown[];
  hProperties?: Record<string, unknown>;
}

function visit(node: Nodes, visitor: (node: Nodes) => void): void {
  visitor(node);
  if ("children" in node) for (const child of node.children) visit(child, visitor);
}

/** Collects the raw HTML nodes in a tree. Call it before plugins run, to learn which HTML the author wrote. */
export function authoredHtml(tree: Nodes): Map<Nodes, string> {
  const authored = new Map<Nodes, string>();
  visit(tree, (node) => {
    if (node.type === "html") authored.set(node, node.value);
  });
  return authored;
}

/** Flags the HTML that plugins have added to the tree since `authoredHtml` was called. */
export function flagPluginOutput(tree: Nodes, authored: ReadonlyMap<Nodes, string>): void {
  // A plugin may copy the author's HTML nodes or edit them in place. Both still count as the author's HTML.
  const written = new Set(authored.values());
  visit(tree, (node) => {
    const hints: HtmlHints | undefined = node.data;
    if (node.type === "html") {
      if (!authored.has(node) && !written.has(node.value))
        node.value = `<!--${FLAG}-->${node.value}<!--/${FLAG}-->`;
    } else if (
      hints &&
      (hints.hName || hints.hChildren || hints.hProperties) &&
      !("url" in node || "identifier" in node)
    ) {
      hints.hProperties = { ...hints.hProperties, [FLAG]: hints.hChildren ? "whole" : "tags" };
    }
  });
}

/** Replaces each piece of flagged HTML with a placeholder, and returns the pieces as `kept`. */
export function setAsidePluginOutput(flagged: string): { html: string; kept?: string[] } {
  if (!flagged.includes(FLAG)) return { html: flagged };
  const kept: string[] = [];
  const keep = (piece: string): string =>
    `<x-mark n=kept${kept.push(piece.replace(FLAG_ATTRIBUTE, "")) - 1}></x-mark>`;
  const html = flagged.replace(FLAGGED_HTML, (_, piece: string) => keep(piece));

  const edits = new Edits();
  const setAside = (span: Span): void => edits.replace(span, keep(html.slice(span.start, span.end)));
  const open = new Map<string, Tag[]>();
  for (const tag of EVERY_TAG.all(html)) {
    if (!tag.isClosing) append(open, tag.name, tag);
    const opening = tag.isClosing ? open.get(tag.name)?.pop() : tag;
    const flag = opening?.attributes[FLAG];
    if (!opening || !flag) continue;
    if (flag === "tags") setAside(tag);
    else if (tag.isClosing) setAside({ start: opening.start, end: tag.end });
  }
  // An element with no separate closing tag, such as an image or a script, is a single `Tag`.
  for (const tag of [...open.values()].flat()) if (tag.attributes[FLAG] === "whole") setAside(tag);
  return { html: edits.applyTo(html).replace(FLAG_ATTRIBUTE, ""), kept };
}

export function restorePluginOutput(html: string, kept: readonly string[] | undefined): string {
  return kept ? html.replace(KEPT, (_, number: string) => kept[Number(number)] ?? "") : html;
}

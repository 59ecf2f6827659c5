// A bound block's HTML holds only a placeholder. WordPress fills in the real value on each request: from the post's
// override of a synced pattern, or from a custom field.

import { DomUtils, parseDocument } from "htmlparser2";
import { valueAt } from "../../support/collections.js";
import type { Meta } from "../wxr.js";
import type { Block } from "./block-tree.js";

export interface BindingSources {
  /** The values that replace the pattern's placeholders, by the name of each block and then by setting. */
  readonly overrides: unknown;
  readonly meta: Meta;
}

/** Where a setting is in a block's HTML: in an element's attribute, or else in its content. */
type Place = readonly [element: RegExp, attribute?: string];

const PLACES = new Map<string, Record<string, Place>>([
  ["paragraph", { content: [/^p$/] }],
  ["heading", { content: [/^h\d$/] }],
  ["list-item", { content: [/^li$/] }],
  [
    "button",
    { text: [/^(a|button)$/], url: [/^a$/, "href"], linkTarget: [/^a$/, "target"], rel: [/^a$/, "rel"] },
  ],
  [
    "image",
    { url: [/^img$/, "src"], alt: [/^img$/, "alt"], title: [/^img$/, "title"], caption: [/^figcaption$/] },
  ],
]);

function boundValue({ settings }: Block, setting: string, { overrides, meta }: BindingSources): unknown {
  const read = (...path: string[]): unknown => valueAt(settings, ["metadata", ...path]);
  const source = read("bindings", setting, "source") ?? read("bindings", "__default", "source");
  if (source === "core/pattern-overrides") {
    // Early versions of the editor named a block by `id`, and wrapped its overrides in `values`.
    const own = valueAt(overrides, [String(read("name"))]) ?? valueAt(overrides, [String(read("id"))]);
    return valueAt(own, ["values", setting]) ?? valueAt(own, [setting]);
  }
  const key = source === "core/post-meta" ? String(read("bindings", setting, "args", "key")) : undefined;
  // WordPress never shows a key that starts with `_` through a binding.
  return key?.startsWith("_") ? undefined : meta.find(([name]) => name === key)?.[1];
}

/** Puts the values of a block's bindings into `html`, which is the HTML between its comments. */
export function withBoundValues(block: Block, html: string, sources: BindingSources): string {
  if (!block.opening.includes('"bindings"')) return html;
  const document = parseDocument(html);
  for (const [setting, [name, attribute]] of Object.entries(PLACES.get(block.name) ?? {})) {
    const value = boundValue(block, setting, sources);
    const element = DomUtils.findOne((each) => name.test(each.name), document);
    if (typeof value !== "string" || !element) continue;
    if (attribute) {
      element.attribs[attribute] = value;
    } else {
      // A list item's nested list is a block of its own, and stays.
      const inner = element.children.findIndex((child) => "data" in child && child.data.startsWith(" wp:"));
      element.children = [
        ...parseDocument(value).children,
        ...(inner < 0 ? [] : element.children.slice(inner)),
      ];
    }
  }
  return DomUtils.getInnerHTML(document, { encodeEntities: "utf8" });
}

// Prepares an item's body for conversion: removes restricted text, and replaces plugins' markup with plain
// HTML.

import { isRecord } from "../../support/collections.js";
import { escapeHtml } from "../../support/html/escape.js";
import { storedFields } from "../fields/stored.js";
import type { AcfFields } from "../plugins/acf.js";
import { type ElementorContext, elementorBody } from "../plugins/elementor/layout.js";
import type { Survey } from "../survey.js";
import { plainText, type WxrItem } from "../wxr.js";
import { parseJson } from "./block-tree.js";
import { type BuilderContext, withoutBuilder } from "./builders.js";
import { BLOCK_COMMENT } from "./editor-blocks.js";
import { htmlOfSettings, NO_CONTENT } from "./settings.js";
import { type ShownBody, shownBody } from "./shown.js";

export interface PrepareContext extends BuilderContext, ElementorContext {
  readonly survey: Survey;
}

export interface PreparedBody extends ShownBody {
  /** True if a page builder's layout or a block's settings were replaced with plain HTML. */
  readonly isUnwrapped: boolean;
}

const SHOP_SHORTCODE = /\[(woocommerce_\w+|products|shop_messages)\b[^\]]*\]/g;
const FIELD_SHORTCODE = /\[acf\s+field=["']?([\w-]+)["']?\s*\/?\]/g;

/**
 * Turns an ACF block's values into settings for `htmlOfSettings`, which goes by names. Each name gets a
 * suffix for its ACF type, so a text field `foo` becomes `foo_text`.
 */
function settingsOfAcf(data: Record<string, unknown>, acf: AcfFields): unknown {
  const fieldKeyOf = (key: string): string | undefined =>
    key.startsWith("field_") ? key : String(data[`_${key}`]);
  const pairs = Object.entries(data).flatMap(([key, value]) => {
    const { type = "", name = key } = acf.byKey(fieldKeyOf(key)) ?? {};
    // `htmlOfSettings` skips names such as `phone` as styling or form options. In ACF they are content, so
    // disguise the word.
    const own = (key.startsWith("field_") ? name : key).replace(
      /^(?!_)(.*)(position|email|phone|message)$/,
      "$1$2text_text",
    );
    if (/^(password|select|radio|button_group|true_false|color_picker|repeater|flexible_content)$/.test(type))
      return [];
    if (/^(image|gallery)$/.test(type)) return [[`${own}_image`, [value].flat().join(",")]];
    if (isRecord(value) && "url" in value && "title" in value) return [[`${own}_link`, value]];
    return [[/^(text|textarea|wysiwyg)$/.test(type) ? `${own}_text` : own, value]];
  });
  return Object.fromEntries(pairs);
}

/** Plugins' blocks often keep their text in the JSON of the block comment. This inserts that text as HTML. */
function withBlockSettings(html: string, context: PrepareContext): string {
  if (!/<!-- wp:[\w-]+\//.test(html)) return html;
  const written = html.replace(BLOCK_COMMENT, "");
  const text = plainText(written);
  const isNew = (block: string): boolean => {
    const image = /<img src="([^"]*)"/.exec(block)?.[1];
    return image ? !written.includes(image.replace(/\.\w+$/, "")) : !text.includes(plainText(block));
  };
  return html.replace(
    BLOCK_COMMENT,
    (comment, closing: string, name: string, json: string | undefined, isEmpty: string, at: number) => {
      // A block that saved its own HTML already has its text in the body.
      if (!isEmpty && !/^\s*<!--/.test(html.slice(at + comment.length, at + comment.length + 20)))
        return comment;
      const all = closing || !name.includes("/") || NO_CONTENT.test(name) ? undefined : parseJson(json);
      if (!isRecord(all)) return comment;
      const { name: _, data, ...rest } = all;
      const settings = name.startsWith("acf/")
        ? settingsOfAcf(isRecord(data) ? data : {}, context.survey.acf)
        : { ...rest, data };
      const blocks = htmlOfSettings(name, settings, context).filter((block) => isEmpty || isNew(block));
      // Keep an empty block comment, so that the body still counts as a block body and gets no automatic
      // `<p>`.
      return blocks.length > 0
        ? `${isEmpty ? `<!-- wp:${name} --><!-- /wp:${name} -->` : comment}${blocks.join("\n")}`
        : comment;
    },
  );
}

/** Replaces each `[acf field="name"]` shortcode with the field's value. */
function withFieldValues(html: string, item: WxrItem, acf: AcfFields): string {
  return html.replace(FIELD_SHORTCODE, (whole, name: string) => {
    const cell = storedFields(item.meta, acf).find(({ key }) => key === name);
    return typeof cell?.value === "string" && cell.definition?.type !== "password"
      ? escapeHtml(cell.value)
      : whole;
  });
}

/** An item's body without its restricted parts, and without markup that only a plugin can render. */
export function prepareBody(item: WxrItem, context: PrepareContext): PreparedBody {
  const fromElementor = elementorBody(item, context);
  const shown = shownBody({ ...item, body: fromElementor ?? item.body }, context.survey, context.onDynamic);
  const filled = withFieldValues(shown.html, item, context.survey.acf).replace(
    SHOP_SHORTCODE,
    (_, name: string) => {
      context.onDynamic(name);
      return "";
    },
  );
  const html = withBlockSettings(withoutBuilder(filled, context) ?? filled, context);
  return {
    ...shown,
    html,
    isUnwrapped: html !== filled || (fromElementor !== undefined && item.body.trim() !== ""),
  };
}

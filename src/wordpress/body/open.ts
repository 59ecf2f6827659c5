import { isRecord } from "../../support/collections.js";
import { escapeHtml } from "../../support/html/escape.js";
import { storedFields } from "../fields/stored.js";
import type { AcfFields } from "../plugins/acf.js";
import { splitRestricted } from "../restricted.js";
import { metaValue } from "../survey.js";
import { plainText, type WxrItem } from "../wxr.js";
import { type BuilderContext, withoutBuilder } from "./builders.js";
import { BLOCK_COMMENT } from "./editor-blocks.js";
import { htmlOfSettings } from "./settings.js";

export interface OpenContext extends BuilderContext {
  readonly acf: AcfFields;
}

export interface OpenBody {
  /** What any visitor saw, as far as the export tells. */
  readonly html: string;
  readonly restricted: string[];
  /** Some of it was a builder's layout, or a block's settings. */
  readonly isUnwrapped: boolean;
}

/** Their settings are labels and addresses of forms, or queries. */
const NO_CONTENT =
  /(^|[/_-])(forms?|field|search|query|subscribe|subscriptions|login|cart|checkout|filter)($|[/_-])|^woocommerce\/|forms\//;
const SHOP_SHORTCODE = /\[(woocommerce_\w+|products|shop_messages)\b[^\]]*\]/g;
const FIELD_SHORTCODE = /\[acf\s+field=["']?([\w-]+)["']?\s*\/?\]/g;

function parsed(json: string | undefined): unknown {
  try {
    return JSON.parse(json ?? "");
  } catch {
    return undefined;
  }
}

/** An ACF block has its values as flat meta. Its definitions say which are text, whatever their names. */
function settingsOfAcf(data: Record<string, unknown>, acf: AcfFields): unknown {
  const twinOf = (key: string): string | undefined =>
    key.startsWith("field_") ? key : String(data[`_${key}`]);
  const pairs = Object.entries(data).flatMap(([key, value]) => {
    const { type = "", name = key } = acf.byKey(twinOf(key)) ?? {};
    // In another block these would be a look or a form's setting, but here an author has filled them in.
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

/** Puts the text that plugins' blocks hold in their settings where they stand. */
function withBlockSettings(html: string, context: OpenContext): string {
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
      // A block that has saved its own HTML has its text there.
      if (!isEmpty && !/^\s*<!--/.test(html.slice(at + comment.length, at + comment.length + 20)))
        return comment;
      const all = closing || !name.includes("/") || NO_CONTENT.test(name) ? undefined : parsed(json);
      if (!isRecord(all)) return comment;
      const { name: _, data, ...rest } = all;
      const settings = name.startsWith("acf/")
        ? settingsOfAcf(isRecord(data) ? data : {}, context.acf)
        : { ...rest, data };
      const blocks = htmlOfSettings(name, settings, context).filter((block) => isEmpty || isNew(block));
      // The empty comment keeps the body one of blocks, which gets no paragraphs added.
      return blocks.length > 0
        ? `${isEmpty ? `<!-- wp:${name} --><!-- /wp:${name} -->` : comment}${blocks.join("\n")}`
        : comment;
    },
  );
}

/** Elementor keeps its page as JSON, and mostly a plain copy in the body too. */
function fromElementor(node: unknown, context: OpenContext): string[] {
  if (Array.isArray(node)) return node.flatMap((each) => fromElementor(each, context));
  if (!isRecord(node)) return [];
  const kind = String(node.widgetType ?? "");
  const own = kind && !NO_CONTENT.test(kind) ? htmlOfSettings(kind, node.settings, context) : [];
  return [...own, ...fromElementor(node.elements, context)];
}

function withFieldValues(html: string, item: WxrItem, acf: AcfFields): string {
  return html.replace(FIELD_SHORTCODE, (whole, name: string) => {
    const cell = storedFields(item.meta, acf).find(({ key }) => key === name);
    return typeof cell?.value === "string" && cell.definition?.type !== "password"
      ? escapeHtml(cell.value)
      : whole;
  });
}

/** A body without what was restricted, and without the markup that only a plugin could draw. */
export function openBody(item: WxrItem, context: OpenContext): OpenBody {
  const { open, restricted } = splitRestricted(item.body);
  const filled = withFieldValues(open, item, context.acf).replace(SHOP_SHORTCODE, (_, name: string) => {
    context.onDynamic(name);
    return "";
  });
  const unwrapped = withBlockSettings(withoutBuilder(filled, context) ?? filled, context);
  const html = item.body.trim()
    ? unwrapped
    : fromElementor(parsed(metaValue(item, "_elementor_data")), context).join("\n\n");
  return { html, restricted, isUnwrapped: unwrapped !== filled };
}

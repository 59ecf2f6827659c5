import type { Fields } from "../../interface/options.js";
import { isRecord } from "../../support/collections.js";
import { humanize } from "../../support/english.js";
import { unserialize } from "../php.js";
import { metaValue, type Survey } from "../survey.js";
import { plainText, type WxrItem } from "../wxr.js";

/** Its defaults, which take no front. */
export const SHOP_TAXONOMIES = new Map([
  ["product_cat", { base: "/product-category/", label: "Categories", nests: true }],
  ["product_tag", { base: "/product-tag/", label: "Tags", nests: false }],
  ["product_brand", { base: "/brand/", label: "Brands", nests: true }],
]);
/** The slugs that it gives the shop's page, in some of its languages, and those that owners often choose. */
export const SHOP_SLUGS = "shop store boutique tienda negozio loja winkel sklep butik obchod products".split(
  " ",
);

export function isProduct(item: WxrItem): boolean {
  return (
    item.type === "product" &&
    item.meta.some(([key]) => /^_(price|regular_price|sku|stock_status)$/.test(key))
  );
}

/** An export has the currency only in its orders. */
export function currencyIn({ byType }: Survey): string | undefined {
  return byType
    .get("shop_order")
    ?.map((order) => metaValue(order, "_order_currency"))
    .findLast(Boolean);
}

export function productFields(currency: string | undefined): Fields {
  const format: Intl.NumberFormatOptions = /^[A-Z]{3}$/.test(currency ?? "")
    ? { style: "currency", currency }
    : { minimumFractionDigits: 2 };
  return {
    price: { type: "number", format, show: "lists" },
    highest_price: { type: "number", format, label: "Up to" },
    regular_price: { type: "number", format },
    sku: { type: "string", label: "SKU" },
    sold_out: "boolean",
    buy: "url",
    attributes: { list: true, fields: { name: "string", value: "string" } },
    gallery: { type: "image", list: true },
  };
}

function entriesOf(item: WxrItem, key: string): Record<string, unknown>[] {
  const value = unserialize(metaValue(item, key) ?? "");
  return typeof value === "object" && value !== null ? Object.values(value).filter(isRecord) : [];
}

/** Those that it showed. Some are taxonomies, named `pa_…`. */
function attributesOf(item: WxrItem): { name: string; value: string }[] {
  const visible = entriesOf(item, "_product_attributes").filter(({ is_visible }) => Number(is_visible) === 1);
  return visible.flatMap(({ name, value }) => {
    const terms = item.terms.filter(({ taxonomy }) => taxonomy === name).map((term) => term.name);
    const values = terms.length > 0 ? terms : plainText(String(value ?? "")).split(/ ?\| ?/);
    const label = terms.length > 0 ? humanize(String(name).replace("pa_", "")) : plainText(String(name));
    return values[0] ? { name: label, value: values.join(", ") } : [];
  });
}

export function productValues(item: WxrItem, image: (id: string) => unknown): Record<string, unknown> {
  const numbers = (wanted: string): number[] =>
    item.meta.flatMap(([key, value]) =>
      key === wanted && /^(\d+|\d*\.\d+)$/.test(value.trim()) ? Number(value) : [],
    );
  const [regular] = numbers("_regular_price");
  // A product with variations has a `_price` for each.
  const prices = numbers("_price").sort((a, b) => a - b);
  const [price = regular] = prices;
  const ids = metaValue(item, "_product_image_gallery")?.split(",").filter(Boolean) ?? [];
  return {
    price,
    highest_price: prices.at(-1) === price ? undefined : prices.at(-1),
    regular_price: regular === price ? undefined : regular,
    sku: metaValue(item, "_sku") || undefined,
    sold_out: metaValue(item, "_stock_status") === "outofstock" || undefined,
    buy: /^https?:\/\/\S+$/.exec(metaValue(item, "_product_url") ?? "")?.[0],
    attributes: attributesOf(item),
    gallery: ids.flatMap((id) => image(id) ?? []),
  };
}

/** The addresses of the files that it, or Easy Digital Downloads, sells. They may lie in the media library like any other. */
export function soldFiles({ byType }: Survey): string[] {
  return ["product", "product_variation", "download"]
    .flatMap((type) => byType.get(type) ?? [])
    .flatMap((item) => [...entriesOf(item, "_downloadable_files"), ...entriesOf(item, "edd_download_files")])
    .map(({ file }) => String(file));
}

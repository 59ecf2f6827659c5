import type { Fields } from "../../interface/options.js";
import { isRecord } from "../../support/collections.js";
import { humanize } from "../../support/english.js";
import { decodePath } from "../../support/urls.js";
import { unserialize } from "../php.js";
import { metaValue, type Survey } from "../survey.js";
import { plainText, type WxrItem } from "../wxr.js";

/** WooCommerce's default taxonomy settings. Their URL bases do not get the posts' permalink prefix. */
export const SHOP_TAXONOMIES = new Map([
  ["product_cat", { base: "/product-category/", label: "Categories", nests: true }],
  ["product_tag", { base: "/product-tag/", label: "Tags", nests: false }],
  ["product_brand", { base: "/brand/", label: "Brands", nests: true }],
]);
/** Likely slugs of the shop page: WooCommerce's default in several languages, and owners' common choices. */
export const SHOP_SLUGS = "shop store boutique tienda negozio loja winkel sklep butik obchod products".split(
  " ",
);

export function isProduct(item: WxrItem): boolean {
  return (
    item.type === "product" &&
    item.meta.some(([key]) => /^_(price|regular_price|sku|stock_status)$/.test(key))
  );
}

/** The shop's currency, taken from its orders, because an export records it nowhere else. */
export function currencyIn({ byType }: Survey): string | undefined {
  return byType
    .get("shop_order")
    ?.map((order) => metaValue(order, "_order_currency"))
    .findLast(Boolean);
}

/** The field declarations for the product post type. */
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

function metaRecords(item: WxrItem, key: string): Record<string, unknown>[] {
  const value = unserialize(metaValue(item, key) ?? "");
  return typeof value === "object" && value !== null ? Object.values(value).filter(isRecord) : [];
}

/**
 * The labels of the attributes that are taxonomies. WooCommerce keeps them in a table that is not exported, but a
 * variation's excerpt repeats them: "Jacket size: S, Colour: Red".
 */
export function attributeLabelsIn({ byType, terms }: Survey): Map<string, string> {
  const labels = new Map<string, string>();
  for (const { excerpt, meta } of byType.get("product_variation") ?? []) {
    const pairs = [...plainText(excerpt).matchAll(/(?:^|, )([^,:]+): (.*?)(?=, [^,:]+: |$)/g)];
    for (const [key, slug] of meta.filter(([name]) => name.startsWith("attribute_pa_"))) {
      const taxonomy = decodePath(key.slice("attribute_".length));
      const name = terms.get(taxonomy)?.get(decodePath(slug))?.name;
      const [only, other] = pairs.filter(([, , value]) => value === name);
      if (only?.[1] && !other && !only[1].startsWith("pa_")) labels.set(taxonomy, only[1]);
    }
  }
  return labels;
}

/** The attributes that the product's page showed. Attributes named `pa_…` are taxonomies. */
function visibleAttributes(
  item: WxrItem,
  labels: ReadonlyMap<string, string>,
): { name: string; value: string }[] {
  const visible = metaRecords(item, "_product_attributes").filter(
    ({ is_visible }) => Number(is_visible) === 1,
  );
  return visible.flatMap(({ name, value }) => {
    const terms = item.terms.filter(({ taxonomy }) => taxonomy === name).map((term) => term.name);
    const values = terms.length > 0 ? terms : plainText(String(value ?? "")).split(/ ?\| ?/);
    const label =
      terms.length > 0
        ? (labels.get(String(name)) ?? humanize(String(name).replace("pa_", "")))
        : plainText(String(name));
    return values[0] ? { name: label, value: values.join(", ") } : [];
  });
}

/** A product's values for the fields that `productFields` declares. */
export function productValues(
  item: WxrItem,
  attributeLabels: ReadonlyMap<string, string>,
  image: (id: string) => unknown,
): Record<string, unknown> {
  const numbers = (wanted: string): number[] =>
    item.meta.flatMap(([key, value]) =>
      key === wanted && /^(\d+|\d*\.\d+)$/.test(value.trim()) ? Number(value) : [],
    );
  const [regular] = numbers("_regular_price");
  // A variable product has one `_price` for each variation.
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
    attributes: visibleAttributes(item, attributeLabels),
    gallery: ids.flatMap((id) => image(id) ?? []),
  };
}

/**
 * The URLs of the files that WooCommerce or Easy Digital Downloads sells. These must not be published, though
 * they may be in the media library like any other upload.
 */
export function soldFiles({ byType }: Survey): string[] {
  return ["product", "product_variation", "download"]
    .flatMap((type) => byType.get(type) ?? [])
    .flatMap((item) => [
      ...metaRecords(item, "_downloadable_files"),
      ...metaRecords(item, "edd_download_files"),
    ])
    .map(({ file }) => String(file));
}

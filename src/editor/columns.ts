import type { Item } from "../resolve/model/item.js";
import { valueReader } from "../resolve/model/orders.js";
import { PostNode } from "../resolve/model/post.js";
import type { SiteModel } from "../resolve/model/site.js";
import { TermNode } from "../resolve/model/term.js";
import { LocalDate } from "../schema/values/local-date.js";
import type { ContentType } from "../sources/config/config.js";
import { toList } from "../support/collections.js";
import { humanize } from "../support/english.js";
import type { EditorContext } from "./context.js";
import type { Column } from "./protocol.js";

const MAX_CELL_LENGTH = 80;

/** The list's columns after the title column. The status needs none, since the title column shows it. */
export function columnsOf({ name, fields, ui }: ContentType, { config }: SiteModel): Column[] {
  const type = config.postTypes[name];
  const inLists = Object.values(fields).filter(
    (field) => field.show === "lists" || field.name === type?.orderBy[0]?.replace(/^-/, ""),
  );
  const usual = [
    ...inLists.map((field) => field.name),
    ...(type?.taxonomies.filter((taxonomy) => taxonomy !== "author" || name === "post") ?? []),
    ...(type ? ["date"] : ["slug", "count"]),
  ];
  return (ui.columns ?? usual)
    .filter((key) => key !== "title" || fields[key])
    .map((key) => ({ key, label: (fields[key] ?? config.taxonomies[key])?.label ?? humanize(key) }));
}

/** The names of a post's terms. The model does not file private or trashed posts, so theirs come from the front matter. */
function termNamesOf(post: PostNode, taxonomy: string): string[] {
  if (post.isVisible) return post.termsIn(taxonomy).map(String);
  return post.entry.terms.flatMap((written) => (written.taxonomy.name === taxonomy ? written.names : []));
}

/** The value behind a cell, which the list is sorted by. */
export function cellValueOf(item: Item, key: string): unknown {
  if (item.definition.fields[key]) return valueReader(`fields.${key}`)(item as PostNode);
  if (item instanceof PostNode && item.definition.taxonomies.includes(key)) return termNamesOf(item, key);
  if (key === "status" && item instanceof TermNode) return item.entry?.status;
  return Reflect.get(item, key);
}

/** A cell's text. A group shows its number of rows. */
export function cellOf(item: Item, key: string, { current, site }: EditorContext): string {
  const field = item.definition.fields[key];
  const values = toList(cellValueOf(item, key));
  if (field?.type === "group") return values.length > 0 ? String(values.length) : "";
  const { formatValue } = current.snapshot.renderer.pagesOf(site).site;
  function show(value: unknown): string {
    if (value instanceof LocalDate) return value.local.slice(0, value.hasTime ? 16 : 10).replace("T", " ");
    return field ? formatValue(value, field) : String(value);
  }
  const text = values.map(show).join(", ");
  return text.length > MAX_CELL_LENGTH ? `${text.slice(0, MAX_CELL_LENGTH)}…` : text;
}

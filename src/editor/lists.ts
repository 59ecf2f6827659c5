import type { Item } from "../resolve/model/item.js";
import { PostNode } from "../resolve/model/post.js";
import type { SiteModel } from "../resolve/model/site.js";
import { TermNode } from "../resolve/model/term.js";
import type { ContentType, PostType } from "../sources/config/config.js";
import { isRow } from "../sources/content/entry.js";
import { escapeRegExp, groupBy, toList, unique } from "../support/collections.js";
import { addressOf } from "./address.js";
import { cellOf, cellValueOf, columnsOf } from "./columns.js";
import { type EditorContext, editionFor, typeNamed } from "./context.js";
import type { Listing, ListQuery, ListRow } from "./protocol.js";
import { isOrdered } from "./schema.js";
import { inTreeOrder, paginate, searchMatcher } from "./search.js";
import { termFilter, termFilterLabel } from "./term-filter.js";

type ListItem = PostNode | TermNode;

const PAGE_SIZE = 50;

export function itemStatus(item: Item): string {
  return item instanceof PostNode ? item.status : (item.entry?.status ?? "publish");
}

/** Sorts posts in the order in which the site shows them. */
export function inSiteOrder(posts: readonly PostNode[], type: PostType, { orders }: SiteModel): PostNode[] {
  return orders.sort(posts, isOrdered(type) ? ["order", "title"] : [...type.orderBy, "title"]);
}

function allItemsOfType(type: ContentType, site: SiteModel, { index }: EditorContext): ListItem[] {
  const postType = site.config.postTypes[type.name];
  if (postType)
    return inSiteOrder(
      site.finder.posts.filter((post) => post.type === type.name),
      postType,
      site,
    );
  const { terms = [] } = site.vocabularies.get(type.name) ?? {};
  // The model leaves out terms that are private or in the trash, so create nodes for those here.
  const unpublished = index.entries.flatMap((entry) =>
    entry.kind === "term" &&
    entry.taxonomy === site.config.taxonomies[type.name] &&
    !index.items().has(entry.name)
      ? new TermNode(site, entry.taxonomy, entry.title, entry.slug, entry)
      : [],
  );
  return [...site.orders.sortedTerms(terms), ...unpublished];
}

function filterItems(
  items: readonly ListItem[],
  { search, term, parent }: ListQuery,
  site: SiteModel,
): ListItem[] {
  const matches = searchMatcher(search);
  const inText = search ? new RegExp(escapeRegExp(search.trim()), "i") : undefined;
  const isFiled = term ? termFilter(term, site) : () => true;
  const isUnder = (post: PostNode): boolean =>
    post.site.finder
      .find({ reference: parent ?? "", types: post.definition.parentTypes })
      .some((above) => post.ancestors.includes(above));
  return items.filter(
    (item) =>
      (matches(`${item.title} ${item.slug}`) || inText?.test(item.entry?.body.text ?? "")) &&
      (item instanceof TermNode || (isFiled(item) && (!parent || isUnder(item)))),
  );
}

function toSortKey(value: unknown): number | string | undefined {
  if (value instanceof Date || typeof value === "number") return Number(value);
  return value === undefined ? undefined : String(value);
}

function sortByColumn(items: readonly ListItem[], sort: string, { orders }: SiteModel): ListItem[] {
  const direction = sort.startsWith("-") ? -1 : 1;
  const rows = items.map((item) => {
    const [value] = toList(cellValueOf(item, sort.replace(/^-/, "")));
    return { item, value: toSortKey(value) };
  });
  return rows.sort((a, b) => orders.compare(a.value, b.value, direction)).map(({ item }) => item);
}

/** Adds the items' ancestors that are not in the list, such as parents of another post type. */
function withAncestors(items: readonly ListItem[], site: SiteModel): ListItem[] {
  const listed = new Set(items);
  const above = unique(items.flatMap((item): ListItem[] => item.ancestors)).filter(
    (item) => !listed.has(item),
  );
  return [...sortByColumn(above, "title", site), ...items];
}

function toListRow(item: ListItem, depth: number, isAncestorOnly: boolean, context: EditorContext): ListRow {
  const { entry, definition, site } = item;
  const translations: readonly ListItem[] =
    item instanceof PostNode ? site.translations.ofPost(item) : site.translations.ofTerm(item);
  return {
    address: addressOf(item),
    title: item.title,
    status: itemStatus(item),
    url: item.url,
    depth,
    ancestorType: isAncestorOnly ? definition.labels.singular : undefined,
    source: entry && isRow(entry) ? entry.source.file : undefined,
    hasErrors: item instanceof PostNode && item.hasErrors,
    isHeldBack:
      item instanceof PostNode &&
      item.status === "publish" &&
      item.ancestors.some(({ status }) => status !== "publish"),
    languages: unique([item, ...translations].map((translation) => translation.site.config.language)),
    cells: isAncestorOnly
      ? []
      : columnsOf(definition, context.site).map(({ key }) => cellOf(item, key, context)),
  };
}

/**
 * One page of a type's or taxonomy's list. The list is a tree unless it is searched, sorted, or filtered by
 * status or term.
 */
export function list(context: EditorContext, query: ListQuery): Listing {
  const { search, status, term, parent, sort, language } = query;
  const type = typeNamed(context.site, query.list);
  const edition = language === "*" ? context.site : editionFor(context, language);
  const sites = language === "*" ? context.site.editions : [edition];
  const found = filterItems(
    sites.flatMap((site) => allItemsOfType(type, site, context)),
    query,
    edition,
  );
  const items = found.filter((item) => (status ? itemStatus(item) === status : itemStatus(item) !== "trash"));
  const isTree = !search && !status && !term && !sort;
  const rows = isTree
    ? inTreeOrder(withAncestors(items, context.site), ({ parent }) => parent)
    : (sort ? sortByColumn(items, sort, context.site) : items).map((node) => ({ node, depth: 0 }));
  const listed = new Set(items);
  const postType = context.site.config.postTypes[type.name];
  return {
    ...paginate(rows, query.page, PAGE_SIZE, (page) =>
      page.map(({ node, depth }) => toListRow(node, depth, !listed.has(node), context)),
    ),
    total: items.length,
    statuses: Object.fromEntries([...groupBy(found, itemStatus)].map(([name, { length }]) => [name, length])),
    labels: {
      term: term && termFilterLabel(term, edition),
      parent:
        parent && edition.finder.find({ reference: parent, types: postType?.parentTypes ?? [] })[0]?.title,
    },
    canReorder: isTree && postType !== undefined && isOrdered(postType),
  };
}

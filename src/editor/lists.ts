import type { Item } from "../resolve/model/item.js";
import { PostNode } from "../resolve/model/post.js";
import type { SiteModel } from "../resolve/model/site.js";
import { TermNode } from "../resolve/model/term.js";
import type { ContentType, PostType } from "../sources/config/config.js";
import { isRow } from "../sources/content/entry.js";
import { escapeRegExp, groupBy, toList, unique } from "../support/collections.js";
import { addressOf } from "./address.js";
import { cellOf, cellValueOf, columnsOf, termNamesOf } from "./columns.js";
import {
  type EditorContext,
  editionFor,
  inTreeOrder,
  paginate,
  searchMatcher,
  typeNamed,
} from "./context.js";
import type { Listing, ListQuery, ListRow } from "./protocol.js";
import { isOrdered } from "./schema.js";

type Listed = PostNode | TermNode;

const PAGE_SIZE = 50;

export function statusOf(item: Item): string {
  return item instanceof PostNode ? item.status : (item.entry?.status ?? "publish");
}

/** In the order in which the site shows them. */
export function inSiteOrder(posts: readonly PostNode[], type: PostType, { orders }: SiteModel): PostNode[] {
  return orders.sort(posts, isOrdered(type) ? ["order", "title"] : [...type.orderBy, "title"]);
}

function itemsOf(type: ContentType, site: SiteModel, { index }: EditorContext): Listed[] {
  const postType = site.config.postTypes[type.name];
  if (postType)
    return inSiteOrder(
      site.finder.posts.filter((post) => post.type === type.name),
      postType,
      site,
    );
  const { terms = [] } = site.vocabularies.get(type.name) ?? {};
  // The model has no term for a file that is private or in the trash.
  const withheld = index.entries.flatMap((entry) =>
    entry.kind === "term" &&
    entry.taxonomy === site.config.taxonomies[type.name] &&
    !index.items().has(entry.name)
      ? new TermNode(site, entry.taxonomy, entry.title, entry.slug, entry)
      : [],
  );
  return [...site.orders.sortedTerms(terms), ...withheld];
}

function filtered(items: readonly Listed[], { search, term = "", parent }: ListQuery): Listed[] {
  const matches = searchMatcher(search);
  const inText = search ? new RegExp(escapeRegExp(search.trim()), "i") : undefined;
  const [, taxonomy = "", name = ""] = /^([^/]+)\/(.+)/.exec(term) ?? [];
  const isFiled = (post: PostNode): boolean => {
    const wanted = post.site.vocabularies.get(taxonomy)?.find(name) ?? [];
    if (!post.isVisible) return termNamesOf(post, taxonomy).includes(name);
    return post.filedUnder.some((own) => wanted.some((each) => own.isWithin(each)));
  };
  const isUnder = (post: PostNode): boolean =>
    post.site.finder
      .find({ reference: parent ?? "", types: post.definition.parentTypes })
      .some((above) => post.ancestors.includes(above));
  return items.filter(
    (item) =>
      (matches(`${item.title} ${item.slug}`) || inText?.test(item.entry?.body.text ?? "")) &&
      (item instanceof TermNode || ((!name || isFiled(item)) && (!parent || isUnder(item)))),
  );
}

function sorted(items: readonly Listed[], sort: string, { orders }: SiteModel): Listed[] {
  const direction = sort.startsWith("-") ? -1 : 1;
  const rows = items.map((item) => {
    const [value] = toList(cellValueOf(item, sort.replace(/^-/, "")));
    return {
      item,
      value:
        value instanceof Date || typeof value === "number"
          ? Number(value)
          : value === undefined
            ? value
            : String(value),
    };
  });
  return rows.sort((a, b) => orders.compare(a.value, b.value, direction)).map(({ item }) => item);
}

/** With the parents of other types that they stand under. */
function withAncestors(items: readonly Listed[], site: SiteModel): Listed[] {
  const listed = new Set(items);
  const above = unique(items.flatMap((item): Listed[] => item.ancestors)).filter((item) => !listed.has(item));
  return [...sorted(above, "title", site), ...items];
}

function rowOf(item: Listed, depth: number, isContext: boolean, context: EditorContext): ListRow {
  const { entry, definition, site } = item;
  const translations: readonly Listed[] =
    item instanceof PostNode ? site.translations.ofPost(item) : site.translations.ofTerm(item);
  return {
    address: addressOf(item),
    title: item.title,
    status: statusOf(item),
    url: item.url,
    depth,
    ancestorType: isContext ? definition.labels.singular : undefined,
    source: entry && isRow(entry) ? entry.source.file : undefined,
    hasErrors: item instanceof PostNode && item.hasErrors,
    isHeldBack:
      item instanceof PostNode &&
      item.status === "publish" &&
      item.ancestors.some(({ status }) => status !== "publish"),
    languages: unique([item, ...translations].map((translation) => translation.site.config.language)),
    cells: isContext ? [] : columnsOf(definition, context.site).map(({ key }) => cellOf(item, key, context)),
  };
}

export function list(context: EditorContext, query: ListQuery): Listing {
  const { search, status, term, sort, language } = query;
  const type = typeNamed(context.site, query.list);
  const sites = language === "*" ? context.site.editions : [editionFor(context, language)];
  const found = filtered(
    sites.flatMap((site) => itemsOf(type, site, context)),
    query,
  );
  const items = found.filter((item) => (status ? statusOf(item) === status : statusOf(item) !== "trash"));
  const isTree = !search && !status && !term && !sort;
  const rows = isTree
    ? inTreeOrder(withAncestors(items, context.site), ({ parent }) => parent)
    : (sort ? sorted(items, sort, context.site) : items).map((node) => ({ node, depth: 0 }));
  const listed = new Set(items);
  const postType = context.site.config.postTypes[type.name];
  return {
    ...paginate(rows, query.page, PAGE_SIZE, (page) =>
      page.map(({ node, depth }) => rowOf(node, depth, !listed.has(node), context)),
    ),
    total: items.length,
    statuses: Object.fromEntries([...groupBy(found, statusOf)].map(([name, { length }]) => [name, length])),
    canReorder: isTree && postType !== undefined && isOrdered(postType),
  };
}

import { pathBetween } from "../changes/hrefs.js";
import { referenceTo } from "../changes/naming.js";
import type { PostNode } from "../resolve/model/post.js";
import { TermNode, termNameOf } from "../resolve/model/term.js";
import { isRow } from "../sources/content/entry.js";
import { nameOf } from "../sources/content/file-names.js";
import { encodePath } from "../support/urls.js";
import { type EditorContext, editionFor } from "./context.js";
import type { CallInput, CallResult } from "./protocol.js";
import { inTreeOrder, paginate, searchMatcher } from "./search.js";

const MAX_POSTS = 20;
const MAX_TERMS = 100;

/**
 * A link to a post's source file, which keeps working when the post's URL changes. The link is relative to
 * `from`, or to `content/` if the linking post has not been saved yet.
 */
function linkToPost({ entry, path }: PostNode, from: string | undefined): string {
  if (isRow(entry)) return encodePath(path ?? "");
  return (from ? pathBetween(nameOf(from), entry.name) : `/${entry.name}`).replace(/[ %()#?<>]/g, encodePath);
}

/**
 * Searches for posts to offer in a reference field, as a parent or as a link. The post `from` is never
 * offered, and its descendants are not offered as its parent.
 */
export function findPosts(
  context: EditorContext,
  { search, types, language, from, as }: CallInput<"posts">,
): CallResult<"posts"> {
  const site = editionFor(context, language);
  const allowed = types ?? Object.keys(site.config.postTypes);
  const own = from ? site.finder.named(nameOf(from)) : undefined;
  const itself = own ? site.translations.ofPost(own) : [];
  const matches = searchMatcher(search);
  const found = site.editions
    .flatMap(({ finder }) => finder.posts)
    .filter(
      (post) =>
        allowed.includes(post.type) && post.status !== "trash" && matches(`${post.title} ${post.slug}`),
    )
    .filter((post) => (as !== "link" || post.path) && site.translationOf(post) === post)
    .filter(
      (post) => ![post, ...(as === "parent" ? post.ancestors : [])].some((each) => itself.includes(each)),
    );
  const prefixScore = ({ title }: PostNode): number =>
    Number(title.toLowerCase().startsWith(search.toLowerCase()));
  return site.orders
    .sort(found, ["title"])
    .sort((a, b) => prefixScore(b) - prefixScore(a))
    .slice(0, MAX_POSTS)
    .map((post) => ({
      value: as === "link" ? linkToPost(post, from) : referenceTo(post, site, allowed),
      label: post.title,
      detail: [
        allowed.length > 1 && post.definition.labels.singular,
        post.ancestors.join(" › "),
        post.status !== "publish" && post.status,
      ]
        .filter(Boolean)
        .join(" · "),
    }));
}

/** Searches a taxonomy's terms. If `from` is a term's file, that term and its descendants are left out. */
export function findTerms(
  context: EditorContext,
  { search, taxonomy, language, from }: CallInput<"terms">,
): CallResult<"terms"> {
  const site = editionFor(context, language);
  const own = site.vocabularies.get(taxonomy)?.terms ?? [];
  const translated = new Set(own.map(({ original }) => original));
  const others = site.isDefault
    ? []
    : (context.site.vocabularies.get(taxonomy)?.terms ?? []).filter((term) => !translated.has(term));
  const itself = from ? context.index.items().get(nameOf(from)) : undefined;
  const matches = searchMatcher(search);
  const found = [...site.orders.sortedTerms(own), ...others].filter(
    (term) => matches(term.name) && !(itself instanceof TermNode && term.isWithin(itself)),
  );
  return paginate(
    inTreeOrder(found, ({ parent }) => parent),
    "1",
    MAX_TERMS,
    (page) =>
      page.map(({ node, depth }) => ({
        value: termNameOf(node),
        label: node.name,
        depth,
        detail: node.ancestors.join(" › "),
      })),
  );
}

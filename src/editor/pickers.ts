import { pathBetween } from "../changes/hrefs.js";
import { referenceTo } from "../changes/naming.js";
import type { PostNode } from "../resolve/model/post.js";
import { TermNode, termNameOf } from "../resolve/model/term.js";
import { isRow } from "../sources/content/entry.js";
import { nameOf } from "../sources/content/file-names.js";
import { encodePath } from "../support/urls.js";
import { type EditorContext, editionFor, inTreeOrder, paginate, searchMatcher } from "./context.js";
import type { CallInput, CallResult } from "./protocol.js";

const MOST_POSTS = 20;
const MOST_TERMS = 100;

/** A link to its file follows a post wherever it moves. A file that has no name yet links from the top. */
function hrefOf({ entry, path }: PostNode, from: string | undefined): string {
  if (isRow(entry)) return encodePath(path ?? "");
  return (from ? pathBetween(nameOf(from), entry.name) : `/${entry.name}`).replace(/[ %()#?<>]/g, encodePath);
}

/** The posts that a field, a parent or a link may name. A parent is never the post itself, or under it. */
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
  const startsWithIt = ({ title }: PostNode): number =>
    Number(title.toLowerCase().startsWith(search.toLowerCase()));
  return site.orders
    .sort(found, ["title"])
    .sort((a, b) => startsWithIt(b) - startsWithIt(a))
    .slice(0, MOST_POSTS)
    .map((post) => ({
      value: as === "link" ? hrefOf(post, from) : referenceTo(post, site, allowed),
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

/** With `from`, a term's file, that term and those under it are left out. */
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
    MOST_TERMS,
    (page) =>
      page.map(({ node, depth }) => ({
        value: termNameOf(node),
        label: node.name,
        depth,
        detail: node.ancestors.join(" › "),
      })),
  );
}

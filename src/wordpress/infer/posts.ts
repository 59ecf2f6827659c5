import { cutBadChains } from "../../resolve/model/cycles.js";
import { ancestorsOf } from "../../resolve/model/item.js";
import type { Status } from "../../schema/keys/status.js";
import { slugify } from "../../sources/content/slugify.js";
import { unique } from "../../support/collections.js";
import { fail, Problems } from "../../support/diagnostics/diagnostic.js";
import { suggest } from "../../support/diagnostics/suggest.js";
import { INTERNAL_TYPES, PRIVATE_TYPES } from "../internal-names.js";
import type { LiveSite, ServedPost } from "../live/findings.js";
import type { NewPost, NewType } from "../new-content.js";
import { itemLabel, Notes } from "../notes.js";
import { accessRuleIn } from "../plugins/access.js";
import { metaValue, type Survey, slugOfTerm } from "../survey.js";
import type { WxrItem } from "../wxr.js";
import type { Languages } from "./languages.js";
import { type Names, usableSlug } from "./names.js";

/**
 * bbPress's post types. Their status `closed` is still public, and a private forum hides everything in it.
 */
const FORUM_TYPES = ["forum", "topic", "reply"];

/** The post types given to `--private` and `--public`. */
export interface TypeVisibility {
  readonly private?: readonly string[];
  readonly public?: readonly string[];
}

interface InferContext {
  readonly survey: Survey;
  readonly names: Names;
  readonly asked: TypeVisibility;
  readonly live: LiveSite | undefined;
  readonly languages: Languages;
}

/** An item's status in Typecase's terms, before passwords and access rules apply. Undefined if unknown. */
export function baseStatus({ status, type }: WxrItem): Status | undefined {
  if (status === "closed" && FORUM_TYPES.includes(type)) return "publish";
  return (["publish", "draft", "pending", "private", "future", "trash"] as const).find(
    (each) => each === status,
  );
}

/** The key of a field that looks like an access rule, on the item or on one of its terms. */
function ruleFor(item: WxrItem, { acf, terms }: Survey): string | undefined {
  const ofTerms = item.terms.flatMap((term) => terms.get(term.taxonomy)?.get(slugOfTerm(term))?.meta ?? []);
  return accessRuleIn([...item.meta, ...ofTerms], (key) => acf.byKey(metaValue(item, `_${key}`))?.type);
}

function importedStatus(
  item: WxrItem,
  servedPost: ServedPost | undefined,
  survey: Survey,
  notes: Notes,
): Status {
  const status = baseStatus(item);
  if (!status) notes.change(`Kept private, since the status "${item.status}" is unknown`, itemLabel(item));
  if (item.hasPassword)
    notes.change("Kept private, since a static site cannot ask for a password", itemLabel(item));
  if (item.hasPassword || !status) return "private";
  if (status === "private" || status === "trash") return status;
  // If the live site shows the whole post, ignore fields that only look like access rules.
  const rule = servedPost?.isWhole ? undefined : ruleFor(item, survey);
  const withheld = rule && !servedPost?.isPartial ? "ruled" : servedPost?.withheld;
  if (withheld)
    notes.addTask(
      withheld,
      `${itemLabel(item)} at ${survey.site.pathOf(item.link) ?? "no URL"}${rule ? ` (${rule})` : ""}`,
    );
  return withheld ? "private" : status;
}

function whyPrivate(
  oldName: string,
  items: readonly WxrItem[],
  isQueryOnly: (item: WxrItem) => boolean,
  { asked, live }: InferContext,
): string | undefined {
  if (asked.private?.includes(oldName)) return "you asked for it with --private";
  if (asked.public?.includes(oldName)) return undefined;
  const isBuiltIn = oldName === "post" || oldName === "page";
  const isServed = isBuiltIn ? undefined : live?.publicTypes.get(oldName);
  if (isServed !== undefined) return isServed ? undefined : "the live site has no pages for it";
  if (PRIVATE_TYPES.test(oldName)) return "a type of this name usually is (--public overrides that)";
  const published = items.filter((item) => baseStatus(item) === "publish");
  const hasOnlyQueryLinks = published.length > 0 && published.every(isQueryOnly);
  return hasOnlyQueryLinks && !isBuiltIn ? "it has only query links" : undefined;
}

function toPost(
  item: WxrItem,
  type: NewType,
  { survey, live, languages }: InferContext,
  notes: Notes,
): NewPost {
  const servedPost = type.privateBecause ? undefined : live?.servedPosts.get(item);
  // A private type publishes nothing, so its posts' access rules are left out of the report.
  const status = importedStatus(item, servedPost, survey, type.privateBecause ? new Notes() : notes);
  const fromTitle = type.isSensitive ? "" : slugify(survey.redactor.text(item.title));
  const written = type.isSensitive ? item.id : item.slug.replace(/__trashed(-\d+)?$/, "");
  const slug = usableSlug(written || fromTitle || item.id || type.name);
  const oldPath = status === "publish" && !type.privateBecause ? survey.site.pageOf(item.link) : undefined;
  return {
    item,
    type,
    status,
    slug,
    oldPath,
    servedPost,
    language: languages.ofPost(item),
    file: "",
    terms: [],
    aliases: [],
  };
}

/**
 * Rejects an unknown type in `--private` or `--public`. A typo could publish what was meant to be private.
 */
export function assertKnownTypes(asked: TypeVisibility, { byType }: Survey): void {
  const unknown = [...(asked.private ?? []), ...(asked.public ?? [])].find((name) => !byType.has(name));
  if (!unknown) return;
  const hint = suggest(
    unknown,
    [...byType.keys()].filter((name) => !INTERNAL_TYPES.test(name)),
  );
  fail({ code: "unknown-type", message: `The export has no type "${unknown}".`, hint });
}

/** Creates the post types and their posts, and decides which types are public. */
export function inferTypes(context: InferContext, notes: Notes): NewType[] {
  const { survey, names, asked } = context;
  const oldNames = [...survey.byType.keys()].filter((name) => !INTERNAL_TYPES.test(name));
  for (const [name, items] of survey.byType) {
    if (oldNames.includes(name) || /^(nav_menu_item|attachment|acf|acf-field.*)$/.test(name)) continue;
    for (const item of items) notes.skip(`WordPress's or a plugin's internal type ${name}`, itemLabel(item));
  }
  const isPretty = (item: WxrItem): boolean =>
    item.status === "publish" && (survey.site.pageOf(item.link) ?? "/") !== "/";
  const hasPrettyLinks = oldNames.some((name) => survey.byType.get(name)?.some(isPretty));
  const isQueryOnly = ({ link }: WxrItem): boolean =>
    hasPrettyLinks && link.includes("?") && !survey.site.pageOf(link);
  return unique(["post", "page", ...oldNames]).map((oldName) => {
    const items = survey.byType.get(oldName) ?? [];
    const privateBecause = whyPrivate(oldName, items, isQueryOnly, context);
    const isSensitive =
      privateBecause !== undefined &&
      (PRIVATE_TYPES.test(oldName) || asked.private?.includes(oldName) === true);
    const options = privateBecause ? { public: false } : {};
    const type: NewType = {
      name: names.take(oldName, "type"),
      oldName,
      options,
      posts: [],
      privateBecause,
      isSensitive,
      structure: "",
    };
    for (const item of items) {
      if (item.status === "auto-draft") notes.skip("Empty automatic drafts", itemLabel(item));
      else type.posts.push(toPost(item, type, context, notes));
    }
    return type;
  });
}

export function linkParents(posts: readonly NewPost[], survey: Survey, notes: Notes): void {
  const byItem = new Map(posts.map((post) => [post.item, post]));
  for (const post of posts) {
    const { item } = post;
    if (Number(item.parent) === 0) continue;
    const parentItem = survey.byId.get(item.parent);
    const named = parentItem && byItem.get(parentItem);
    // Prefer the parent's translation in the child's language, as Typecase does when it builds the site.
    const parent =
      named?.translations?.find(
        ({ language, status }) => language === post.language && status === "publish",
      ) ?? named;
    // WordPress shows a published child of an unpublished parent, but Typecase would hide it.
    const wouldHide =
      post.status === "publish" && parent?.status !== "publish" && !FORUM_TYPES.includes(item.type);
    if (!parent) notes.change("Left without its parent, which is not in the export", itemLabel(item));
    else if (wouldHide) notes.change("Left without its parent, which is not published", itemLabel(item));
    else post.parent = parent;
  }
  for (const { item } of cutBadChains(posts, () => ({}), new Problems())) {
    notes.change(
      "Left without its parent, since its parents form a loop or too long a chain",
      itemLabel(item),
    );
  }
}

/**
 * Detaches the children of pages that became archive introductions, because an archive cannot be a parent.
 * All descendants get an explicit `permalink`, so their URLs stay the same.
 */
export function detachArchiveChildren(posts: readonly NewPost[]): void {
  const below = posts.filter((post) => ancestorsOf(post).some(({ introducesArchive }) => introducesArchive));
  for (const post of below) post.permalink = post.path;
  for (const post of below) if (post.parent?.introducesArchive) post.parent = undefined;
}

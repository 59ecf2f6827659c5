import { unique } from "../../collections.js";
import { plural } from "../../config/names.js";
import type { Status } from "../../content/entry.js";
import { fileStem } from "../../content/file-names.js";
import { slugify } from "../../content/slugify.js";
import { fail, Problems } from "../../diagnostics/diagnostic.js";
import { suggest } from "../../diagnostics/suggest.js";
import { cutBadChains } from "../../model/cycles.js";
import { Claims, type NewPost, type NewType } from "../draft.js";
import { INTERNAL_TYPES, PRIVATE_TYPES } from "../known.js";
import { type Notes, nameOf } from "../notes.js";
import { isRestricted } from "../restricted.js";
import type { Survey } from "../survey.js";
import type { WxrItem } from "../wxr.js";
import { type Names, usableSlug } from "./names.js";

/** bbPress shows closed topics, and hides all that is in a private forum. */
const FORUM_TYPES = ["forum", "topic", "reply"];

/** The types that the user has said must get no pages, and must get them. */
export interface Asked {
  readonly private?: readonly string[];
  readonly public?: readonly string[];
}

function plainStatus({ status, type }: WxrItem): Status | undefined {
  if (status === "closed" && FORUM_TYPES.includes(type)) return "publish";
  return (["publish", "draft", "pending", "private", "future", "trash"] as const).find(
    (known) => known === status,
  );
}

function statusOf(item: WxrItem, notes: Notes): Status {
  const status = plainStatus(item);
  if (!status) notes.change(`Kept private, since the status "${item.status}" is unknown`, nameOf(item));
  if (item.hasPassword)
    notes.change("Kept private, since a static site cannot ask for a password", nameOf(item));
  const isForMembers = isRestricted(item);
  if (isForMembers)
    notes.change("Kept private, since only members or subscribers could read it", nameOf(item));
  return item.hasPassword || isForMembers || !status ? "private" : status;
}

function whyPrivate(
  oldName: string,
  items: readonly WxrItem[],
  isQueryOnly: (item: WxrItem) => boolean,
  asked: Asked,
): string | undefined {
  if (asked.private?.includes(oldName)) return "you asked for it with --private";
  if (asked.public?.includes(oldName)) return undefined;
  if (PRIVATE_TYPES.test(oldName)) return "a type of this name usually is (--public overrides that)";
  const published = items.filter((item) => plainStatus(item) === "publish");
  const hasOnlyQueryLinks = published.length > 0 && published.every(isQueryOnly);
  const isBuiltIn = oldName === "post" || oldName === "page";
  return hasOnlyQueryLinks && !isBuiltIn ? "it has only query links" : undefined;
}

function toPost(item: WxrItem, type: NewType, survey: Survey, notes: Notes): NewPost {
  const status = statusOf(item, notes);
  const fromTitle = type.isSensitive ? "" : slugify(survey.redactor.text(item.title));
  const written = type.isSensitive ? item.id : item.slug.replace(/__trashed(-\d+)?$/, "");
  const slug = usableSlug(written || fromTitle || item.id || type.name);
  const oldPath = status === "publish" && !type.privateBecause ? survey.site.pageOf(item.link) : undefined;
  return { item, type, status, slug, oldPath, file: "", terms: [], aliases: [] };
}

/** Chooses what is imported, and whether each type is public. */
export function inferTypes(survey: Survey, names: Names, asked: Asked, notes: Notes): NewType[] {
  const oldNames = [...survey.byType.keys()].filter((name) => !INTERNAL_TYPES.test(name));
  const unknown = [...(asked.private ?? []), ...(asked.public ?? [])].find(
    (name) => !survey.byType.has(name),
  );
  // A slip here would publish what was meant to be private.
  if (unknown)
    fail({
      code: "unknown-type",
      message: `The export has no type "${unknown}".`,
      hint: suggest(unknown, oldNames),
    });
  for (const [name, items] of survey.byType) {
    if (oldNames.includes(name) || name === "nav_menu_item") continue;
    const reason =
      name === "attachment"
        ? "Pages of attachments (their files are media)"
        : `WordPress's or a plugin's internal type ${name}`;
    for (const item of items) notes.skip(reason, nameOf(item));
  }

  const isPretty = (item: WxrItem): boolean =>
    item.status === "publish" && (survey.site.pageOf(item.link) ?? "/") !== "/";
  const hasPrettyLinks = oldNames.some((name) => survey.byType.get(name)?.some(isPretty));
  const isQueryOnly = ({ link }: WxrItem): boolean =>
    hasPrettyLinks && link.includes("?") && !survey.site.pageOf(link);
  return unique(["post", "page", ...oldNames]).map((oldName) => {
    const items = survey.byType.get(oldName) ?? [];
    const privateBecause = whyPrivate(oldName, items, isQueryOnly, asked);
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
      if (item.status === "auto-draft") notes.skip("Empty automatic drafts", nameOf(item));
      else type.posts.push(toPost(item, type, survey, notes));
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
    const parent = parentItem && byItem.get(parentItem);
    // WordPress shows a published child whatever its parent is, and Typecase would hold it back.
    const wouldHide =
      post.status === "publish" && parent?.status !== "publish" && !FORUM_TYPES.includes(item.type);
    if (!parent) notes.change("Left without its parent, which is not in the export", nameOf(item));
    else if (wouldHide) notes.change("Left without its parent, which is not published", nameOf(item));
    else post.parent = parent;
  }
  for (const { item } of cutBadChains(posts, () => ({}), new Problems())) {
    notes.change("Left without its parent, since its parents form a loop or too long a chain", nameOf(item));
  }
}

export function nameFiles(posts: readonly NewPost[]): void {
  const files = new Claims();
  for (const post of posts) {
    const stem = fileStem(post.slug);
    post.file = files.claimFirst((suffix) => `/${plural(post.type.name)}/${stem}${suffix}.md`).slice(1);
  }
}

import { posix } from "node:path";
import { groupBy } from "../../support/collections.js";
import type { PostNode } from "../model/post.js";
import type { UrlRecord } from "./file.js";
import { bodyHashOf, recordIdOf, sourceKeyOf, stampOf } from "./match.js";

/** Whether the post that is now in a record's file is still the recorded one, and not a new draft of the same name. */
export function isStillRecorded(post: PostNode, { gone, hash, stamp }: UrlRecord): boolean {
  return gone === true || hash === bodyHashOf(post) || (stamp !== undefined && stamp === stampOf(post));
}

/**
 * Whether a post in another file is the recorded one, as after a move into `_drafts/`. One clue is not enough: a
 * draft copy has the same body, and must not hide that the original was deleted.
 */
function isRenamed(post: PostNode, { url, hash, stamp }: UrlRecord): boolean {
  const clues = [
    hash !== undefined && hash === bodyHashOf(post),
    stamp !== undefined && stamp === stampOf(post),
    url === post.entry.permalink || posix.basename(url, ".html") === post.slug,
  ];
  return clues.filter(Boolean).length >= 2;
}

type Rule = [
  ofPost: (post: PostNode) => string | undefined,
  key: "guid" | "id" | "source" | "hash" | "stamp",
  holds?: typeof isRenamed,
];

const RULES: readonly Rule[] = [
  [({ entry }) => entry.guid, "guid"],
  [recordIdOf, "id"],
  [sourceKeyOf, "source"],
  [bodyHashOf, "hash", isRenamed],
  [stampOf, "stamp", isRenamed],
];

/** Finds the unpublished post, if any, for each record that no published post has. */
export function matchUnpublished(
  records: Iterable<UrlRecord>,
  posts: readonly PostNode[],
): Map<UrlRecord, PostNode> {
  const matches = new Map<UrlRecord, PostNode>();
  const waiting = new Set([...records].filter(({ kind }) => kind === "post"));
  const free = new Set(posts);
  for (const [ofPost, key, holds = () => true] of RULES) {
    if (waiting.size === 0) break;
    const byKey = groupBy(free, ofPost);
    for (const record of waiting) {
      const candidates = record[key] === undefined ? undefined : byKey.get(record[key]);
      const post = candidates?.find((each) => holds(each, record));
      if (!post) continue;
      matches.set(record, post);
      waiting.delete(record);
      free.delete(post);
    }
  }
  return matches;
}

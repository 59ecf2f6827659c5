import { commentToText } from "./body/convert.js";
import type { Notes } from "./notes.js";
import { holdsEmail, type Redactor } from "./privacy.js";
import type { WxrItem } from "./wxr.js";

const MAX_THREAD_DEPTH = 10;
const SHOWN_TYPES = ["comment", "review", "pingback", "trackback"];

interface Comment {
  readonly id: string | number | undefined;
  readonly author: string;
  readonly date: string | undefined;
  readonly content: string;
  replies?: Comment[];
}

/**
 * An item's approved comments as front matter, with replies nested under their parents, as the theme expects.
 */
export function threadComments(item: WxrItem, redactor: Redactor, notes: Notes): Comment[] {
  const thread: Comment[] = [];
  const placed = new Map<string, { comment: Comment; depth: number; siblings: Comment[] }>();
  const inOrder = item.comments.toSorted((a, b) => Number(a.id) - Number(b.id) || 0);
  for (const { id, parent, author, date, content, isApproved, type } of inOrder) {
    if (!isApproved || !SHOWN_TYPES.includes(type)) {
      notes.skip("Comments that were not approved, or are a plugin's notes", `comment ${id}`);
      continue;
    }
    const comment: Comment = {
      id: Number(id) || undefined,
      author: author === "" || holdsEmail(author) ? "Anonymous" : redactor.text(author),
      date,
      content: redactor.text(commentToText(content), holdsEmail(content)),
    };
    const above = placed.get(parent);
    const nests = above !== undefined && above.depth < MAX_THREAD_DEPTH;
    if (nests) above.comment.replies ??= [];
    const siblings = (nests ? above.comment.replies : above?.siblings) ?? thread;
    siblings.push(comment);
    placed.set(id, { comment, depth: (above?.depth ?? 0) + 1, siblings });
  }
  return thread;
}

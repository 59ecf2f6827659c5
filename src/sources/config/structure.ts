import { DATE_TAGS, type DateTag } from "../../schema/values/local-date.js";
import { pagePath } from "../../support/urls.js";

export const CORE_TAGS: readonly string[] = ["postname", "post_id", ...DATE_TAGS];

/** Unlike a core tag's name, this one is not reserved: a site's own tag, type or taxonomy of that name comes first. */
export const FOLDER_TAG = "folder";

export function isDateTag(tag: string): tag is DateTag {
  return (DATE_TAGS as readonly string[]).includes(tag);
}

/** A parsed permalink structure, such as `/%year%/%postname%/`. */
export class Structure {
  readonly pattern: string;
  readonly tags: readonly string[];
  /** The text before, between and after the tags. */
  readonly literals: readonly string[];

  constructor(pattern: string) {
    this.pattern = pagePath(pattern.trim().normalize("NFC"));
    const parts = this.pattern.split(/%([\w-]+)%/);
    this.tags = parts.filter((_, index) => index % 2 === 1);
    this.literals = parts.filter((_, index) => index % 2 === 0);
  }

  /** The text before the first tag, such as `/blog/` in `/blog/%postname%/`. WordPress calls this the front. */
  get front(): string {
    return this.literals[0] ?? "/";
  }

  /** Builds a path by replacing each tag with its value. `values` are in the order of `tags`. */
  fill(values: readonly string[]): string {
    let path = this.front;
    for (let index = 0; index < values.length; index++) path += `${values[index]}${this.literals[index + 1]}`;
    // `%folder%` is empty for a file at the top of `content/`.
    return values.includes("") || path.endsWith("/index.html") ? pagePath(path) : path;
  }
}

/** The structures of the year, month and day archives. As in WordPress, the date parts are ordered as in `posts`. */
export function dateStructures(posts: Structure): Structure[] {
  const usualOrder = "%year%/%monthnum%/%day%";
  const orders = [usualOrder, "%day%/%monthnum%/%year%", "%monthnum%/%day%/%year%"];
  const day = orders.find((order) => posts.pattern.includes(order)) ?? usualOrder;
  // `/archives/2023/` could be a year or `/archives/%post_id%/`, so date archives move to `/archives/date/`.
  const front = posts.tags.slice(0, 3).includes("post_id") ? `${posts.front}date/` : posts.front;
  return ["%year%", day.replace("%day%", ""), day].map((tags) => new Structure(front + tags));
}

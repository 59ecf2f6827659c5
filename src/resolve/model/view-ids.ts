import type { Item } from "./item.js";

/**
 * The key under which a view has its id. A view id names the same thing in every build, whatever else is added to the
 * site. The key is a symbol, so templates and JSON never show it. `post.id` is unrelated: authors write that one.
 */
export const VIEW_ID = Symbol("view id");

export interface Identified {
  readonly [VIEW_ID]: string;
}

/** Gives an id to a view that is a plain object. */
export function withViewId<T extends object>(view: T, id: string): T & Identified {
  return Object.defineProperty(view, VIEW_ID, { value: id }) as T & Identified;
}

/** A post's id is its language and source, for example `post:en:content/posts/hello.md`. */
export function postViewId({ site, entry }: Item): string {
  return `post:${site.config.language}:${entry?.source.identity}`;
}

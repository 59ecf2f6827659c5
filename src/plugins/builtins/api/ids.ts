import { hash } from "node:crypto";
import type { Post, Term } from "../../../interface/index.js";

export type Item = Post | Term;

/**
 * Gives items numeric ids, as WordPress does. Uses the front matter's `id` if it is a number, and otherwise a hash
 * of the guid, which survives renames.
 */
export class Ids {
  readonly #ids = new Map<Item, number>();
  /** The ids in use, each prefixed with its post type or taxonomy: `post 42`. */
  readonly #taken = new Set<string>();

  of(item: Item): number {
    const id = this.#ids.get(item) ?? this.#choose(item);
    this.#ids.set(item, id);
    return id;
  }

  #choose(item: Item): number {
    const kind = "type" in item ? item.type : item.taxonomy;
    let id = /^[1-9]\d{0,14}$/.test(item.id ?? "") ? Number(item.id) : undefined;
    for (let attempt = 0; id === undefined || this.#taken.has(`${kind} ${id}`); attempt++) {
      const file = item.source?.startsWith("content/") ? item.source.slice("content/".length) : undefined;
      const name = item.guid ?? `${kind} ${file ?? item.slug}`;
      id = Number.parseInt(hash("sha1", `${name} ${attempt}`).slice(0, 12), 16);
    }
    this.#taken.add(`${kind} ${id}`);
    return id;
  }
}

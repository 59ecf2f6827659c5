import { whyUnportable } from "../../resolve/routes/table.js";
import { RESERVED_KEYS } from "../../schema/keys/lookup.js";
import { isReservedName } from "../../sources/config/cross-check.js";
import { slugOf, writtenSlug } from "../../sources/content/slugify.js";
import type { Notes } from "../notes.js";

/**
 * Gives each post type and taxonomy a name that Typecase allows. Types and taxonomies share one namespace.
 */
export class Names {
  readonly #taken = new Set(["post", "page", "category", "tag", "author"]);

  constructor(private readonly notes: Notes) {}

  take(oldName: string, kind: "type" | "taxonomy"): string {
    const builtIn =
      kind === "type" ? { post: "post", page: "page" } : { category: "category", post_tag: "tag" };
    const same = Object.entries(builtIn).find(([name]) => name === oldName)?.[1];
    if (same) return same;

    const longest = kind === "type" ? 20 : 32;
    const plain =
      oldName
        .toLowerCase()
        .replace(/[^a-z0-9_-]/g, "_")
        .replace(/^(wp_|_)+/, "") || kind;
    const isKey = (name: string): boolean =>
      kind === "taxonomy" &&
      (RESERVED_KEYS.has(name) || /^(tags|categories|authors|url|comments)$/.test(name));
    const isFree = (name: string): boolean =>
      !this.#taken.has(name) && !isReservedName(name) && !isKey(name) && !whyUnportable(`/${name}/`);
    let name = plain.slice(0, longest);
    for (let attempt = 1; !isFree(name); attempt++) {
      const suffix = attempt === 1 ? `_${kind}` : `_${attempt}`;
      name = plain.slice(0, longest - suffix.length) + suffix;
    }
    this.#taken.add(name);
    if (name !== oldName)
      this.notes.change("Renamed, since Typecase does not allow the name", `${oldName} to ${name}`);
    return name;
  }
}

/**
 * Normalises a slug so that Typecase will not change it, and so that it fits in a file name with a suffix.
 */
export function usableSlug(wanted: string): string {
  const written = writtenSlug(wanted);
  const slug = Buffer.byteLength(written) > 200 ? slugOf(written) : written;
  return whyUnportable(`/${slug}/`) ? `${slugOf(slug)}-1` : slug;
}

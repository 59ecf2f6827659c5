import { lazy } from "../collections.js";
import { parseFileName } from "../content/file-names.js";
import type { Place, Problems } from "../diagnostics/diagnostic.js";
import { LIMITS } from "../limits.js";
import { cutBadChains } from "./cycles.js";
import type { PostNode } from "./post.js";
import { PostFinder } from "./post-finder.js";

export function parentPlace(post: PostNode): Place {
  return post.entry.source.placeOfKey("parent");
}

/** Gives each post its parent: the one that it names, or else the post whose folder holds it. */
export class Parents {
  readonly finder: PostFinder;
  /** Posts whose parent could not be settled. */
  readonly failed = new Set<PostNode>();
  readonly #started = new Set<PostNode>();
  #nesting = 0;
  readonly #byFolder = lazy(() => {
    const byFolder = new Map<string, PostNode>();
    for (const post of this.posts) {
      const { folder, name } = post.entry;
      if (folder !== "" && (!byFolder.has(folder) || parseFileName(name).isIndex)) byFolder.set(folder, post);
    }
    return byFolder;
  });

  constructor(
    private readonly posts: readonly PostNode[],
    unreadable: ReadonlySet<string>,
    /** A draft's mistakes wait until it is published. */
    private readonly isChecked: (post: PostNode) => boolean,
    private readonly problems: Problems,
  ) {
    this.finder = new PostFinder(posts, unreadable, (post) => this.#parentOf(post));
  }

  resolve(): void {
    // Slug paths are matched against parents, so those that need no such match are settled first.
    for (const post of this.posts) if (!post.entry.parent?.includes("/")) this.#parentOf(post);
    for (const post of this.posts) this.#parentOf(post);
    for (const post of cutBadChains(this.posts, parentPlace, this.problems)) this.failed.add(post);
  }

  #parentOf(post: PostNode): PostNode | undefined {
    const { parent, type } = post.entry;
    const hasNone = parent === undefined && type.parentTypes.length === 0;
    if (hasNone || this.#started.has(post) || this.#nesting > 2 * LIMITS.parentDepth) return post.parent;
    this.#started.add(post);
    this.#nesting++;
    post.parent = parent === undefined ? this.#holderOf(post) : this.#namedParent(post, parent);
    this.#nesting--;
    return post.parent;
  }

  #holderOf({ entry }: PostNode): PostNode | undefined {
    const holder = entry.holders.map((folder) => this.#byFolder().get(folder)).find(Boolean);
    return holder && entry.type.parentTypes.includes(holder.type) ? holder : undefined;
  }

  #namedParent(post: PostNode, reference: string): PostNode | undefined {
    const search = { reference, types: post.definition.parentTypes, from: post.entry.name };
    const found = this.finder.find(search);
    if (found.length === 1) return found[0];

    const option = `postTypes.${post.type} in the config`;
    if (search.types.length === 0 && this.finder.find({ ...search, types: [post.type] }).length > 0) {
      // WordPress, too, ignores the parent of a flat type.
      const message = `The type "${post.type}" is not hierarchical, so the parent "${reference}" is ignored.`;
      const hint = `Add hierarchical: true to ${option}, or remove the parent.`;
      if (this.isChecked(post))
        this.problems.warn({ code: "flat-parent", ...parentPlace(post), message, hint });
      return undefined;
    }
    this.failed.add(post);
    if (!this.isChecked(post) || (found.length === 0 && this.finder.mayBeUnreadable(search)))
      return undefined;
    const explanation =
      search.types.length > 0
        ? this.finder.explain("The parent", search, found)
        : {
            message: `The parent "${reference}" is not allowed: the type "${post.type}" has no parents.`,
            hint: `Add parent: "<its type>" or hierarchical: true to ${option}.`,
          };
    this.problems.error({ code: "parent", ...parentPlace(post), ...explanation });
    return undefined;
  }
}

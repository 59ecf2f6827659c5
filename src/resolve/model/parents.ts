import { parseFileName } from "../../sources/content/file-names.js";
import { lazy } from "../../support/collections.js";
import type { Place, Problems } from "../../support/diagnostics/diagnostic.js";
import { LIMITS } from "../../support/limits.js";
import { cutBadChains } from "./cycles.js";
import type { PostNode } from "./post.js";

/** The location of a post's `parent` key, for diagnostics. */
export function parentPlace(post: PostNode): Place {
  return post.entry.source.placeOfKey("parent");
}

/** Resolves each post's parent: the post that its `parent` key names, or else the post whose folder contains it. */
export class Parents {
  /** Posts whose parent could not be resolved. */
  readonly failed = new Set<PostNode>();
  readonly #started = new Set<PostNode>();
  #nesting = 0;
  readonly #byFolder = lazy(() => {
    const byFolder = new Map<string, PostNode>();
    for (const post of this.posts) {
      const { folder, name, translation } = post.entry;
      const earlier = byFolder.get(folder);
      const replaces = earlier?.site === post.site && parseFileName(translation?.plainName ?? name).isIndex;
      if (folder !== "" && (!earlier || replaces)) byFolder.set(folder, post);
    }
    return byFolder;
  });

  constructor(
    /** The posts of all languages, the default language's first. */
    private readonly posts: readonly PostNode[],
    /** Whether to report a post's problems. A draft's are not reported until it is published. */
    private readonly isChecked: (post: PostNode) => boolean,
    private readonly problems: Problems,
  ) {}

  resolve(): void {
    // Matching a slug path such as `about/team` needs other posts' parents, so posts with simpler references are
    // resolved first.
    for (const post of this.posts) if (!post.entry.parent?.includes("/")) this.parentOf(post);
    for (const post of this.posts) this.parentOf(post);
    for (const post of cutBadChains(this.posts, parentPlace, this.problems)) this.failed.add(post);
  }

  parentOf(post: PostNode): PostNode | undefined {
    const { parent, type } = post.entry;
    const hasNone = parent === undefined && type.parentTypes.length === 0;
    if (hasNone || this.#started.has(post) || this.#nesting > 2 * LIMITS.parentDepth) return post.parent;
    this.#started.add(post);
    this.#nesting++;
    post.parent =
      parent === undefined
        ? (this.#inheritedParent(post) ?? this.#folderParent(post))
        : this.#namedParent(post, parent);
    this.#nesting--;
    return post.parent;
  }

  /** The parent that a translation inherits from its original. */
  #inheritedParent(post: PostNode): PostNode | undefined {
    const { site, entry } = post;
    const [original] = entry.translation?.inheritsParent ? site.translations.ofPost(post) : [];
    const parent = original && this.parentOf(original);
    if (original && this.failed.has(original)) this.failed.add(post);
    return parent && site.translationOf(parent);
  }

  /** The post whose folder contains this post, such as `about.md` for `about/team.md`. */
  #folderParent({ entry, site }: PostNode): PostNode | undefined {
    const holder = entry.parentFolders.map((folder) => this.#byFolder().get(folder)).find(Boolean);
    return holder && entry.type.parentTypes.includes(holder.type) ? site.translationOf(holder) : undefined;
  }

  #namedParent(post: PostNode, reference: string): PostNode | undefined {
    const { finder } = post.site;
    const search = { reference, types: post.definition.parentTypes, from: post.entry.name };
    const found = finder.find(search);
    if (found.length === 1) return found[0];

    const option = `postTypes.${post.type} in the config`;
    if (search.types.length === 0 && finder.find({ ...search, types: [post.type] }).length > 0) {
      // WordPress, too, ignores the parent of a flat type.
      const message = `The type "${post.type}" is not hierarchical, so the parent "${reference}" is ignored.`;
      const hint = `Add hierarchical: true to ${option}, or remove the parent.`;
      if (this.isChecked(post))
        this.problems.warn({ code: "flat-parent", ...parentPlace(post), message, hint });
      return undefined;
    }
    this.failed.add(post);
    if (!this.isChecked(post) || (found.length === 0 && finder.mayBeUnreadable(search))) return undefined;
    const explanation =
      search.types.length > 0
        ? finder.explain("The parent", search, found)
        : {
            message: `The parent "${reference}" is not allowed: the type "${post.type}" has no parents.`,
            hint: `Add parent: "<its type>" or hierarchical: true to ${option}.`,
          };
    this.problems.error({ code: "parent", ...parentPlace(post), ...explanation });
    return undefined;
  }
}

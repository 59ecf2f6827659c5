import { posix } from "node:path";
import { CONTENT_FOLDER, isSourceName, parseFileName } from "../../sources/content/file-names.js";
import { slugOf } from "../../sources/content/slugify.js";
import { groupBy, lazy, remember } from "../../support/collections.js";
import { didYouMean, listOf, Suggester } from "../../support/diagnostics/suggest.js";
import { parentFolder } from "../../support/files/paths.js";
import type { PostNode } from "./post.js";

/** A reference to a post (a slug, a slug path or a file name), and the context needed to resolve it. */
export interface Search {
  readonly reference: string;
  /** The post types that the reference may point at. */
  readonly types: readonly string[];
  /** The file that contains the reference, within `content/`. A reference never matches its own file. */
  readonly from?: string;
  /** True if a translation inherited the reference from its original. */
  readonly isInDefaultLanguage?: boolean;
}

/** Resolves a file reference such as `../about.md` to a path within `content/`. */
export function referencedFile(reference: string, from = ""): string {
  if (/^\.\.?\//.test(reference)) return posix.join(parentFolder(from), reference);
  return posix.normalize(reference).replace(/^\//, "");
}

function isSlugPath(reference: string): boolean {
  return !isSourceName(reference) && /[^/]\/[^/]/.test(reference);
}

function segmentsOf(reference: string): string[] {
  return reference.split("/").filter(Boolean);
}

function slugOfFile(name: string): string {
  return slugOf(parseFileName(name).stem);
}

/** Looks up references among all posts of one language, unpublished ones included. */
export class PostFinder {
  readonly #byName = lazy(() => new Map(this.posts.map((post) => [post.entry.name, post])));
  readonly #bySlug = lazy(() => groupBy(this.posts, (post) => post.slug));
  readonly #byFileSlug = lazy(() =>
    groupBy(this.posts, (post) => slugOfFile(post.entry.translation?.plainName ?? post.entry.name)),
  );
  readonly #byTitle = lazy(() => groupBy(this.posts, (post) => post.title.toLowerCase()));
  readonly #byLastTwoSlugs = lazy(() => groupBy(this.posts, (post) => this.#lastTwoSlugs(post)));
  readonly #unreadableSlugs = lazy(() => new Set([...this.unreadable].map(slugOfFile)));
  readonly #slugsOfTypes = new Map<string, string[]>();
  readonly #suggester = new Suggester();

  constructor(
    readonly posts: readonly PostNode[],
    /** The files that could not be read, as paths within `content/`. */
    private readonly unreadable: ReadonlySet<string>,
    /** Resolves a post's parent on demand, because the finder is used before every `parent` is set. */
    private readonly parentOf: (post: PostNode) => PostNode | undefined,
  ) {}

  named(name: string): PostNode | undefined {
    return this.#byName().get(name);
  }

  /**
   * Every post that a reference matches. Drafts match too: otherwise a draft's children would be published under
   * another post with the same slug.
   */
  find(search: Search): PostNode[] {
    return this.findInLanguage(search);
  }

  findInLanguage({ reference, types, from }: Search): PostNode[] {
    const isAllowed = (post: PostNode): boolean => types.includes(post.type) && post.entry.name !== from;
    const matches = this.#matching(reference, from).filter(isAllowed);
    const allowed = matches.length > 0 ? matches : this.#inFilesNamed(reference).filter(isAllowed);
    const kept = allowed.filter((post) => post.status !== "trash");
    return kept.length > 0 ? kept : allowed;
  }

  /** Whether the reference probably points at a file that could not be read. That file's own error is then enough. */
  mayBeUnreadable({ reference, from }: Search): boolean {
    if (isSourceName(reference)) return this.unreadable.has(referencedFile(reference, from));
    return this.#unreadableSlugs().has(slugOf(segmentsOf(reference).at(-1) ?? ""));
  }

  /** Explains why a search did not find exactly one post. `what` starts the message, as in "The parent". */
  explain(what: string, search: Search, found: readonly PostNode[]): { message: string; hint: string } {
    const { reference, types, from } = search;
    const subject = `${what} "${reference}"`;
    const wanted = listOf(
      types.map((type) => `"${type}"`),
      "or",
    );
    const [first] = found;
    if (first) {
      const message = `${subject} matches several posts: ${listOf(found.map(({ entry }) => entry.source.label))}.`;
      const other = isSourceName(first.entry.name)
        ? `the file's path: ${first.entry.name}`
        : "give them different slugs";
      return { message, hint: `Write a slug path, or ${other}` };
    }
    const matches = this.#matching(reference, from);
    const other = matches.find((post) => post.entry.name !== from);
    if (other) {
      const message = `${subject} has the type "${other.type}" (${other.entry.source.label}), but must have the type ${wanted}.`;
      return { message, hint: `Name a post of that type, or allow "${other.type}" here in the config.` };
    }
    if (matches.length > 0) return { message: `${subject} is this post itself.`, hint: "Name another post." };
    return { message: `${subject} matches no post of the type ${wanted}.`, hint: this.#suggest(search) };
  }

  #suggest({ reference, types, from }: Search): string {
    const byFile = isSourceName(reference);
    const choices = remember(this.#slugsOfTypes, `${byFile} ${types}`, () =>
      this.posts
        .filter((post) => types.includes(post.type))
        .map((post) => (byFile ? post.entry.name : post.slug)),
    );
    const written = byFile ? referencedFile(reference, from) : (segmentsOf(reference).at(-1) ?? "");
    const titled = this.#byTitle().get(reference.toLowerCase())?.[0]?.slug;
    const listing =
      choices.length > 0 ? `The candidates are ${listOf(choices)}.` : "There is no such post yet.";
    return didYouMean(titled ?? this.#suggester.closest(written, choices)) ?? listing;
  }

  #matching(reference: string, from: string | undefined): readonly PostNode[] {
    if (isSourceName(reference)) {
      const name = referencedFile(reference, from);
      const post = this.named(name) ?? this.named(name.replace(`${CONTENT_FOLDER}/`, ""));
      return post ? [post] : [];
    }
    const segments = segmentsOf(reference);
    if (!isSlugPath(reference)) {
      const [slug = ""] = segments;
      return this.#bySlug().get(slug) ?? this.#bySlug().get(slugOf(slug)) ?? [];
    }
    const slugs = segments.map(slugOf);
    const candidates = this.#byLastTwoSlugs().get(slugs.slice(-2).join("/")) ?? [];
    const matches = candidates.flatMap((post) => {
      const top = this.#startOfSlugPath(post, slugs);
      return top ? [{ post, isWhole: !this.parentOf(top) }] : [];
    });
    const whole = matches.filter(({ isWhole }) => isWhole);
    return (whole.length > 0 ? whole : matches).map(({ post }) => post);
  }

  /** Finds posts by the slug of their file name, so that references keep working after a post's `slug` is changed. */
  #inFilesNamed(reference: string): readonly PostNode[] {
    if (isSourceName(reference) || isSlugPath(reference)) return [];
    return this.#byFileSlug().get(slugOf(reference)) ?? [];
  }

  /** If the post's slug path ends with `slugs`, returns the post or ancestor that has the first of those slugs. */
  #startOfSlugPath(post: PostNode | undefined, slugs: readonly string[]): PostNode | undefined {
    if (!post || slugOf(post.slug) !== slugs.at(-1)) return undefined;
    return slugs.length === 1 ? post : this.#startOfSlugPath(this.parentOf(post), slugs.slice(0, -1));
  }

  /**
   * The key for `#byLastTwoSlugs`: `parent-slug/own-slug`. A parent written as a slug path is not resolved here,
   * because resolving it needs that index.
   */
  #lastTwoSlugs(post: PostNode): string {
    const written = post.entry.parent;
    const parent = written && isSlugPath(written) ? segmentsOf(written).at(-1) : this.parentOf(post)?.slug;
    return `${parent === undefined ? "" : slugOf(parent)}/${slugOf(post.slug)}`;
  }
}

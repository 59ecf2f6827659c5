import { posix } from "node:path";
import { CONTENT_FOLDER, isSourceName, parseFileName } from "../../sources/content/file-names.js";
import { slugOf } from "../../sources/content/slugify.js";
import { groupBy, lazy, remember } from "../../support/collections.js";
import { didYouMean, listOf, Suggester } from "../../support/diagnostics/suggest.js";
import { parentFolder } from "../../support/files/paths.js";
import type { PostNode } from "./post.js";

export interface Search {
  readonly reference: string;
  /** The types allowed there. */
  readonly types: readonly string[];
  /** The file that holds the reference, within `content/`. It never matches itself. */
  readonly from?: string;
  /** A translation has taken the reference from its original. */
  readonly isInDefaultLanguage?: boolean;
}

/** The name within `content/` that a file reference stands for. */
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
    /** The names of files that could not be read. */
    private readonly unreadable: ReadonlySet<string>,
    /** Parents are looked up while they are still being resolved. */
    private readonly parentOf: (post: PostNode) => PostNode | undefined,
  ) {}

  named(name: string): PostNode | undefined {
    return this.#byName().get(name);
  }

  /** All that a reference may mean. A draft counts too, or its children would go out under its namesake. */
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

  /** True where a failed search is likely the echo of another file's error. */
  mayBeUnreadable({ reference, from }: Search): boolean {
    if (isSourceName(reference)) return this.unreadable.has(referencedFile(reference, from));
    return this.#unreadableSlugs().has(slugOf(segmentsOf(reference).at(-1) ?? ""));
  }

  /** Why a search did not find exactly one post. `what` is the subject of the message. */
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
      const top = this.#climb(post, slugs);
      return top ? [{ post, isWhole: !this.parentOf(top) }] : [];
    });
    const whole = matches.filter(({ isWhole }) => isWhole);
    return (whole.length > 0 ? whole : matches).map(({ post }) => post);
  }

  /** A post that is given another slug still answers to its file's, so that what names it needs no edit. */
  #inFilesNamed(reference: string): readonly PostNode[] {
    if (isSourceName(reference) || isSlugPath(reference)) return [];
    return this.#byFileSlug().get(slugOf(reference)) ?? [];
  }

  /** The ancestor at which `slugs` starts, if they are the end of this post's slug path. */
  #climb(post: PostNode | undefined, slugs: readonly string[]): PostNode | undefined {
    if (!post || slugOf(post.slug) !== slugs.at(-1)) return undefined;
    return slugs.length === 1 ? post : this.#climb(this.parentOf(post), slugs.slice(0, -1));
  }

  /** A parent named by a slug path is not looked up here, since that needs this very index. */
  #lastTwoSlugs(post: PostNode): string {
    const written = post.entry.parent;
    const parent = written && isSlugPath(written) ? segmentsOf(written).at(-1) : this.parentOf(post)?.slug;
    return `${parent === undefined ? "" : slugOf(parent)}/${slugOf(post.slug)}`;
  }
}

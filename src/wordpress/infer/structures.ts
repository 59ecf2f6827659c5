// Infers a permalink structure, such as `/%year%/%postname%/`, from the paths that posts had in WordPress.

import { ancestorsOf } from "../../resolve/model/item.js";
import { whyUnportable } from "../../resolve/routes/table.js";
import { DATE_TAGS } from "../../schema/values/local-date.js";
import { isDateTag, Structure } from "../../sources/config/structure.js";
import { writtenSlug } from "../../sources/content/slugify.js";
import { unique } from "../../support/collections.js";
import { under, withoutRoot } from "../../support/urls.js";
import type { NewPost, NewTerm, NewType } from "../new-content.js";

const POSTS_TO_PROPOSE = 25;
const POSTS_TO_TRY = 300;
const CANDIDATES_PER_POST = 100;

/** A term's part of a URL: its slug, after its ancestors' slugs if the taxonomy nests URLs (`sea/bays`). */
export function termUrlPart(term: NewTerm): string {
  return [...(term.taxonomy.nestsUrls ? ancestorsOf(term) : []), term].map(({ slug }) => slug).join("/");
}

/**
 * The possible values of a structure tag for a post. A taxonomy's tag has one for each of the post's terms.
 */
function tagValues(post: NewPost, tag: string, structure: Structure | undefined, nests: boolean): string[] {
  const { item } = post;
  const ancestors = ancestorsOf(post);
  const nearest = (name: string): NewPost | undefined => ancestors.findLast(({ type }) => type.name === name);
  if (tag === "postname") {
    const placed = structure?.tags.map(nearest) ?? [];
    const above = nests ? ancestors.filter((ancestor) => !placed.includes(ancestor)) : [];
    return [[...above, post].map(({ slug }) => slug).join("/")];
  }
  if (tag === "post_id") return item.id ? [writtenSlug(item.id)] : [];
  if (isDateTag(tag)) return item.date ? [item.date.split(/\D/)[DATE_TAGS.indexOf(tag)] as string] : [];
  const terms = post.terms.filter(({ taxonomy }) => taxonomy.name === tag);
  return [...terms.map(termUrlPart), nearest(tag)?.slug ?? []].flat();
}

/** The path that Typecase will give a post with this structure. Undefined if a tag has no value. */
export function pathFor(post: NewPost, structure: Structure, nests: boolean): string | undefined {
  const values = structure.tags.map((tag) => tagValues(post, tag, structure, nests)[0]);
  return values.every((value) => value !== undefined)
    ? under(post.language.root, structure.fill(values))
    : undefined;
}

/**
 * Whether a structure gives a post its old path. If that takes a term other than the post's first, this moves
 * that term to the front of `post.terms`.
 */
export function fits(post: NewPost, structure: Structure, nests: boolean): boolean {
  if (pathFor(post, structure, nests) === post.oldPath) return true;
  for (const term of post.terms.filter(({ taxonomy }) => structure.tags.includes(taxonomy.name))) {
    const terms = unique([term, ...post.terms]);
    if (pathFor({ ...post, terms }, structure, nests) !== post.oldPath) continue;
    post.terms = terms;
    return true;
  }
  return false;
}

/**
 * All structures that could have produced a post's old path. `/2024/a/` gives `/%year%/%postname%/` and
 * `/2024/%postname%/`.
 */
function candidateStructures(post: NewPost): string[] {
  const path = withoutRoot(post.language.root, post.oldPath ?? "");
  const names = [
    ...post.terms.map(({ taxonomy }) => taxonomy.name),
    ...ancestorsOf(post).map(({ type }) => type.name),
  ];
  const tokens = unique(["postname", "post_id", ...DATE_TAGS, ...names]).flatMap((tag) =>
    unique([true, false].flatMap((nests) => tagValues(post, tag, undefined, nests))).map((value) => ({
      tag,
      value,
    })),
  );
  const patterns: string[] = [];
  let steps = 0;
  function read(position: number, pattern: string): void {
    if (patterns.length >= CANDIDATES_PER_POST || ++steps > 50 * CANDIDATES_PER_POST) return;
    if (position === path.length) {
      if (/%post(name|_id)%/.test(pattern)) patterns.push(pattern);
      return;
    }
    for (const { tag, value } of tokens) {
      const end = position + value.length;
      const endsWord = /[/._-]/.test(path.charAt(end)) || (isDateTag(tag) && /\d/.test(path.charAt(end)));
      if (endsWord && path.startsWith(value, position) && !pattern.includes(`%${tag}%`))
        read(end, `${pattern}%${tag}%`);
    }
    const literal = /^(?:[/._-]|[^/._-]+)/.exec(path.slice(position))?.[0] ?? "";
    if (/^[^%?#:\\]+$/.test(literal)) read(position + literal.length, pattern + literal);
  }
  read(0, "");
  return patterns;
}

/** A penalty that breaks ties between structures that fit equally many posts. Lower is more likely. */
function unlikeliness(structure: Structure): number {
  const unlikelyText = structure.literals.join("/").match(/(?<=\/)(\d+|uncategorized)(?=[/.])/g)?.length ?? 0;
  const dates = structure.tags.filter(isDateTag);
  const isInOrder = dates.every((tag, index) => tag === DATE_TAGS[index]);
  const sharedSegments = structure.literals.filter(
    (literal) => !/^(\/.*\/|\/|\.html?)$/.test(literal),
  ).length;
  return (
    10 * unlikelyText +
    (isInOrder ? 0 : 4) +
    2 * sharedSegments +
    structure.tags.length +
    Number(!structure.tags.includes("postname"))
  );
}

/** At most `most` items, picked at even intervals. */
function evenSample<T>(items: readonly T[], most: number): T[] {
  const step = Math.ceil(items.length / most);
  return items.filter((_, index) => index % step === 0);
}

/**
 * The structure that gives the most posts their old paths, and whether `%postname%` includes parents' slugs.
 */
export function inferStructure(
  type: NewType,
  candidatePosts: readonly NewPost[],
): { structure: Structure; nests: boolean } | undefined {
  const posts = candidatePosts.filter(
    ({ oldPath, language }) => oldPath !== undefined && oldPath !== language.root && !whyUnportable(oldPath),
  );
  const tried = evenSample(posts, POSTS_TO_TRY);
  const patterns = unique(evenSample(posts, POSTS_TO_PROPOSE).flatMap(candidateStructures));
  const hasOwnParents = type.name === "page" || type.posts.some(({ parent }) => parent?.type === type);
  const modes = hasOwnParents ? [true, false] : [false, true];
  const candidates = patterns.flatMap((pattern) => {
    const structure = new Structure(pattern);
    return modes.map((nests) => ({
      structure,
      nests,
      matches: tried.filter((post) => fits({ ...post }, structure, nests)).length,
    }));
  });
  return candidates.sort(
    (a, b) => b.matches - a.matches || unlikeliness(a.structure) - unlikeliness(b.structure),
  )[0];
}

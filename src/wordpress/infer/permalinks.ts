import type { PostTypeOptions } from "../../interface/options.js";
import { ancestorsOf } from "../../resolve/model/item.js";
import { Structure } from "../../sources/config/structure.js";
import { remember, unique } from "../../support/collections.js";
import { folderOf, under } from "../../support/urls.js";
import { type Claims, isLive, type NewLanguage, type NewPost, type NewType } from "../draft.js";
import { type Notes, nameOf } from "../notes.js";
import { usableSlug } from "./names.js";
import { fits, inferStructure, pathFor } from "./structures.js";

/** Says a fixed start of a URL as WordPress would: a slug, after the posts' front or not. */
export function asRewrite(base: string, name: string, front: string): PostTypeOptions["rewrite"] {
  const withFront = base.startsWith(front) && base !== front;
  const slug = base.slice(withFront ? front.length : 1, -1);
  if (slug === name && withFront) return undefined;
  return { ...(slug !== name && { slug }), ...(!withFront && { withFront }) };
}

function describe(type: NewType, structure: Structure, front: string): void {
  const { name, options } = type;
  const hasFixedBase =
    structure.front !== "/" &&
    structure.pattern === `${structure.front}%postname%/` &&
    structure.front.endsWith("/");
  if (name === "post" || type.privateBecause) return;
  if (name === "page") {
    const usual = front.startsWith("/index.php/") ? "/index.php/%postname%/" : "/%postname%/";
    if (structure.pattern !== usual) options.permalink = structure.pattern;
  } else if (hasFixedBase && !front.startsWith("/index.php/")) {
    options.rewrite = asRewrite(structure.front, name, front);
  } else {
    options.permalink = structure.pattern;
  }
}

/** A type's slug may be translated. */
function inferTranslatedStructure(type: NewType, language: NewLanguage): void {
  const own = type.posts.filter(
    (post) => post.language === language && post.oldPath?.startsWith(language.root),
  );
  const usual = new Structure(type.structure);
  const isFitting = own.some((post) => fits({ ...post }, usual, type.options.hierarchical ?? false));
  const permalink = isFitting ? undefined : inferStructure(type, own)?.structure.pattern;
  if (permalink) language.options.postTypes = { ...language.options.postTypes, [type.name]: { permalink } };
}

function structureOf({ type, language }: NewPost): string {
  return language.options.postTypes?.[type.name]?.permalink ?? type.structure;
}

/**
 * Gives each type its structure, and says which parents it may have. `post` must come first. In an update, `settled` has the
 * structures that the config was written with.
 */
export function inferStructures(
  types: readonly NewType[],
  [first, ...others]: readonly NewLanguage[],
  notes: Notes,
  settled?: ReadonlyMap<string, { structure: Structure; nests: boolean }>,
): void {
  let front = "/";
  for (const type of types) {
    const { name, options, posts } = type;
    const usual = name === "post" || name === "page" ? "/%postname%/" : `${front}${name}/%postname%/`;
    const inFirst = posts.filter(({ language }) => language === first);
    const inferred = settled?.get(name) ?? inferStructure(type, inFirst) ?? inferStructure(type, posts);
    const parents = unique(posts.flatMap(({ parent }) => parent?.type.name ?? []));
    const { structure, nests } = inferred ?? {
      structure: new Structure(usual),
      nests: name === "page" || parents.includes(name),
    };
    if (
      !inferred &&
      posts.some(isLive) &&
      !posts.every(({ oldPath, language }) => oldPath === language.root)
    ) {
      notes.assume(`No link shows the URL structure of "${name}", so it is ${usual}.`);
    }
    if (name === "post") front = structure.front;
    type.structure = structure.pattern;
    const otherParents = parents.filter((parent) => parent !== name || !nests);
    if (otherParents.length > 0) options.parent = otherParents.length === 1 ? otherParents[0] : otherParents;
    if (nests !== (name === "page")) options.hierarchical = nests;
    describe(type, structure, front);
    if (name !== "post" && name !== "page")
      for (const language of others) inferTranslatedStructure(type, language);
  }
}

/** Gives each post its old path where it had one, and else a free one. */
export function assignPaths(posts: readonly NewPost[], paths: Claims, notes: Notes): void {
  const structures = new Map<string, Structure>();
  const withPages = posts.filter(
    ({ type, status }) => !type.privateBecause && status !== "private" && status !== "trash",
  );
  for (const post of withPages.filter(isLive)) {
    if (post.oldPath === undefined) continue;
    if (paths.claim(post.oldPath)) post.path = post.oldPath;
    else
      notes.change(
        "Given a new URL, since its own is another item's too, or cannot be a file",
        nameOf(post.item),
      );
  }

  // Published posts choose first, and parents before their children.
  const rank = (post: NewPost): number => (isLive(post) ? 0 : 1000) + ancestorsOf(post).length;
  for (const post of withPages.toSorted((a, b) => rank(a) - rank(b))) {
    const structure = remember(structures, structureOf(post), () => new Structure(structureOf(post)));
    const nests = post.type.options.hierarchical ?? post.type.name === "page";
    if (post.path === undefined) {
      const usual = pathFor(post, structure, nests);
      const fallback = (suffix: string): string =>
        under(post.language.root, `/${post.type.name}/${usableSlug(post.slug)}${suffix}/`);
      const numbered = usual?.replace(/(\.html?|\/)$/, `-${usableSlug(post.item.id || "2")}$1`);
      post.path = [usual, numbered].find((path) => path && paths.claim(path)) ?? paths.claimFirst(fallback);
      if (post.path !== usual) post.permalink = post.path;
    } else if (post.path !== post.language.root || post.type.name !== "page") {
      if (!fits(post, structure, nests)) post.permalink = post.path;
    }
  }
}

/** Former slugs and dates, which WordPress redirects. */
export function assignAliases(posts: readonly NewPost[], paths: Claims): void {
  for (const post of posts.filter(isLive)) {
    const { path = "/", slug, item } = post;
    const olds = (key: string): string[] =>
      item.meta.flatMap(([name, value]) => (name === key && value.trim() ? value.trim() : []));
    const at = path.lastIndexOf(slug);
    const bySlug =
      at < 0
        ? []
        : olds("_wp_old_slug").map(
            (old) => path.slice(0, at) + usableSlug(old) + path.slice(at + slug.length),
          );
    const structure = new Structure(structureOf(post));
    const byDate = olds("_wp_old_date")
      .filter((date) => /^\d{4}-\d\d-\d\d$/.test(date) && item.date && !post.permalink)
      .flatMap(
        (date) =>
          pathFor({ ...post, item: { ...item, date: date + item.date?.slice(10) } }, structure, false) ?? [],
      );
    post.aliases = [...post.aliases, ...bySlug, ...byDate].filter((alias) => paths.claim(alias));
  }
}

/** Whether a post's later pages would stand where something else does. */
export function canSplit({ path, language }: NewPost, pages: number, paths: Claims): boolean {
  const later = Array.from({ length: pages - 1 }, (_, index) => index + 2);
  return (
    path === undefined ||
    later.every((page) => !paths.has(`${folderOf(path)}${path === language.root ? "page/" : ""}${page}/`))
  );
}

import type { PostTypeOptions } from "../../interface/options.js";
import { ancestorsOf } from "../../resolve/model/item.js";
import { Structure } from "../../sources/config/structure.js";
import { remember, unique } from "../../support/collections.js";
import { folderOf, under } from "../../support/urls.js";
import type { Claims } from "../claims.js";
import { hasPage, type NewLanguage, type NewPost, type NewType } from "../new-content.js";
import { itemLabel, type Notes } from "../notes.js";
import { usableSlug } from "./names.js";
import { fits, inferStructure, pathFor } from "./structures.js";

/**
 * Expresses a URL base as WordPress's `rewrite` option. `front` is the fixed start of the posts' permalink
 * structure, such as `/blog/`. Undefined if the base is the default, `<front><name>/`.
 */
export function asRewrite(base: string, name: string, front: string): PostTypeOptions["rewrite"] {
  const withFront = base.startsWith(front) && base !== front;
  const slug = base.slice(withFront ? front.length : 1, -1);
  if (slug === name && withFront) return undefined;
  return { ...(slug !== name && { slug }), ...(!withFront && { withFront }) };
}

/** Records a type's permalink structure in its options: as `rewrite` if possible, else as `permalink`. */
function setPermalinkOptions(type: NewType, structure: Structure, front: string): void {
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

/** Gives a type its own permalink structure in a language that translates its slug, as in `/de/produkt/`. */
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
 * Sets each post type's permalink structure and allowed parent types. `post` must be first in `types`,
 * because the others inherit its prefix. In an update, `existingStructures` are used instead of inferring new
 * ones.
 */
export function inferStructures(
  types: readonly NewType[],
  [first, ...others]: readonly NewLanguage[],
  notes: Notes,
  existingStructures?: ReadonlyMap<string, { structure: Structure; nests: boolean }>,
): void {
  let front = "/";
  for (const type of types) {
    const { name, options, posts } = type;
    const usual = name === "post" || name === "page" ? "/%postname%/" : `${front}${name}/%postname%/`;
    const inFirst = posts.filter(({ language }) => language === first);
    const inferred =
      existingStructures?.get(name) ?? inferStructure(type, inFirst) ?? inferStructure(type, posts);
    const parents = unique(posts.flatMap(({ parent }) => parent?.type.name ?? []));
    const { structure, nests } = inferred ?? {
      structure: new Structure(usual),
      nests: name === "page" || parents.includes(name),
    };
    if (
      !inferred &&
      posts.some(hasPage) &&
      !posts.every(({ oldPath, language }) => oldPath === language.root)
    ) {
      notes.assume(`No link shows the URL structure of "${name}", so it is ${usual}.`);
    }
    if (name === "post") front = structure.front;
    type.structure = structure.pattern;
    const otherParents = parents.filter((parent) => parent !== name || !nests);
    if (otherParents.length > 0) options.parent = otherParents.length === 1 ? otherParents[0] : otherParents;
    if (nests !== (name === "page")) options.hierarchical = nests;
    setPermalinkOptions(type, structure, front);
    if (name !== "post" && name !== "page")
      for (const language of others) inferTranslatedStructure(type, language);
  }
}

/** Gives each post its WordPress path if it had one, and otherwise an unused path. */
export function assignPaths(posts: readonly NewPost[], paths: Claims, notes: Notes): void {
  const structures = new Map<string, Structure>();
  const withPages = posts.filter(
    ({ type, status }) => !type.privateBecause && status !== "private" && status !== "trash",
  );
  for (const post of withPages.filter(hasPage)) {
    if (post.oldPath === undefined) continue;
    if (paths.claim(post.oldPath)) post.path = post.oldPath;
    else
      notes.change(
        "Given a new URL, since its own is another item's too, or cannot be a file",
        itemLabel(post.item),
      );
  }

  // Assign paths to published posts first, and to parents before their children.
  const rank = (post: NewPost): number => (hasPage(post) ? 0 : 1000) + ancestorsOf(post).length;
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

/** Adds an alias for each of a post's former slugs and dates, since WordPress redirects those URLs. */
export function assignAliases(posts: readonly NewPost[], paths: Claims): void {
  for (const post of posts.filter(hasPage)) {
    const { path = "/", slug, item } = post;
    const metaValues = (key: string): string[] =>
      item.meta.flatMap(([name, value]) => (name === key && value.trim() ? value.trim() : []));
    const at = path.lastIndexOf(slug);
    const bySlug =
      at < 0
        ? []
        : metaValues("_wp_old_slug").map(
            (old) => path.slice(0, at) + usableSlug(old) + path.slice(at + slug.length),
          );
    const structure = new Structure(structureOf(post));
    const byDate = metaValues("_wp_old_date")
      .filter((date) => /^\d{4}-\d\d-\d\d$/.test(date) && item.date && !post.permalink)
      .flatMap(
        (date) =>
          pathFor({ ...post, item: { ...item, date: date + item.date?.slice(10) } }, structure, false) ?? [],
      );
    post.aliases = [...post.aliases, ...bySlug, ...byDate].filter((alias) => paths.claim(alias));
  }
}

/** Whether a post can be split into `pages` pages: no later page, such as `/a/2/`, may have a path in use. */
export function canSplit({ path, language }: NewPost, pages: number, paths: Claims): boolean {
  const later = Array.from({ length: pages - 1 }, (_, index) => index + 2);
  return (
    path === undefined ||
    later.every((page) => !paths.has(`${folderOf(path)}${path === language.root ? "page/" : ""}${page}/`))
  );
}

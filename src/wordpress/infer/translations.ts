import { groupBy } from "../../support/collections.js";
import type { NewLanguage, NewPost, Translatable } from "../new-content.js";
import type { Languages } from "./languages.js";

/**
 * Sets `translations` and `original` on the items of each translation group. Only the first item in each
 * language joins the group.
 */
export function linkTranslationGroups<T extends Translatable<T>>(
  items: readonly T[],
  groupOf: (item: T) => string | undefined,
  first: NewLanguage,
): void {
  for (const [group, members] of groupBy(items, groupOf)) {
    if (group === undefined) continue;
    const translations = [...groupBy(members, ({ language }) => language).values()].map(
      ([translation]) => translation as T,
    );
    const original = translations.find(({ language }) => language === first);
    for (const translation of translations) {
      translation.translations = translations;
      if (translation !== original) translation.original = original;
    }
  }
}

/** Links each post to its translations, and moves translated front pages to their languages' roots. */
export function linkTranslations(posts: readonly NewPost[], languages: Languages): void {
  if (!languages.areSeveral) return;
  const [first] = languages.all;
  // With `?lang=` URLs, a post and its translation may share a path. The default language's post keeps it.
  const inFirst = new Set(posts.flatMap(({ language, oldPath }) => (language === first ? oldPath : [])));
  for (const post of posts)
    if (post.language !== first && inFirst.has(post.oldPath)) post.oldPath = undefined;
  const isFront = ({ type, oldPath, language }: NewPost): boolean =>
    type.name === "page" && oldPath === language.root;
  const front = posts.find((post) => isFront(post) && post.language === first);
  const frontGroup = (front && languages.groupOfPost(front.item)) ?? "front";
  const groupOf = (post: NewPost): string | undefined => {
    const group = isFront(post) ? frontGroup : languages.groupOfPost(post.item);
    return group && post.status !== "trash" ? `${post.type.name} ${group}` : undefined;
  };
  linkTranslationGroups(posts, groupOf, first);
  // Polylang exports a translated front page with its slug in the link, but serves it at its language's root.
  for (const translation of front?.translations ?? []) {
    if (translation.oldPath === undefined || isFront(translation)) continue;
    translation.aliases.push(translation.oldPath);
    translation.oldPath = translation.language.root;
  }
}

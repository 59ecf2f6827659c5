import type { Post, Site } from "../../interface/index.js";

/** One `Site` for each language, the default language first. */
export function editionsOf(site: Site): Site[] {
  return site.languages.map(({ language }) => site.inLanguage(language));
}

export function isNotFoundPage({ path }: Post, site: Site): boolean {
  return path === `${site.path}404.html`;
}

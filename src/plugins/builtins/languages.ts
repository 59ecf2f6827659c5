import type { Post, Site } from "../../interface/index.js";

/** The site in each of its languages, the default one first. */
export function editionsOf(site: Site): Site[] {
  return site.languages.map(({ language }) => site.inLanguage(language));
}

export function isNotFoundPage({ path }: Post, site: Site): boolean {
  return path === `${site.path}404.html`;
}

import { definePlugin, type Site } from "../../../interface/index.js";
import { editionsOf } from "../languages.js";
import { mergeRules } from "./merge.js";

export const HOST_RULES = "/_redirects";
const INDEX_FILE = /^(.+)\/index\.(?:xml|json)$/;
const NUMBERED_FILE = /^(.+\/)\d+\/index\.json$/;
/** Past this many in one folder, numbered files get one rule with a placeholder, since hosts limit their rules. */
const MOST_NUMBERED = 100;

/** Hosts serve only an `index.html` for a folder, so any other index file needs rules, for both spellings of the folder. */
function exactRules(site: Site, from: string, to = from, status = 301): string[] {
  const rule = (path: string): string => `${site.urlOf(path)} ${site.urlOf(to)} ${status}`;
  const folder = INDEX_FILE.exec(from)?.[1];
  const isFree = folder !== undefined && (site.routeAt(`${folder}/`)?.kind ?? "redirect") === "redirect";
  return [...(isFree ? [`${folder}/`, folder] : []), ...(from === to ? [] : [from])].map(rule);
}

function placeholderRules(start: string): string[] {
  return [
    // On Cloudflare a rule comes before a file, so the folder's own index needs one that keeps it.
    `${start}index.json ${start}index.json 200`,
    ...["/", ""].map((end) => `${start}:id${end} ${start}:id/index.json 301`),
  ];
}

/** Those that no page can stand in for come first, in case a host stops reading. */
function ownRules(site: Site): string[] {
  const indexes = site.files.filter((path) => INDEX_FILE.test(path));
  const single = indexes.filter((path) => !NUMBERED_FILE.test(path));
  const numbered = new Map<string, string[]>();
  for (const path of indexes) {
    const folder = NUMBERED_FILE.exec(path)?.[1];
    if (folder && !numbered.get(folder)?.push(path)) numbered.set(folder, [path]);
  }
  const folders = [...numbered];
  return [
    ...[".xml", ".json"]
      .flatMap((end) => single.filter((path) => path.endsWith(end)))
      .flatMap((path) => exactRules(site, path)),
    ...site.redirects.flatMap(({ from, to, temporary }) => exactRules(site, from, to, temporary ? 302 : 301)),
    ...folders
      .flatMap(([, paths]) => (paths.length > MOST_NUMBERED ? [] : paths))
      .flatMap((path) => exactRules(site, path)),
    ...folders.flatMap(([folder, paths]) =>
      paths.length > MOST_NUMBERED ? placeholderRules(site.urlOf(folder)) : [],
    ),
  ];
}

/** Cloudflare finds the nearest 404 page by itself, and Netlify needs these. */
function notFoundRules(site: Site): string[] {
  const roots = editionsOf(site).flatMap(({ path }) => (path === "/" ? [] : path));
  return roots
    .sort((a, b) => b.length - a.length)
    .map((root) => `${site.urlOf(root)}* ${site.urlOf(root)}404.html 404`);
}

/** `_redirects`, for Netlify and Cloudflare. */
export const hostRules = definePlugin({
  name: "host-rules",
  routes({ site }) {
    const isWanted =
      site.routeAt(HOST_RULES) ||
      site.files.some((path) => INDEX_FILE.test(path)) ||
      site.redirects.length > 0 ||
      site.languages.length > 1;
    if (!isWanted) return [];
    return [
      {
        path: HOST_RULES,
        kind: "host-rules",
        existing: "extend",
        render: ({ original = "" }) => mergeRules(original, ownRules(site), notFoundRules(site)),
      },
    ];
  },
});

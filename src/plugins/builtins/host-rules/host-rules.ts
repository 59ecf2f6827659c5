import { definePlugin, type Site } from "../../../interface/index.js";
import { editionsOf } from "../languages.js";
import { mergeRules } from "./merge.js";

export const HOST_RULES = "/_redirects";
const INDEX_FILE = /^(.+)\/index\.(?:xml|json)$/;
const NUMBERED_FILE = /^(.+\/)\d+\/index\.json$/;
/**
 * Hosts limit the number of rules. A folder with more numbered files than this (`posts/12/index.json`) gets
 * placeholder rules instead of rules for each file.
 */
const MAX_NUMBERED_FILES = 100;

/**
 * The rules for one path. Hosts serve only `index.html` for a folder's URL, so `/feed/index.xml` also needs rules
 * from `/feed/` and `/feed`.
 */
function exactRules(site: Site, from: string, to = from, status = 301): string[] {
  const rule = (path: string): string => `${site.urlOf(path)} ${site.urlOf(to)} ${status}`;
  const folder = INDEX_FILE.exec(from)?.[1];
  const isFree = folder !== undefined && (site.routeAt(`${folder}/`)?.kind ?? "redirect") === "redirect";
  return [...(isFree ? [`${folder}/`, folder] : []), ...(from === to ? [] : [from])].map(rule);
}

function placeholderRules(start: string): string[] {
  return [
    // On Cloudflare a rule wins over a file, so `:id` would capture the folder's own `index.json` without this
    // rule.
    `${start}index.json ${start}index.json 200`,
    ...["/", ""].map((end) => `${start}:id${end} ${start}:id/index.json 301`),
  ];
}

/**
 * The rules that Typecase adds. Feeds and JSON come first, in case a host stops at its limit: unlike redirects,
 * they have no HTML page as a fallback.
 */
function generatedRules(site: Site): string[] {
  const indexes = site.files.filter((path) => INDEX_FILE.test(path));
  const single = indexes.filter((path) => !NUMBERED_FILE.test(path));
  const numbered = new Map<string, string[]>();
  for (const path of indexes) {
    const folder = NUMBERED_FILE.exec(path)?.[1];
    if (!folder) continue;
    const paths = numbered.get(folder) ?? [];
    paths.push(path);
    numbered.set(folder, paths);
  }
  const folders = [...numbered];
  return [
    ...[".xml", ".json"]
      .flatMap((end) => single.filter((path) => path.endsWith(end)))
      .flatMap((path) => exactRules(site, path)),
    ...site.redirects.flatMap(({ from, to, temporary }) => exactRules(site, from, to, temporary ? 302 : 301)),
    ...folders
      .flatMap(([, paths]) => (paths.length > MAX_NUMBERED_FILES ? [] : paths))
      .flatMap((path) => exactRules(site, path)),
    ...folders.flatMap(([folder, paths]) =>
      paths.length > MAX_NUMBERED_FILES ? placeholderRules(site.urlOf(folder)) : [],
    ),
  ];
}

/** Rules that serve each language's own 404 page on Netlify. Cloudflare finds the nearest 404 page without them. */
function notFoundRules(site: Site): string[] {
  const roots = editionsOf(site).flatMap(({ path }) => (path === "/" ? [] : path));
  return roots
    .sort((a, b) => b.length - a.length)
    .map((root) => `${site.urlOf(root)}* ${site.urlOf(root)}404.html 404`);
}

/** Writes the `_redirects` file that Netlify and Cloudflare read. */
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
        render: ({ original = "" }) => mergeRules(original, generatedRules(site), notFoundRules(site)),
      },
    ];
  },
});

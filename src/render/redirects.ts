import { groupBy } from "../collections.js";
import { readText } from "../files/decode.js";
import { mergeRules } from "../hosts/merge.js";
import { escapeHtml } from "../html/escape.js";
import type { SiteModel } from "../model/site.js";
import type { Plan } from "../routes/plan.js";
import type { Move } from "../routes/redirects.js";
import type { RedirectRoute } from "../routes/route.js";

export const HOST_RULES = "_redirects";

/** For hosts that read no rules. */
export function renderRedirect({ target, title: name }: RedirectRoute, site: SiteModel): string {
  const { language, origin, words } = site.config;
  const url = escapeHtml(site.url(target));
  const title = escapeHtml(name);
  return `<!DOCTYPE html>
<html lang="${language}">
<head>
<meta charset="utf-8">
<title>${title}</title>
<link rel="canonical" href="${escapeHtml(origin ?? "")}${url}">
<meta http-equiv="refresh" content="0; url=${url}">
</head>
<body>
<p>${escapeHtml(words.redirecting)} <a href="${url}">${title}</a>.</p>
</body>
</html>
`;
}

/** Past this many in one folder, numbered files get one rule with a placeholder, since hosts limit their rules. */
const MOST_NUMBERED = 100;

/** Adds `_redirects`. */
export function planHostRules({ site, routes, moves: pageless }: Plan, ownRules: string | undefined): void {
  const all = [...routes.values()];
  const moves = [...all.filter((route) => route.kind === "redirect"), ...pageless];
  const indexes = (kind: string): Move[] =>
    all.filter((route) => route.kind === kind).map(({ path }) => ({ path, target: path }));
  const [feeds, api] = [indexes("feed"), indexes("api")];
  if (moves.length + feeds.length + api.length === 0 && ownRules === undefined) return;

  const rule = (from: string, to: string): string => `${site.url(from)} ${site.url(to)} 301`;
  function rulesFor({ path, target }: Move): string[] {
    const exact = path === target ? [] : [rule(path, target)];
    const folder = /^(.+)\/index\.(?:xml|json)$/.exec(path)?.[1];
    if (folder === undefined || (routes.get(`${folder}/`)?.kind ?? "redirect") !== "redirect") return exact;
    return [rule(`${folder}/`, target), rule(folder, target), ...exact];
  }
  const generate = (): string => {
    const numbered = groupBy(api, ({ path }) => /^(.+\/)\d+\/index\.json$/.exec(path)?.[1]);
    const few = [...numbered].flatMap(([folder, files]) =>
      folder && files.length <= MOST_NUMBERED ? files : [],
    );
    const patterns = [...numbered].flatMap(([folder, files]) => {
      if (!folder || files.length <= MOST_NUMBERED) return [];
      const start = site.url(folder);
      // On Cloudflare a rule comes before a file, so the folder's own index needs one that keeps it.
      return [
        `${start}index.json ${start}index.json 200`,
        ...["/", ""].map((end) => `${start}:id${end} ${start}:id/index.json 301`),
      ];
    });
    const exact = [...feeds, ...(numbered.get(undefined) ?? []), ...moves, ...few].flatMap(rulesFor);
    return mergeRules((ownRules && readText(ownRules, site.config.language)) ?? "", [...exact, ...patterns]);
  };
  routes.add({ kind: "host-rules", path: `/${HOST_RULES}`, generate });
}

import { readText } from "../files/decode.js";
import { escapeHtml } from "../markdown/html.js";
import type { SiteModel } from "../model/site.js";
import type { Plan } from "../routes/plan.js";
import type { RedirectRoute } from "../routes/route.js";

export const HOST_RULES = "_redirects";

/** For hosts that read no rules. */
export function renderRedirect({ target, item }: RedirectRoute, site: SiteModel): string {
  const { language, origin, words } = site.config;
  const url = escapeHtml(site.url(target));
  const title = escapeHtml(item.title);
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

/** Adds `_redirects`. Hosts take the first rule that matches, so the site's own come first. */
export function planHostRules({ site, routes, history }: Plan, ownRules: string | undefined): void {
  const all = [...routes.values()];
  // A URL that changed only in case has no page, but can have a rule.
  const pageless = history
    .moved()
    .flatMap(([{ path: target = "/" }, paths]) =>
      paths.filter((path) => !routes.get(path)).map((path) => ({ path, target })),
    );
  const moves = [...all.filter((route) => route.kind === "redirect"), ...pageless];
  const feeds = all.filter((route) => route.kind === "feed");
  if (moves.length + feeds.length === 0 && ownRules === undefined) return;

  const rule = (from: string, to: string): string => `${site.url(from)} ${site.url(to)} 301\n`;
  const generate = (): string => {
    const own = ownRules === undefined ? "" : (readText(ownRules) ?? "");
    return [
      own === "" || own.endsWith("\n") ? own : `${own}\n`,
      ...moves.map(({ path, target }) => rule(path, target)),
      ...feeds.flatMap(({ path }) => {
        const folder = path.slice(0, -"index.xml".length);
        return routes.get(folder) ? [] : rule(folder, path);
      }),
    ].join("");
  };
  routes.add({ kind: "host-rules", path: `/${HOST_RULES}`, generate });
}

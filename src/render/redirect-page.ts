import { escapeHtml } from "../html/escape.js";
import type { SiteModel } from "../model/site.js";
import type { RedirectRoute } from "../routes/route.js";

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

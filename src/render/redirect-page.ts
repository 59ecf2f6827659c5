import type { SiteModel } from "../resolve/model/site.js";
import type { RedirectRoute } from "../resolve/routes/route.js";
import { escapeHtml } from "../support/html/escape.js";

/** An HTML page that redirects with a meta refresh, for hosts that do not read `_redirects`. */
export function redirectPage(
  parts: Record<"language" | "title" | "url" | "canonical" | "text", string>,
): string {
  const [title, url] = [escapeHtml(parts.title), escapeHtml(parts.url)];
  return `<!DOCTYPE html>
<html lang="${parts.language}">
<head>
<meta charset="utf-8">
<title>${title}</title>
<link rel="canonical" href="${escapeHtml(parts.canonical)}">
<meta http-equiv="refresh" content="0; url=${url}">
</head>
<body>
<p>${escapeHtml(parts.text)} <a href="${url}">${title}</a>.</p>
</body>
</html>
`;
}

export function renderRedirect({ target, title }: RedirectRoute, site: SiteModel): string {
  const { language, origin = "", words } = site.config;
  const url = site.url(target);
  return redirectPage({ language, title, url, canonical: origin + url, text: words.redirecting });
}

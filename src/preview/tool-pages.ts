import type { PostNode } from "../resolve/model/post.js";
import type { SiteModel } from "../resolve/model/site.js";
import type { TermNode } from "../resolve/model/term.js";
import { isPage, kindOf } from "../resolve/routes/route.js";
import type { Snapshot } from "../site/snapshot.js";
import { type Diagnostic, formatPlace } from "../support/diagnostics/diagnostic.js";
import { count } from "../support/diagnostics/suggest.js";
import { escapeHtml, openTag } from "../support/html/escape.js";
import { EVERY_TAG } from "../support/html/tag-finder.js";

/** The preview's own URLs start with this, whatever the site's base path is. */
export const TOOLS = "/__typecase/";

function page(title: string, body: string): string {
  return `<!DOCTYPE html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>${escapeHtml(title)}</title>
<link rel="icon" href="data:,">
<link rel="stylesheet" href="${TOOLS}tools.css">
</head>
<body class="tools"><main>
<h1>${escapeHtml(title)}</h1>
${body}
</main></body>
</html>
`;
}

function diagnosticHtml(diagnostic: Diagnostic): string {
  const { severity, message, excerpt, hint } = diagnostic;
  const lines = excerpt
    ?.split("\n")
    .map((line) => (line.startsWith(">") ? `<mark>${escapeHtml(line)}</mark>` : escapeHtml(line)));
  return `<section class="${severity}">
<p><code>${escapeHtml(formatPlace(diagnostic))}</code></p>
<h2>${escapeHtml(message)}</h2>
${lines ? `<pre>${lines.join("\n")}</pre>` : ""}
${hint ? `<p>${escapeHtml(hint)}</p>` : ""}
</section>`;
}

export function errorPage(errors: readonly Diagnostic[]): string {
  const note = '<p class="quiet">This page comes back by itself once all is mended.</p>';
  return page(
    `The site has ${count(errors.length, "error")}`,
    note + errors.slice(0, 100).map(diagnosticHtml).join("\n"),
  );
}

function link(label: string, url: string | undefined): string {
  return url ? `${openTag("a", { href: url })}${escapeHtml(label)}</a>` : escapeHtml(label);
}

function tree<T extends PostNode | TermNode>(nodes: readonly T[], note: (node: T) => string): string {
  const items = nodes.map((node) => {
    const details = escapeHtml([node.path, note(node)].filter(Boolean).join(" · "));
    return `<li>${link(node.title, node.url)} <span class="quiet">${details}</span>${tree(node.children as readonly T[], note)}</li>`;
  });
  return items.length > 0 ? `<ul>${items.join("\n")}</ul>` : "";
}

function section(heading: string, summary: string, size: number, body: string): string {
  const open = size <= 200 ? " open" : "";
  return `<details${open}><summary><strong>${escapeHtml(heading)}</strong> <span class="quiet">${escapeHtml(summary)}</span></summary>${body}</details>`;
}

/** The overview's sections for one language: one for each post type and taxonomy. */
function contentSections(site: SiteModel): string[] {
  const postNote = ({ type, source, status }: PostNode): string =>
    [type, source, status !== "publish" && status].filter(Boolean).join(" · ");
  const types = Object.values(site.config.postTypes).map((type) => {
    const posts = site.orders.sorted(site.postsOfType(type.name), type.orderBy);
    const roots = posts.filter(({ parent }) => parent?.site !== site);
    const nested = roots.length < posts.length ? `, ${posts.length - roots.length} under a parent` : "";
    const summary = `${type.public ? type.structure.pattern : "not public"} · ${count(posts.length, "post")}${nested}`;
    return section(type.name, summary, posts.length, tree(roots, postNote));
  });
  const taxonomies = [...site.vocabularies.values()].map(({ taxonomy, terms }) => {
    const roots = site.orders.sortedTerms(terms).filter(({ parent }) => !parent);
    const summary = `${taxonomy.public ? taxonomy.structure.pattern : "not public"} · ${count(terms.length, "term")}`;
    return section(
      taxonomy.name,
      summary,
      terms.length,
      tree(roots, (term) => count(term.count, "post")),
    );
  });
  const language = site.hasLanguages ? ` (${site.config.language})` : "";
  return [`<h2>Post types${language}</h2>`, ...types, `<h2>Taxonomies${language}</h2>`, ...taxonomies];
}

/** The page at `/__typecase/`, which lists the site's posts, terms and other URLs. */
export function overviewPage(
  { plan: { site, routes }, templates }: Snapshot,
  warnings: readonly Diagnostic[],
): string {
  const others = [...routes.values()].filter(
    (route) => !("absolute" in route) && !["single", "page"].includes(route.kind),
  );
  const rows = others.map((route) => {
    const details = [kindOf(route), isPage(route) && templates.pick(route)].filter(Boolean).join(" · ");
    return `<li>${link(route.path, site.url(route.path))} <span class="quiet">${escapeHtml(details)}</span></li>`;
  });
  const body = [
    `<p>${link("Open the site", site.url("/"))}</p>`,
    ...warnings.slice(0, 100).map(diagnosticHtml),
    ...site.editions.flatMap(contentSections),
    "<h2>Other URLs</h2>",
    section(
      "Archives, feeds and redirects",
      count(rows.length, "URL"),
      rows.length,
      `<ul>${rows.join("\n")}</ul>`,
    ),
  ];
  return page(`Overview of ${site.config.title}`, body.join("\n"));
}

/**
 * Adds the live-reload script to a page. This tag is the only difference between a previewed page and a built one.
 */
export function withClient(html: string, data: Readonly<Record<string, string | undefined>>): string {
  const attributes = Object.fromEntries(Object.entries(data).map(([name, value]) => [`data-${name}`, value]));
  const script = `${openTag("script", { type: "module", src: `${TOOLS}client.js`, ...attributes })}</script>`;
  // The script goes before any `<base>` tag, which would otherwise make the browser load it from another host.
  const tags = EVERY_TAG.all(html);
  const before =
    tags.find(({ name }) => name === "base") ??
    tags.findLast(({ name, isClosing }) => name === "body" && isClosing);
  const offset = before?.start ?? html.length;
  return html.slice(0, offset) + script + html.slice(offset);
}

import { tagValue } from "../resolve/model/permalinks.js";
import { PostNode } from "../resolve/model/post.js";
import { TermNode } from "../resolve/model/term.js";
import { urlPartOf } from "../resolve/routes/grouping.js";
import { templateNames } from "../resolve/routes/hierarchy.js";
import {
  editionOf,
  isPage,
  itemOf,
  kindOf,
  type PageRoute,
  type Route,
  sourceOf,
} from "../resolve/routes/route.js";
import { toList } from "../support/collections.js";
import { count } from "../support/diagnostics/suggest.js";
import type { Snapshot } from "./snapshot.js";

/**
 * Labelled rows that explain a page's URL, source and template. Shown by `typecase explain` and the preview's
 * inspector.
 */
export type Explanation = [label: string, lines: readonly string[]][];

function permalinkLines(post: PostNode): string[] {
  const { site } = post;
  if (post === site.frontPage) return [`${site.config.root}, as the front page`];
  if (post.entry.permalink) return [`${post.entry.permalink}, fixed in its front matter`];
  const { pattern, tags } = post.definition.structure;
  return [pattern, ...tags.map((tag) => `%${tag}% = ${tagValue(post, tag, site)}`)];
}

/** The rows that describe a post, whether or not it has a page. */
export function explainPost(post: PostNode): Explanation {
  const terms = post.definition.taxonomies.flatMap((taxonomy) => {
    const names = post.termsIn(taxonomy).map((term) => [...term.ancestors, term].join(" > "));
    return names.length > 0 ? `${taxonomy}: ${names.join(", ")}` : [];
  });
  return [
    ["Translates", toList(post.entry.translation?.original?.source.label)],
    ["Type", [post.type]],
    ["Status", [post.status]],
    ["Date", post.date ? [String(post.date)] : []],
    ["Parents", post.ancestors.map(({ title, type, source }) => `${title} (${type}, ${source})`)],
    ["Terms", terms],
    ["Permalink", post.path === undefined ? [] : permalinkLines(post)],
  ];
}

function explainTerm(term: TermNode): Explanation {
  return [
    ["Taxonomy", [term.taxonomy]],
    ["Term", [term.name]],
    ["Parents", term.ancestors.map(({ name }) => name)],
    [
      "Permalink",
      term.entry?.permalink
        ? []
        : [term.definition.structure.pattern, `%${term.taxonomy}% = ${term.urlPart}`],
    ],
  ];
}

function templateLines(route: PageRoute, { templates }: Snapshot): string[] {
  const picked = templates.pick(route);
  return templateNames(route).map((name) => {
    const file = templates.file(name);
    if (name === picked) return `${name}: used (${file?.isBuiltIn ? "built in" : file?.source})`;
    return templates.isOwn(name) ? `${name}: not reached (${file?.source})` : `${name}: none`;
  });
}

function languageRows(route: Route, { plan: { site, alternates } }: Snapshot): Explanation {
  if (!site.hasLanguages || !isPage(route)) return [];
  const own = editionOf(route, site);
  const translations = new Map(
    alternates.of(route).map((page) => [editionOf(page, site), site.url(page.path)]),
  );
  const others = site.editions.filter((edition) => edition !== own);
  return [
    ["Language", [own.config.language]],
    [
      "Translations",
      others.map((edition) => `${edition.config.language}: ${translations.get(edition) ?? "none"}`),
    ],
  ];
}

export function explainRoute(route: Route, snapshot: Snapshot): Explanation {
  const item = itemOf(route);
  const source = sourceOf(route);
  const rows: Explanation = [
    ["URL", [snapshot.plan.site.url(route.path)]],
    ["Kind", [kindOf(route)]],
    ["Source", source ? [source] : []],
    ...languageRows(route, snapshot),
  ];
  if (route.kind === "redirect") return [...rows, ["Leads to", [route.target]]];
  if (item instanceof PostNode) rows.push(...explainPost(item));
  if (item instanceof TermNode) rows.push(...explainTerm(item));
  if ("pages" in route) {
    const { type, scope = {}, posts } = route.archive;
    rows.push(
      ["Type", type ? [type.name] : []],
      ["Scope", Object.entries(scope).map(([tag, value]) => `%${tag}% = ${urlPartOf(value)}`)],
      ["Lists", [`${count(posts.length, "post")}, page ${route.page} of ${route.pages}`]],
    );
  }
  if (route.kind === "output")
    rows.push(["Template", [snapshot.templates.file(route.template)?.source ?? ""]]);
  if (isPage(route) && !("generate" in route)) rows.push(["Templates", templateLines(route, snapshot)]);
  return rows.filter(([, lines]) => lines.length > 0);
}

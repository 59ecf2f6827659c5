import { type Diagnostic, SiteError } from "../diagnostics/diagnostic.js";
import { readText } from "../files/decode.js";
import { mediaTypeOf } from "../files/media-type.js";
import { originalPath } from "../render/images.js";
import { HOST_RULES } from "../render/redirects.js";
import { SEARCH_FOLDER } from "../render/search.js";
import { isPage, outputName, type Route, sourceOf } from "../routes/route.js";
import type { Snapshot } from "../site/project.js";
import { decodePath, isHtmlFile } from "../urls.js";
import { identityOf } from "./follow.js";
import { matchRule } from "./host-rules.js";
import type { Preview, State } from "./preview.js";
import { plainReply, type Reply } from "./send.js";
import { errorPage, withClient } from "./tool-pages.js";

const DOTFILE = /\/\.(?!well-known\/)/;

export function pageReply(
  html: string,
  { version, pageVersion }: State,
  data: Record<string, string | undefined> = {},
): Reply {
  return { type: "text/html", body: withClient(html, { version, "page-version": pageVersion, ...data }) };
}

export function errorReply(diagnostics: readonly Diagnostic[], state: State): Reply {
  const errors = diagnostics.filter(({ severity }) => severity === "error");
  return { ...pageReply(errorPage(errors), state), status: 500 };
}

function redirect(location: string, status = 301): Reply {
  return { ...plainReply(status, `Moved to ${location}`), location };
}

/** The path within the site, or undefined for a URL outside its base path. */
export function sitePath({ plan }: Snapshot, url: string): string | undefined {
  const [path, base] = [decodePath(url), decodePath(plan.site.config.base)];
  return path.startsWith(`${base}/`) ? path.slice(base.length) : undefined;
}

/** Snapshots of which every page has been rendered, so that all files in use have their routes. */
const explored = new WeakSet<Snapshot>();

/** Some routes exist only once something uses them. A browser asks for the page first, but a script may not. */
async function findRoute(snapshot: Snapshot, path: string, { problems }: State): Promise<Route | undefined> {
  const { plan, renderer } = snapshot;
  if (path.startsWith(SEARCH_FOLDER)) await renderer.indexForSearch();
  const original = originalPath(path);
  const mayBeInUse =
    plan.attachments.byPath().has(original) || (original !== path && plan.routes.get(original) !== undefined);
  if (mayBeInUse && !plan.routes.get(path) && !explored.has(snapshot)) {
    explored.add(snapshot);
    for (const route of plan.routes.values())
      if (!("absolute" in route)) problems.attempt(() => renderer.render(route));
  }
  return plan.routes.linkedAs(path);
}

async function routeReply(route: Route, snapshot: Snapshot, state: State): Promise<Reply> {
  const body = await snapshot.renderer.render(route);
  if (route.kind === "redirect")
    return { status: 301, type: "text/html", body, location: snapshot.plan.site.url(route.target) };
  if ("absolute" in route && isHtmlFile(route.path)) return pageReply(readText(route.absolute) ?? "", state);
  if (!isPage(route))
    return { type: route.kind === "host-rules" ? "text/plain" : mediaTypeOf(outputName(route.path)), body };
  snapshot.renderer.checkFragments();
  const warnings = state.problems.all.filter(({ file }) => file !== undefined && file === sourceOf(route));
  const status = "post" in route && route.post.status !== "publish" ? route.post.status : undefined;
  return pageReply(String(body), state, {
    identity: identityOf(route, snapshot.plan),
    status,
    warnings: String(warnings.length),
  });
}

/** What a static host would answer. Only routes are served, so no request names a file. */
async function hostReply(snapshot: Snapshot, state: State, url: string, search: string): Promise<Reply> {
  const { site, routes } = snapshot.plan;
  const path = sitePath(snapshot, url);
  if (path === undefined && (url === "/" || url === site.config.base))
    return redirect(site.url("/") + search, 302);

  const route = path === undefined || DOTFILE.test(path) ? undefined : await findRoute(snapshot, path, state);
  if (route) {
    const isExact = routes.get(path as string) === route || route.kind === "api" || route.kind === "redirect";
    const reply = isExact
      ? await routeReply(route, snapshot, state)
      : redirect(site.url(route.path.replace(/index\.html$/, "")));
    return reply.location ? { ...reply, location: reply.location + search } : reply;
  }
  const rules = routes.get(`/${HOST_RULES}`);
  const rule = rules && matchRule(String(await snapshot.renderer.render(rules)), url);
  if (rule) return redirect(rule.to, rule.status);
  const notFound = routes.get("/404.html");
  return notFound
    ? { ...(await routeReply(notFound, snapshot, state)), status: 404 }
    : plainReply(404, "Not found");
}

export async function siteReply(preview: Preview, state: State, url: string, search: string): Promise<Reply> {
  const { snapshot, problems } = state;
  try {
    const reply = snapshot && (await hostReply(snapshot, state, url, search));
    preview.tell(problems.all);
    if (reply && !(problems.hasErrors && reply.type === "text/html")) return reply;
    return errorReply(preview.diagnosticsOf(state), state);
  } catch (error) {
    if (!(error instanceof SiteError)) throw error;
    preview.tell(error.diagnostics);
    if (!url.endsWith("/") && !isHtmlFile(url)) preview.fail(error.diagnostics);
    return errorReply(
      preview.project.explain([
        ...problems.all.filter((known) => !error.diagnostics.includes(known)),
        ...error.diagnostics,
      ]),
      state,
    );
  }
}

import { existsSync } from "node:fs";
import { HOST_RULES } from "../plugins/builtins/host-rules/host-rules.js";
import type { Match, Rule } from "../plugins/builtins/host-rules/rules.js";
import { matchRules, parseRule } from "../plugins/builtins/host-rules/rules.js";
import { ASSETS_PATH } from "../render/media/assets.js";
import { originalPath } from "../render/media/images.js";
import { isPage, outputName, type Route, sourceOf } from "../resolve/routes/route.js";
import type { Snapshot } from "../site/snapshot.js";
import { type Diagnostic, formatPlace, SiteError } from "../support/diagnostics/diagnostic.js";
import { readText } from "../support/files/decode.js";
import { mediaTypeOf } from "../support/files/media-type.js";
import {
  decodePath,
  isExternal,
  isHtmlFile,
  NOT_FOUND_PATH,
  pagePath,
  splitSuffix,
} from "../support/urls.js";
import { identityOf } from "./follow.js";
import type { Preview, PreviewState } from "./preview.js";
import { isBroken } from "./preview.js";
import { plainReply, type Reply } from "./send.js";
import { errorPage, withClient } from "./tool-pages.js";

const MAX_NOTICES = 3;
const DOTFILE = /\/\.(?!well-known\/)/;

/** An HTML reply with the live-reload script added. `data` becomes that script's `data-` attributes. */
export function pageReply(
  html: string,
  { version, pageVersion, problems }: PreviewState,
  data: Record<string, string | undefined> = {},
): Reply {
  const notice =
    problems.errors
      .slice(0, MAX_NOTICES)
      .map((error) => `${formatPlace(error)}: ${error.message}`)
      .join("\n") || undefined;
  return {
    type: "text/html",
    body: withClient(html, { version, "page-version": pageVersion, notice, ...data }),
  };
}

export function errorReply(diagnostics: readonly Diagnostic[], state: PreviewState): Reply {
  const errors = diagnostics.filter(({ severity }) => severity === "error");
  return { ...pageReply(errorPage(errors), state, { notice: undefined, failed: "yes" }), status: 500 };
}

function redirect(location: string, status = 301): Reply {
  return { ...plainReply(status, `Moved to ${location}`), location };
}

/** Decodes a URL path and removes the site's base path. Returns undefined for a URL outside the base path. */
export function sitePath({ plan }: Snapshot, url: string): string | undefined {
  const [path, base] = [decodePath(url), decodePath(plan.site.config.base)];
  return path.startsWith(`${base}/`) ? path.slice(base.length) : undefined;
}

/** Snapshots whose pages have all been rendered, so that every file that they use is already known. */
const fullyRendered = new WeakSet<Snapshot>();

/**
 * Finds the route for a path. Assets, attachments and resized images get a route only once a page uses them. A
 * browser requests the page first, but a script may not, so pages are rendered until the route appears.
 */
async function findRoute(snapshot: Snapshot, path: string): Promise<Route | undefined> {
  const { plan } = snapshot;
  await snapshot.makeLateFolders(path);
  const original = originalPath(path);
  const mayBeInUse =
    (path.startsWith(ASSETS_PATH) && !snapshot.assets.isEmpty) ||
    plan.attachments.byPath().has(original) ||
    plan.formerFiles.at(original) !== undefined ||
    (original !== path && plan.routes.get(original) !== undefined);
  if (mayBeInUse && !snapshot.routeAt(path) && !fullyRendered.has(snapshot)) {
    const render = async (route: Route): Promise<unknown> => snapshot.renderAndCollect(route);
    for (const route of plan.routes.values()) {
      // Ignore a page's error here: it is reported when that page is requested.
      if (!("absolute" in route)) await render(route).catch(() => {});
      if (snapshot.routeAt(path)) break;
    }
    if (!snapshot.routeAt(path)) fullyRendered.add(snapshot);
  }
  return snapshot.routeAt(path) ?? plan.routes.linkedAs(path);
}

async function routeReply(route: Route, snapshot: Snapshot, state: PreviewState): Promise<Reply> {
  const body = await snapshot.renderAndCollect(route);
  if (route.kind === "redirect")
    return {
      status: route.isTemporary ? 302 : 301,
      type: "text/html",
      body,
      location: snapshot.plan.site.url(route.target),
    };
  if ("absolute" in route && isHtmlFile(route.path)) return pageReply(readText(route.absolute) ?? "", state);
  if (!isPage(route)) {
    const type = route.path === HOST_RULES ? "text/plain" : mediaTypeOf(outputName(route));
    // Sandbox uploaded XML files, because a script in an SVG could otherwise call the editor's API.
    return {
      type,
      body,
      isInert: state.editor !== undefined && route.kind === "attachment" && type.endsWith("xml"),
    };
  }
  await snapshot.checkFragments();
  const warnings = state.problems.all.filter(({ file }) => file !== undefined && file === sourceOf(route));
  const status = "post" in route && route.post.status !== "publish" ? route.post.status : undefined;
  return pageReply(String(body), state, {
    identity: identityOf(route),
    status,
    edit: state.editor?.queryFor(route),
    warnings: String(warnings.length),
  });
}

const rulesBySnapshot = new WeakMap<Snapshot, readonly Rule[]>();

async function matchHostRules(snapshot: Snapshot, url: string, search: string): Promise<Match | undefined> {
  const route = snapshot.plan.routes.get(HOST_RULES);
  if (!route) return undefined;
  const rules =
    rulesBySnapshot.get(snapshot) ??
    String(await snapshot.renderAndCollect(route))
      .split("\n")
      .flatMap((line) => parseRule(line) ?? []);
  rulesBySnapshot.set(snapshot, rules);
  return matchRules(rules, url, search);
}

async function notFoundReply(snapshot: Snapshot, state: PreviewState): Promise<Reply> {
  const route = snapshot.plan.routes.get(NOT_FOUND_PATH);
  return route
    ? { ...(await routeReply(route, snapshot, state)), status: 404 }
    : plainReply(404, "Not found");
}

async function routeForUrl(url: string, snapshot: Snapshot): Promise<Route | undefined> {
  const path = sitePath(snapshot, url);
  return path === undefined || DOTFILE.test(path) ? undefined : findRoute(snapshot, path);
}

/**
 * Applies a `_redirects` rule. A 3xx status redirects. Any other status serves the rule's target at the requested
 * URL.
 */
async function ruleReply({ to, status }: Match, snapshot: Snapshot, state: PreviewState): Promise<Reply> {
  if (status >= 300 && status < 400) return redirect(to, status);
  if (isExternal(to))
    return plainReply(502, `A host would fetch this from ${to}. The preview makes no outside request.`);
  const route = await routeForUrl(splitSuffix(to)[0], snapshot);
  if (!route) return notFoundReply(snapshot, state);
  const reply = await routeReply(route, snapshot, state);
  return reply.location ? reply : { ...reply, status };
}

/** Answers a request as a static host would. Only routes are served, so a URL is never used as a path on disk. */
async function hostReply(
  snapshot: Snapshot,
  state: PreviewState,
  url: string,
  search: string,
): Promise<Reply> {
  const { site } = snapshot.plan;
  const path = sitePath(snapshot, url);
  if (path === undefined && (url === "/" || url === site.config.base))
    return redirect(site.url("/") + search, 302);

  const route = await routeForUrl(url, snapshot);
  // As on Netlify, an existing file wins over a rule, unless the rule is forced with `!`.
  const rule = await matchHostRules(snapshot, url, search);
  if (rule && (rule.isForced || !route)) return ruleReply(rule, snapshot, state);
  if (!route) return notFoundReply(snapshot, state);
  const isExact =
    snapshot.routeAt(path as string) === route ||
    route.path.endsWith("/index.json") ||
    route.kind === "redirect";
  const reply = isExact
    ? await routeReply(route, snapshot, state)
    : redirect(site.url(route.path.replace(/index\.html$/, "")));
  return reply.location ? { ...reply, location: reply.location + search } : reply;
}

/**
 * Serves an image or attachment that only the editor's unsaved text uses, and that the saved site has no route for.
 */
async function unsavedFileReply(
  { unsavedSnapshot }: Preview,
  snapshot: Snapshot,
  url: string,
): Promise<Reply | undefined> {
  if (!unsavedSnapshot) return undefined;
  const path = sitePath(unsavedSnapshot, url);
  if (!path || snapshot.routeAt(path)) return undefined;
  const route = unsavedSnapshot.routeAt(path);
  if (route?.kind !== "image" && route?.kind !== "attachment") return undefined;
  if (!existsSync(route.absolute)) return undefined;
  return {
    type: mediaTypeOf(route.path),
    body: await unsavedSnapshot.renderAndCollect(route),
    isInert: true,
  };
}

/** The errors of the draft whose page is at a URL. */
function draftErrorsAt(url: string, { snapshot, problems, drafts }: PreviewState): Diagnostic[] {
  const path = snapshot && problems.hasErrors ? sitePath(snapshot, url) : undefined;
  if (path === undefined) return [];
  const route = snapshot?.plan.routes.get(path);
  const source = drafts.pages.get(pagePath(path)) ?? (route && sourceOf(route));
  return problems.errors.filter(({ file }) => file === source);
}

/**
 * Serves what only a draft with errors has: its page, its children's pages and its files. Such a draft is left out of
 * the rest of the preview. Undefined if the URL is none of these, or if its page cannot be rendered.
 */
async function faultyDraftReply(url: string, state: PreviewState): Promise<Reply | undefined> {
  const { snapshot, pages } = state.drafts;
  if (!snapshot || snapshot === state.snapshot || pages.size === 0) return undefined;
  try {
    const route = await routeForUrl(url, snapshot);
    return route && (await routeReply(route, snapshot, state));
  } catch (error) {
    if (error instanceof SiteError) return undefined;
    throw error;
  }
}

/** Answers a request for one of the site's URLs, or shows the error page if errors affect that URL. */
export async function siteReply(
  preview: Preview,
  state: PreviewState,
  url: string,
  search: string,
): Promise<Reply> {
  const { snapshot, problems } = state;
  try {
    const reply =
      snapshot &&
      ((await unsavedFileReply(preview, snapshot, url)) ?? (await hostReply(snapshot, state, url, search)));
    preview.reportProblems(problems.all);
    if (!reply || (isBroken(state) && reply.type === "text/html"))
      return errorReply(preview.diagnosticsOf(state), state);
    const own = draftErrorsAt(url, state);
    if (own.length === 0) return (reply.status === 404 && (await faultyDraftReply(url, state))) || reply;
    const page = await faultyDraftReply(url, state);
    if (page) return page;
    // A draft whose template needs a field that is still empty is unfinished, and nothing has failed.
    const isUnfinished = own.every(({ code }) => code === "required-field");
    return { ...errorReply(preview.project.explain(own), state), ...(isUnfinished && { status: 200 }) };
  } catch (error) {
    if (!(error instanceof SiteError)) throw error;
    preview.reportProblems(error.diagnostics);
    if (!url.endsWith("/") && !isHtmlFile(url)) preview.addErrors(error.diagnostics);
    return errorReply(
      preview.project.explain([
        ...problems.all.filter((known) => !error.diagnostics.includes(known)),
        ...error.diagnostics,
      ]),
      state,
    );
  }
}

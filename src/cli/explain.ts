import path from "node:path";
import { type Route, sourceOf } from "../resolve/routes/route.js";
import { type Explanation, explainPost, explainRoute } from "../site/explain.js";
import type { SiteOptions } from "../site/options.js";
import { resolveProject } from "../site/outcome.js";
import { Project } from "../site/project.js";
import type { Snapshot } from "../site/snapshot.js";
import { CONTENT_FOLDER } from "../sources/content/file-names.js";
import { fail } from "../support/diagnostics/diagnostic.js";
import { closest, didYouMean } from "../support/diagnostics/suggest.js";
import { realPath, relativeName } from "../support/files/paths.js";
import { decodePath, splitSuffix } from "../support/urls.js";
import { say, table } from "./terminal.js";

/** Explains a source file. `target` may be relative to the working directory, the site's root or `content/`. */
function explainFile(target: string, root: string, snapshot: Snapshot): Explanation | undefined {
  const { routes, site } = snapshot.plan;
  const names = [realPath(target), path.resolve(root, target), path.resolve(root, CONTENT_FOLDER, target)];
  for (const name of names.map((file) => relativeName(root, file).normalize("NFC"))) {
    const route = [...routes.values()].find((each) => sourceOf(each) === name);
    if (route) return explainRoute(route, snapshot);
    const post = site.finder.named(name.slice(CONTENT_FOLDER.length + 1));
    if (post?.source !== name) continue;
    const reason = post.isVisible
      ? "its type is not public"
      : "it, or an ancestor, is not published (try --drafts or --future)";
    const rows = explainPost(post).filter(([, lines]) => lines.length > 0);
    return [["URL", [`none: ${reason}`]], ["Source", [post.source]], ...rows];
  }
  return undefined;
}

function urlPathOf(target: string): string {
  return decodePath(URL.canParse(target) ? new URL(target).pathname : splitSuffix(target)[0]).replace(
    /^\/?/,
    "/",
  );
}

function sitePathOf(target: string, { plan }: Snapshot): string {
  const written = urlPathOf(target);
  const base = decodePath(plan.site.config.base);
  return `${written}/`.startsWith(`${base}/`) ? written.slice(base.length) || "/" : written;
}

function findTargetRoute(target: string, snapshot: Snapshot): Route | undefined {
  const { routes } = snapshot.plan;
  return routes.linkedAs(sitePathOf(target, snapshot)) ?? routes.linkedAs(urlPathOf(target));
}

export async function run(target: string, directory: string, options: SiteOptions): Promise<void> {
  const project = new Project(directory, { ...options, cache: "read-only" });
  const snapshot = await resolveProject(project);
  await snapshot.makeLateFolders(sitePathOf(target, snapshot));
  const route = findTargetRoute(target, snapshot);
  const explanation = route ? explainRoute(route, snapshot) : explainFile(target, project.root, snapshot);
  if (!explanation) {
    const sources = snapshot.site.posts.map(({ source }) => source);
    const meant = closest(target, sources) ?? snapshot.renderer.links.guess(urlPathOf(target));
    const message = `"${target}" is no URL or source file of this site.`;
    fail({ code: "not-found", message, hint: didYouMean(meant) ?? "`typecase routes` lists them." });
  }
  say(
    table(
      explanation.flatMap(([label, lines]) => lines.map((line, index) => [index === 0 ? label : "", line])),
    ),
  );
}

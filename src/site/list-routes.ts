import { compareText } from "../collections.js";
import { isPage, sourceOf } from "../routes/route.js";
import type { RouteInfo } from "./load-site.js";
import type { Snapshot } from "./project.js";

/** Every URL but those of copied files, in order. */
export function listRoutes({ plan, templates }: Snapshot): RouteInfo[] {
  return [...plan.routes.values()]
    .filter((route) => !("absolute" in route))
    .map((route) => ({
      path: route.path,
      kind: route.kind,
      source: sourceOf(route) ?? null,
      template: isPage(route) ? templates.pick(route) : null,
    }))
    .sort((a, b) => compareText(a.path, b.path));
}

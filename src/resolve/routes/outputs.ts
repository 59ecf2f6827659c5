import { posix } from "node:path";
import type { KeyPath } from "../../schema/values/source.js";
import type { Config, OutputTemplate } from "../../sources/config/config.js";
import type { Problems } from "../../support/diagnostics/diagnostic.js";
import { closest, didYouMean } from "../../support/diagnostics/suggest.js";
import { humanize } from "../../support/english.js";
import { folderOf, isPagePath, pagePath } from "../../support/urls.js";
import type { SiteModel } from "../model/site.js";
import type { CustomPageRoute, OutputRoute, PostRoute } from "./route.js";
import { type RouteTable, whyNoSitePath } from "./table.js";

/**
 * Reports an `outputs` entry whose path is invalid or whose template is missing. Returns whether the entry is
 * usable.
 */
function validateOutput(
  output: OutputTemplate,
  keys: KeyPath,
  config: Config,
  templateNames: readonly string[],
  problems: Problems,
): boolean {
  const { key, path, template } = output;
  const refuse = (message: string, hint: string): false => {
    problems.error({ code: "output", ...config.locate(...keys, key), message, hint });
    return false;
  };
  const fault = whyNoSitePath(/^[a-z]+:/i.test(path) ? path : `/${path}`);
  if (fault)
    return refuse(
      `The output "${key}" ${fault}.`,
      'Write a plain path, such as "/calendar.ics", or on a type "event.ics".',
    );
  if (templateNames.includes(template)) return true;
  const hint = didYouMean(closest(template, templateNames)) ?? `Add templates/${template}.eta.`;
  return refuse(`The output "${key}" names a template that is not there, "${template}".`, hint);
}

/**
 * The route for an output. A page's path stays a page route. Any other path, such as `/calendar.ics`, becomes a
 * file route whose template receives the page's data.
 */
export function asOutput<T extends PostRoute | CustomPageRoute>(
  asPage: T,
  made: Pick<OutputRoute, "template" | "label" | "maker">,
): T | OutputRoute {
  return isPagePath(asPage.path)
    ? { ...asPage, path: pagePath(asPage.path) }
    : { kind: "output", path: asPage.path, asPage, ...made };
}

/** Adds routes for the config's `outputs`, and for each post type's `outputs` under each of its posts. */
export function planOutputs(
  site: SiteModel,
  routes: RouteTable,
  templateNames: readonly string[],
  problems: Problems,
): void {
  const { config } = site;
  const label = "output";
  for (const output of config.outputs.filter((each) =>
    validateOutput(each, ["outputs"], config, templateNames, problems),
  )) {
    const { key, path, template, title = humanize(posix.parse(path).name) } = output;
    const maker = {
      name: `the output "${key}"`,
      source: undefined,
      place: () => config.locate("outputs", key),
    };
    routes.add(
      asOutput(
        { kind: "custom-page", path: config.root + path, title, noindex: false, template, label, maker },
        { template, label, maker },
      ),
    );
  }
  for (const type of Object.values(config.postTypes)) {
    const keys = ["postTypes", type.name, "outputs"];
    for (const output of type.outputs.filter((each) =>
      validateOutput(each, keys, config, templateNames, problems),
    )) {
      const place = () => config.locate(...keys, output.key);
      const endpoint = output.path.replace(/(\.\w+)?\/?$/, "");
      for (const post of site.postsOfType(type.name)) {
        if (post.path === undefined || post === site.notFoundPage) continue;
        const maker = { name: `the output "${output.key}" of ${post.source}`, source: post.source, place };
        const asPage = {
          kind: "endpoint",
          path: folderOf(post.path) + output.path,
          post,
          page: 1,
          endpoint,
          output,
        } as const;
        routes.add(asOutput(asPage, { template: output.template, label, maker }));
      }
    }
  }
}

import { readFileSync } from "node:fs";
import { posix } from "node:path";
import { dump } from "js-yaml";
import type { CmsConfig, CmsOptions } from "../../../interface/options.js";
import type { PluginRoute, RoutesContext } from "../../../interface/plugin.js";
import type { Config } from "../../../sources/config/config.js";
import { templatesToChoose } from "../../../sources/config/ui.js";
import { CONTENT_FOLDER } from "../../../sources/content/file-names.js";
import { isRecord } from "../../../support/collections.js";
import { fail, messageOf, type Problem } from "../../../support/diagnostics/diagnostic.js";
import { count, listOf } from "../../../support/diagnostics/suggest.js";
import { packagePath } from "../../../support/package.js";
import { collectionNameOf } from "./collection-files.js";
import { Forms } from "./controls.js";
import { type CollectionLocations, locateCollections } from "./locate.js";
import { standInsOf, takenPathsIn } from "./offers.js";
import { resolveOptions } from "./options.js";
import { adminPage } from "./page.js";
import type { CmsTools } from "./plugin.js";
import { packConfig } from "./portable-config.js";
import { type CmsManifest, type Collection, HIDDEN } from "./protocol.js";
import { sveltiaConfig } from "./sveltia-config.js";
import { BUNDLE_KEY, bundleSveltia, findSveltia } from "./sveltia-package.js";
import { Widgets } from "./widgets.js";

function unreachableWarning({ unreachable }: CollectionLocations): Problem | undefined {
  const [first] = unreachable;
  if (!first) return undefined;
  const names = unreachable.map(({ source }) => source.file);
  return {
    code: "cms-unreachable",
    ...first.source.placeAt(0),
    message: `The hosted editor cannot reach ${count(unreachable.length, "file")}: ${listOf(names, "and", 5)}.`,
    hint: "It edits only UTF-8 files and their translations. Save them as UTF-8, or set cms.warnOfUnreachable to false.",
  };
}

/** Passes the generated Sveltia config through the site's `cms.config` function, if it has one. */
async function applyConfigHook(
  generated: CmsConfig,
  options: CmsOptions,
  config: Config,
): Promise<CmsConfig> {
  const refuse = (message: string, hint: string): never =>
    fail({ code: "cms", ...config.locate("cms", "config"), message, hint });
  let result: unknown;
  try {
    result = (await options.config?.(generated)) ?? generated;
  } catch (error) {
    refuse(`The function in cms.config failed: ${messageOf(error)}`, "Mend it.");
  }
  if (isRecord(result) && Array.isArray(result.collections)) return result as CmsConfig;
  return refuse(
    "The function in cms.config returned no config.",
    "Return the config, or change it and return nothing.",
  );
}

function withAddedKeys(collection: Collection, { collections }: CmsConfig): Collection {
  const ours = [
    ...collection.controls.flatMap(({ key, secondKey }) => [key, secondKey]),
    ...Object.values(HIDDEN),
  ];
  const fields = collections.find(({ name }) => name === collection.name)?.fields ?? [];
  return { ...collection, addedKeys: fields.map(({ name }) => name).filter((name) => !ours.includes(name)) };
}

/** The routes of the hosted editor: its page, Sveltia and its config, and our script with its manifest. */
export async function cmsRoutes(
  options: CmsOptions,
  { root, plan, templateNames, problems }: CmsTools,
  { cache }: RoutesContext,
): Promise<PluginRoute[]> {
  const { site } = plan;
  const { config } = site;
  const { path, folder, backend } = resolveOptions(options, root, config);
  const sveltia = findSveltia(root, config.locate("cms"));
  const found = locateCollections(plan);
  const warning = options.warnOfUnreachable !== false && unreachableWarning(found);
  if (warning) problems.warn(warning);

  const standIns = standInsOf(site);
  const forms = new Forms(site, standIns, templatesToChoose(templateNames, config));
  const collections = found.located.map(({ type, ...place }) => ({ ...place, controls: forms.of(type) }));
  const widgets = new Widgets(config, new Set(found.unreachable.map(collectionNameOf)));
  const final = await applyConfigHook(
    sveltiaConfig(collections, { config, backend, widgets, folder }),
    options,
    config,
  );
  // Computed at render time, because other plugins may not have added their pages yet.
  const manifest = (): CmsManifest => ({
    contentFolder: posix.join(folder, CONTENT_FOLDER),
    config: packConfig(config),
    collections: collections.map((collection) => withAddedKeys(collection, final)),
    standIns,
    takenPaths: takenPathsIn(plan),
  });
  const files = async (): Promise<Record<string, Uint8Array>> => {
    const bundled = await cache(BUNDLE_KEY, () => bundleSveltia(sveltia));
    return Object.fromEntries(bundled.map(([name, content]) => [name, Buffer.from(content, "base64")]));
  };
  const page = adminPage(config.title, site.url(path), final.backend, options.hosts ?? []);
  const kind = "cms";
  return [
    { path, kind, noindex: true, render: () => page },
    {
      path: `${path}config.yml`,
      kind,
      render: () => dump(final, { noRefs: true, skipInvalid: true, lineWidth: -1 }),
    },
    { path: `${path}typecase.json`, kind, render: () => JSON.stringify(manifest()) },
    {
      path: `${path}typecase.js`,
      kind,
      render: () => readFileSync(packagePath("dist/client/cms/typecase.js")),
    },
    { path: `${path}sveltia/`, kind, files },
  ];
}

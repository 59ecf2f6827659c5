import { type Route, sourceOf } from "../resolve/routes/route.js";
import { isDraftStatus } from "../schema/keys/status.js";
import { fileOf, nameOf } from "../sources/content/file-names.js";
import type { Diagnostic } from "../support/diagnostics/diagnostic.js";
import type { LoadedSite } from "./context.js";
import type { Change } from "./plan.js";
import { SiteIndex } from "./site-index.js";

/** A draft may be unfinished, so its errors refuse nothing until it is published. */
function isDraftFile({ snapshot }: LoadedSite, file = ""): boolean {
  return isDraftStatus(SiteIndex.of(snapshot.plan).files().get(nameOf(file))?.entry?.status ?? "");
}

/** The errors of loading the site that a change introduces. */
export function newLoadErrors(before: LoadedSite, after: LoadedSite, { renames }: Change): Diagnostic[] {
  const blocking = (site: LoadedSite): Diagnostic[] =>
    site.problems.errors.filter(({ file }) => !isDraftFile(site, file));
  const known = new Set(
    blocking(before).map(
      ({ file = "", message }) => `${renames?.get(nameOf(file)) ?? nameOf(file)} ${message}`,
    ),
  );
  return blocking(after).filter(({ file = "", message }) => !known.has(`${nameOf(file)} ${message}`));
}

/** The errors of rendering every page that comes from one of these files. */
async function renderErrors(site: LoadedSite, files: ReadonlySet<string>): Promise<Diagnostic[]> {
  const isWanted = (route: Route): boolean => {
    const source = sourceOf(route);
    return source !== undefined && files.has(source) && !("absolute" in route) && !isDraftFile(site, source);
  };
  const errors: Diagnostic[] = [];
  for (const route of [...site.snapshot.plan.routes.values()].filter(isWanted)) {
    const { problems, failure } = await site.snapshot.renderer.render(route);
    errors.push(...problems.filter(({ severity }) => severity === "error"), ...(failure?.diagnostics ?? []));
  }
  return errors;
}

/** The errors that a change introduces in the pages of its files, such as a template that fails on the new values. */
export async function newRenderErrors(
  before: LoadedSite,
  after: LoadedSite,
  { texts, renames = new Map() }: Change,
): Promise<Diagnostic[]> {
  const errors = await renderErrors(after, new Set([...texts.keys(), ...renames.values()].map(fileOf)));
  if (errors.length === 0) return [];
  // A template that was broken already is not this author's fault, and must not stop them from saving.
  const earlier = await renderErrors(before, new Set([...texts.keys(), ...renames.keys()].map(fileOf)));
  const known = new Set(earlier.map(({ message }) => message));
  return errors.filter(({ message }) => !known.has(message));
}

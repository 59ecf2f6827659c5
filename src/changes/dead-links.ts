// Finds the links that a change breaks although relinking has run, such as an image that a template or the config names.

import type { Item } from "../resolve/model/item.js";
import { editionOf, isPage, itemOf, type Route } from "../resolve/routes/route.js";
import { fileOf, nameOf } from "../sources/content/file-names.js";
import { groupBy } from "../support/collections.js";
import type { Diagnostic } from "../support/diagnostics/diagnostic.js";
import type { LoadedSite } from "./context.js";
import type { Change } from "./plan.js";
import { SiteIndex } from "./site-index.js";
import { Successors } from "./successors.js";

/** The pages of the named entries, and one page for each template, type and language. */
function pagesToCheck({ snapshot: { plan, templates } }: LoadedSite, names: ReadonlySet<string>): Route[] {
  const sampled = new Set<string>();
  return [...plan.routes.values()].filter(isPage).filter((route) => {
    const item = itemOf(route);
    const kind = `${templates.pick(route)} ${item?.definition.name} ${editionOf(route, plan.site).config.language}`;
    const isSample = !sampled.has(kind);
    sampled.add(kind);
    return isSample || names.has(item?.entry?.name ?? "");
  });
}

/** The distinct dead links on these pages, and the pages that have any. */
async function deadLinksOn(
  { snapshot }: LoadedSite,
  routes: Iterable<Route>,
): Promise<{ links: Diagnostic[]; pages: Route[] }> {
  const links = new Map<string, Diagnostic>();
  const pages: Route[] = [];
  for (const route of routes) {
    const dead = (await snapshot.renderer.render(route)).problems.filter(({ code }) => code === "dead-link");
    for (const link of dead) links.set(`${link.file} ${link.message}`, link);
    if (dead.length > 0) pages.push(route);
  }
  return { links: [...links.values()], pages };
}

/** The pages before a change that correspond to `pages`, and those of the posts and terms in `files`. */
function formerPages(
  successors: Successors,
  pages: readonly Route[],
  files: ReadonlySet<string | undefined>,
): Set<Route> {
  const { before } = successors;
  const items = new Set<Item | undefined>(pages.map(itemOf));
  const paths = [...before.items().values(), ...before.terms].flatMap((item) => {
    const now = successors.of(item);
    return now && (items.has(now) || files.has(now.entry?.source.file)) ? (item.path ?? []) : [];
  });
  return new Set(
    [...paths, ...pages.map(({ path }) => path)].flatMap((path) => before.plan.routes.get(path) ?? []),
  );
}

/**
 * An error for each link that works before a change and is dead after it. `suspects` are the entries that may name
 * something that moves. The files in `edited` are skipped, since an author may type a dead link.
 */
export async function newDeadLinks(
  { before, after }: { before: LoadedSite; after: LoadedSite },
  change: Change,
  { suspects, edited }: { suspects: ReadonlySet<string>; edited: ReadonlySet<string> },
): Promise<Diagnostic[]> {
  const { links, pages } = await deadLinksOn(after, pagesToCheck(after, suspects));
  const byFile = groupBy(
    links.filter(({ file = "" }) => !edited.has(nameOf(file))),
    ({ file }) => file,
  );
  if (byFile.size === 0) return [];
  const successors = new Successors(
    SiteIndex.of(before.snapshot.plan),
    SiteIndex.of(after.snapshot.plan),
    change,
  );
  const earlier = await deadLinksOn(before, formerPages(successors, pages, new Set(byFile.keys())));
  const known = groupBy(earlier.links, ({ file }) => {
    const renamed = file && change.renames?.get(nameOf(file));
    return renamed ? fileOf(renamed) : file;
  });
  return [...byFile].flatMap(([file, dead]) => {
    const messages = new Set(known.get(file)?.map(({ message }) => message));
    // A link that was dead already may be spelled differently now, so only a higher count shows a new one.
    const added = dead.length > messages.size ? dead.filter(({ message }) => !messages.has(message)) : [];
    return added.map(
      (link): Diagnostic => ({
        ...link,
        severity: "error",
        message: `This change would break a link that cannot be rewritten, so nothing was changed. ${link.message}`,
        hint: "Remove the link first, and add it again after the change.",
      }),
    );
  });
}

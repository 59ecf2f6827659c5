import type { MenuItemOptions } from "../../interface/options.js";
import type { KeyPath } from "../../schema/values/source.js";
import { dictionary } from "../../support/collections.js";
import { fail, Problems } from "../../support/diagnostics/diagnostic.js";
import { closest, didYouMean, listOf, suggest } from "../../support/diagnostics/suggest.js";
import { decodePath, isExternal, isScriptUrl, splitSuffix, under, withoutRoot } from "../../support/urls.js";
import type { Item } from "../model/item.js";
import type { PostNode } from "../model/post.js";
import type { SiteModel } from "../model/site.js";
import type { TermNode } from "../model/term.js";
import type { Plan } from "./plan.js";
import type { Route } from "./route.js";
import { editionOf, isPage } from "./route.js";

/** A menu item whose target has been resolved. */
export interface MenuEntry {
  readonly label: string;
  readonly url?: string;
  /** The target's path, if the target is on this site. */
  readonly path?: string;
  readonly item?: Item;
  /** The name of the post type whose archive the item links to. */
  readonly archive?: string;
  readonly children: readonly MenuEntry[];
}

const DEFAULT_MENU_PAGES = 6;

type Target = Partial<Omit<MenuEntry, "children">>;
type Refuse = (message: string, hint: string) => never;

function postTarget(site: SiteModel, reference: string, refuse: Refuse): Target {
  const search = { reference: reference.normalize("NFC"), types: Object.keys(site.config.postTypes) };
  const found = site.finder.find(search);
  const [post] = found;
  if (!post || found.length > 1) {
    const { message, hint } = site.finder.explain("The menu's post", search, found);
    return refuse(message, hint);
  }
  if (post.path === undefined && !post.hasErrors) {
    return refuse(
      `The menu's post "${reference}" has no page.`,
      `Publish ${post.source}, or remove the item.`,
    );
  }
  return { label: post.title, path: post.path, item: post };
}

/** Splits a menu item's term, such as `tag/boats`, into its name and the taxonomy that it is within. */
export function splitMenuTerm(
  site: SiteModel,
  { term: written = "", taxonomy }: MenuItemOptions,
): { name: string; within: string | undefined } {
  const [, prefix = "", rest = ""] = /^([^/:]+)[/:](.+)$/.exec(written) ?? [];
  return !taxonomy && site.vocabularies.has(prefix)
    ? { name: rest, within: prefix }
    : { name: written, within: taxonomy };
}

function termTarget(site: SiteModel, item: MenuItemOptions, refuse: Refuse): Target {
  const { term: written = "", taxonomy } = item;
  const { name, within } = splitMenuTerm(site, item);
  if (within && !site.vocabularies.has(within)) {
    refuse(`Unknown taxonomy "${within}".`, suggest(within, site.vocabularies.keys()));
  }
  const vocabularies = [...site.vocabularies.values()].filter(
    (each) => !within || each.taxonomy.name === within,
  );
  const found = vocabularies.flatMap((vocabulary) => vocabulary.find(name));
  const term = found[0] && (site.translations.itemIn(site, found[0]) as TermNode);
  if (!term && !site.isDefault)
    return termTarget(site.editions[0] as SiteModel, { term: written, taxonomy }, refuse);
  if (!term) {
    const slugs = vocabularies.flatMap(({ terms }) => terms.map(({ slug }) => slug));
    return refuse(`The menu's term "${written}" matches no term.`, suggest(name, slugs));
  }
  if (found.length > 1) {
    const paths = found.map((each) => `"${each.taxonomy}/${each.slugPath}"`);
    refuse(`The menu's term "${written}" matches several terms.`, `Write ${listOf(paths, "or")}.`);
  }
  if (term.path === undefined)
    refuse(`The menu's term "${written}" has no archive.`, "File a post under it.");
  return { label: term.name, path: term.path, item: term };
}

function archiveTarget(site: SiteModel, name: string, refuse: Refuse): Target {
  const { postTypes } = site.config;
  const type = postTypes[name] ?? refuse(`Unknown type "${name}".`, suggest(name, Object.keys(postTypes)));
  const path = site.archivePathOf(type);
  if (path === undefined && !site.isDefault)
    return archiveTarget(site.editions[0] as SiteModel, name, refuse);
  if (path === undefined)
    refuse(`The type "${name}" has no archive.`, `Add hasArchive: true to postTypes.${name}.`);
  return { label: site.introOf(type)?.title ?? type.label, path, archive: name };
}

/**
 * The route that a menu's path means in an edition. A default-language page resolves to its translation, and the
 * path may omit the language prefix: `/about/` for `/en/about/`.
 */
function routeInLanguage(
  site: SiteModel,
  path: string,
  { routes, alternates, site: first }: Plan,
): Route | undefined {
  const written = routes.linkedAs(path);
  if (!site.hasLanguages) return written;
  let meant = written ?? routes.linkedAs(under(first.config.root, path));
  if (written?.kind === "redirect") meant = routes.get(written.target);
  if (meant && editionOf(meant, site) !== first) return meant;
  if (meant && isPage(meant))
    return alternates.of(meant).find((page) => editionOf(page, site) === site) ?? meant;
  return routes.linkedAs(under(site.config.root, withoutRoot(first.config.root, path))) ?? meant;
}

function urlTarget(site: SiteModel, url: string, plan: Plan, refuse: Refuse): Target {
  const { routes } = plan;
  if (isScriptUrl(url)) refuse(`The menu's URL "${url}" would run code.`, "Link to a page.");
  if (isExternal(url) || url.startsWith("#")) return { label: url, url };
  const [written, suffix] = splitSuffix(url);
  const path = decodePath(written);
  const route = routeInLanguage(site, path.replace(/^\/?/, "/"), plan);
  if (!route) {
    const meant = closest(
      path,
      [...routes.values()].map((other) => other.path),
    );
    return refuse(
      `The menu's URL "${url}" is not on this site.`,
      didYouMean(meant) ?? "Start others with https://.",
    );
  }
  return { label: url, url: site.url(route.path) + suffix, path: suffix ? undefined : route.path };
}

/** The menu of a site that declares none: the posts page, the type archives, then the first top-level pages. */
function defaultMenu(site: SiteModel): MenuEntry[] {
  const archives = Object.values(site.config.postTypes).flatMap(
    ({ name, label, archivePath: path }): Target[] =>
      path && site.postsOfType(name).length > 0
        ? [{ label: site.intros.get(name)?.title ?? label, path, archive: name }]
        : [],
  );
  const toTarget = (item: PostNode): Target => ({ label: item.title, path: item.path, item });
  const topPages = site.postsOfType("page").filter((page) => !page.parent && page !== site.postsPage);
  const pages = site.orders
    .sort(topPages, ["order", "title"])
    .filter(({ path }) => path && path !== site.config.root && path !== site.notFoundPath);
  const blog = site.postsPage ? [{ ...toTarget(site.postsPage), archive: "post" }] : [];
  return [...blog, ...archives, ...pages.slice(0, DEFAULT_MENU_PAGES).map(toTarget)].map((target) => ({
    ...target,
    label: target.label ?? "",
    url: target.path && site.url(target.path),
    children: [],
  }));
}

function menuTargetOf(site: SiteModel, plan: Plan, options: MenuItemOptions, keys: KeyPath): Target {
  const refuse: Refuse = (message, hint) =>
    fail({ code: "menu", ...site.config.locate(...keys), message, hint });
  const { post, term, archive, url, label, children } = options;
  const targets = [post, term, archive, url].filter((target) => target !== undefined).length;
  if (targets > 1 || (targets === 0 && !(label && children))) {
    refuse("A menu item must point at one thing.", "Give it one of post, term, archive and url.");
  }
  if (post !== undefined) return postTarget(site, post, refuse);
  if (term !== undefined) return termTarget(site, options, refuse);
  if (archive !== undefined) return archiveTarget(site, archive, refuse);
  return url === undefined ? {} : urlTarget(site, url, plan, refuse);
}

/** Whether a menu item has no target only because that was withdrawn. */
function isWithdrawn(site: SiteModel, { withdrawn }: Plan, options: MenuItemOptions): boolean {
  if (options.url !== undefined) {
    const path = decodePath(splitSuffix(options.url)[0]).replace(/^\/?/, "/");
    if (withdrawn.has(path)) return true;
  }
  const whole = withdrawn.wholePlan();
  if (!whole) return false;
  const edition = whole.site.inLanguage(site.config.language);
  const { item, path } = new Problems().attempt(() => menuTargetOf(edition, whole, options, [])) ?? {};
  return item ? withdrawn.hasItem(item) : path !== undefined && withdrawn.has(path);
}

/**
 * Resolves the config's menus. An item whose target does not exist is an error. An item whose target was withdrawn
 * is left out, and its children take its place.
 */
export function resolveMenus(site: SiteModel, plan: Plan, problems: Problems): Record<string, MenuEntry[]> {
  function resolve(items: readonly MenuItemOptions[], keys: KeyPath): MenuEntry[] {
    return items.flatMap((options, index) => {
      const refusals = new Problems();
      const target = refusals.attempt(() => menuTargetOf(site, plan, options, [...keys, index]));
      const isLeftOut = !target && isWithdrawn(site, plan, options);
      if (isLeftOut) {
        const message = "This menu item is left out, because its target is no longer published.";
        const hint = "Publish that again, or remove the item.";
        problems.warn({
          code: "menu",
          ...site.config.locate(...keys, index),
          message,
          hint,
          isWithdrawal: true,
        });
      } else problems.addAll(refusals.all);
      const children = resolve(options.children ?? [], [...keys, index, "children"]);
      if (!target) return isLeftOut ? children : [];
      // A heading has no target of its own, and so goes with its last child.
      if (!target.label && !target.item && options.children?.length && children.length === 0) return [];
      const url = target.url ?? (target.path && site.url(target.path));
      return { ...target, label: options.label ?? target.label ?? "", url, children };
    });
  }
  const declared = Object.entries(site.config.menus);
  if (declared.length === 0) return dictionary([["main", defaultMenu(site)]]);
  return dictionary(declared.map(([name, items]) => [name, resolve(items, ["menus", name])]));
}

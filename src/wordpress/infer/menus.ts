import type { MenuItemOptions } from "../../interface/options.js";
import { commonest, dictionary, groupBy } from "../../support/collections.js";
import { isExternal, isScriptUrl } from "../../support/urls.js";
import { hasPage, type NewLanguage } from "../new-content.js";
import type { Notes } from "../notes.js";
import { metaValue, type Survey, slugOfTerm } from "../survey.js";
import type { Target, Targets } from "../targets.js";
import type { WxrItem } from "../wxr.js";

const MAX_DEPTH = 8;

function optionsFor({ post, term, type, path }: Target, label: string): MenuItemOptions | undefined {
  const labelled = (own: string): MenuItemOptions => (label && label !== own ? { label } : {});
  if (post?.introducesArchive) return { ...labelled(post.item.title), archive: post.introducesArchive.name };
  if (post) return hasPage(post) ? { ...labelled(post.item.title), post: post.file } : undefined;
  if (term)
    return term.path ? { ...labelled(term.name), term: term.slug, taxonomy: term.taxonomy.name } : undefined;
  if (type) return type.archivePath ? { ...labelled(""), archive: type.name } : undefined;
  return path === "/" ? { label: label || "Home", url: "/" } : undefined;
}

function menuTarget(item: WxrItem, targets: Targets): Target | undefined {
  const read = (key: string): string => metaValue(item, `_menu_item_${key}`) ?? "";
  const kind = read("type");
  if (kind === "post_type") return { post: targets.postById(read("object_id")) };
  if (kind === "taxonomy") return { term: targets.termById(read("object"), read("object_id")) };
  if (kind === "post_type_archive") return { type: targets.typeNamed(read("object")) };
  return read("url").includes("#") ? undefined : targets.find(read("url"));
}

/** Converts one menu item. Undefined if its target is not published, since Typecase rejects such an item. */
function convertItem(item: WxrItem, targets: Targets, { site }: Survey): MenuItemOptions | undefined {
  const target = menuTarget(item, targets);
  if (/^(post_type|taxonomy)/.test(metaValue(item, "_menu_item_type") ?? ""))
    return optionsFor(target ?? {}, item.title);
  const url = metaValue(item, "_menu_item_url") ?? "";
  const label = item.title || url;
  if (isScriptUrl(url)) return undefined;
  if (url === "" || url.startsWith("#")) return label ? { label, url: url || "#" } : undefined;
  if (target?.post || target?.term) return optionsFor(target, item.title);
  const elsewhere = isExternal(url) ? url : site.ownUrl(url)?.href;
  return (target && optionsFor(target, item.title)) ?? (elsewhere ? { label, url: elsewhere } : undefined);
}

function buildTree(
  items: readonly WxrItem[],
  toOptions: (item: WxrItem) => MenuItemOptions | undefined,
): MenuItemOptions[] {
  const ids = new Set(items.map(({ id }) => id));
  const byParent = groupBy(
    items.toSorted((a, b) => a.order - b.order),
    (item) => {
      const parent = metaValue(item, "_menu_item_menu_item_parent") ?? "";
      return ids.has(parent) ? parent : undefined;
    },
  );
  function childrenOf(id: string | undefined, depth: number): MenuItemOptions[] {
    const level = byParent.get(id) ?? [];
    byParent.delete(id);
    return level.flatMap((item) => {
      const options = toOptions(item);
      const children = childrenOf(item.id, depth + 1);
      if (!options || depth >= MAX_DEPTH || children.length === 0)
        return [...(options ? [options] : []), ...children];
      return { ...options, children };
    });
  }
  return childrenOf(undefined, 0);
}

/**
 * Renames the likeliest menus to `main` and `footer`. An export does not record the menus' theme locations.
 */
function withThemeLocations(
  menus: ReadonlyMap<string, MenuItemOptions[]>,
  notes: Notes,
): Record<string, MenuItemOptions[]> {
  const names = [...menus.keys()];
  const footer = names.find((name) => name === "footer") ?? names.find((name) => name.includes("footer"));
  const others = names.filter((name) => name !== footer && !name.includes("social"));
  const main = [/^main$/, /main|primary|haupt|principal/, /header|top/, /./]
    .map((pattern) => others.find((name) => pattern.test(name)))
    .find(Boolean);
  if (main)
    notes.assume(`The menu "${main}" is the main one${footer ? `, and "${footer}" the footer's` : ""}.`);
  const locations = new Map([
    [main, "main"],
    [footer, "footer"],
  ]);
  return dictionary([...menus].map(([name, items]) => [locations.get(name) ?? name, items]));
}

/** Guesses a menu's language from the posts and terms that it links to. The export does not record it. */
function menuLanguage(items: readonly WxrItem[], targets: Targets): NewLanguage | undefined {
  const languages = items.flatMap((item) => {
    const { post, term } = menuTarget(item, targets) ?? {};
    return (post ?? term)?.language ?? [];
  });
  return commonest(languages);
}

/**
 * Returns the default language's menus, and stores each other language's menus in that language's options.
 */
export function inferMenus(
  survey: Survey,
  targets: Targets,
  [first, ...others]: readonly NewLanguage[],
  notes: Notes,
): Record<string, MenuItemOptions[]> {
  // Drop Polylang's language switcher item, because the Typecase theme has its own switcher.
  const published = (survey.byType.get("nav_menu_item") ?? []).filter(
    (item) => item.status === "publish" && metaValue(item, "_menu_item_url") !== "#pll_switcher",
  );
  const byMenu = groupBy(published, ({ terms }) => {
    const menu = terms.find(({ taxonomy }) => taxonomy === "nav_menu");
    return menu ? slugOfTerm(menu) : "menu";
  });
  const toOptions = (item: WxrItem): MenuItemOptions | undefined => {
    const options = convertItem(item, targets, survey);
    if (!options) notes.skip("Menu items that lead to nothing published", `item ${item.id}`);
    return options;
  };
  const byLanguage = groupBy(byMenu, ([, items]) => menuLanguage(items, targets) ?? first);
  const menusIn = (language: NewLanguage | undefined): Record<string, MenuItemOptions[]> => {
    const trees = (byLanguage.get(language) ?? []).map(
      ([name, items]) => [name, buildTree(items, toOptions)] as const,
    );
    return withThemeLocations(new Map(trees.filter(([, items]) => items.length > 0)), notes);
  };
  for (const language of others) if (byLanguage.has(language)) language.options.menus = menusIn(language);
  return menusIn(first);
}

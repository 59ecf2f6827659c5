import { dictionary, groupBy } from "../../collections.js";
import type { MenuItemOptions } from "../../interface/options.js";
import { isExternal, isScriptUrl } from "../../urls.js";
import { isLive } from "../draft.js";
import type { Notes } from "../notes.js";
import { metaValue, type Survey, slugOfTerm } from "../survey.js";
import type { Target, Targets } from "../targets.js";
import type { WxrItem } from "../wxr.js";

const DEEPEST = 8;

function optionsFor({ post, term, type, path }: Target, label: string): MenuItemOptions | undefined {
  const labelled = (own: string): MenuItemOptions => (label && label !== own ? { label } : {});
  if (post) return isLive(post) ? { ...labelled(post.item.title), post: post.file } : undefined;
  if (term)
    return term.path ? { ...labelled(term.name), term: term.slug, taxonomy: term.taxonomy.name } : undefined;
  if (type) return type.archivePath ? { ...labelled(""), archive: type.name } : undefined;
  return path === "/" ? { label: label || "Home", url: "/" } : undefined;
}

/** Undefined for an item that would lead nowhere, which Typecase does not allow. */
function convert(item: WxrItem, targets: Targets, { site }: Survey): MenuItemOptions | undefined {
  const read = (key: string): string => metaValue(item, `_menu_item_${key}`) ?? "";
  const kind = read("type");
  if (kind === "post_type") return optionsFor({ post: targets.postById(read("object_id")) }, item.title);
  if (kind === "taxonomy")
    return optionsFor({ term: targets.termById(read("object"), read("object_id")) }, item.title);
  if (kind === "post_type_archive")
    return optionsFor({ type: targets.typeNamed(read("object")) }, item.title);

  const url = read("url");
  const label = item.title || url;
  if (isScriptUrl(url)) return undefined;
  if (url === "" || url.startsWith("#")) return label ? { label, url: url || "#" } : undefined;
  const target = url.includes("#") ? undefined : targets.find(url);
  if (target?.post || target?.term) return optionsFor(target, item.title);
  const elsewhere = isExternal(url) ? url : site.own(url)?.href;
  return (target && optionsFor(target, item.title)) ?? (elsewhere ? { label, url: elsewhere } : undefined);
}

function tree(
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
      if (!options || depth >= DEEPEST || children.length === 0)
        return [...(options ? [options] : []), ...children];
      return { ...options, children };
    });
  }
  return childrenOf(undefined, 0);
}

export function inferMenus(
  survey: Survey,
  targets: Targets,
  notes: Notes,
): Record<string, MenuItemOptions[]> {
  const published = (survey.byType.get("nav_menu_item") ?? []).filter(({ status }) => status === "publish");
  const byMenu = groupBy(published, ({ terms }) => {
    const menu = terms.find(({ taxonomy }) => taxonomy === "nav_menu");
    return menu ? slugOfTerm(menu) : "menu";
  });
  const toOptions = (item: WxrItem): MenuItemOptions | undefined => {
    const options = convert(item, targets, survey);
    if (!options) notes.skip("Menu items that lead to nothing published", `item ${item.id}`);
    return options;
  };
  const menus = new Map([...byMenu].map(([name, items]) => [name, tree(items, toOptions)]));
  for (const [name, items] of menus) if (items.length === 0) menus.delete(name);

  // The export does not say where a theme showed each menu.
  const names = [...menus.keys()];
  const footer = names.find((name) => name === "footer") ?? names.find((name) => name.includes("footer"));
  const others = names.filter((name) => name !== footer && !name.includes("social"));
  const main = [/^main$/, /main|primary|haupt|principal/, /header|top/, /./]
    .map((pattern) => others.find((name) => pattern.test(name)))
    .find(Boolean);
  if (main)
    notes.assume(`The menu "${main}" is the main one${footer ? `, and "${footer}" the footer's` : ""}.`);
  const roles = new Map([
    [main, "main"],
    [footer, "footer"],
  ]);
  return dictionary([...menus].map(([name, items]) => [roles.get(name) ?? name, items]));
}

import type { ChangeContext } from "../changes/change.js";
import type { ContentFolder } from "../changes/content-folder.js";
import type { SiteIndex } from "../changes/site-index.js";
import type { SiteModel } from "../resolve/model/site.js";
import type { ContentType } from "../sources/config/config.js";
import { CONTENT_FOLDER, nameOf } from "../sources/content/file-names.js";
import { groupBy } from "../support/collections.js";
import { fail } from "../support/diagnostics/diagnostic.js";
import type { Paged } from "./protocol.js";

/** What each of the editor's calls works with. */
export interface EditorContext extends ChangeContext {
  readonly index: SiteIndex;
  readonly folder: ContentFolder;
  /** In its default language. */
  readonly site: SiteModel;
}

export function refuse(message: string, hint = "Load the page again."): never {
  return fail({ code: "editor", message, hint });
}

/** The name within `content/` of a file that the browser names. */
export function toContentName(file: string | undefined): string {
  if (!file?.startsWith(`${CONTENT_FOLDER}/`))
    return refuse(`"${file}" is not a file within ${CONTENT_FOLDER}/.`, "Only those can be edited here.");
  return nameOf(file).normalize("NFC");
}

export function editionFor({ site }: EditorContext, language: string | undefined): SiteModel {
  return language ? site.inLanguage(language) : site;
}

export function typeNamed({ config }: SiteModel, name: string): ContentType {
  return (
    config.postTypes[name] ?? config.taxonomies[name] ?? refuse(`The site has no type or taxonomy "${name}".`)
  );
}

/** A test for texts that have each word of a search, in any case and with any accents. */
export function searchMatcher(search = ""): (text: string) => boolean {
  const fold = (text: string): string =>
    text
      .normalize("NFD")
      .replace(/[\u0300-\u036f]/g, "")
      .toLowerCase();
  const words = fold(search).split(/\s+/).filter(Boolean);
  return (text) => {
    const folded = words.length > 0 ? fold(text) : "";
    return words.every((word) => folded.includes(word));
  };
}

export function paginate<T, Shown>(
  all: readonly T[],
  wanted: string | undefined,
  size: number,
  show: (items: T[]) => Shown[],
): Paged<Shown> {
  const pages = Math.max(1, Math.ceil(all.length / size));
  const page = Math.min(pages, Math.max(1, Math.trunc(Number(wanted)) || 1));
  return { items: show(all.slice((page - 1) * size, page * size)), total: all.length, page, pages };
}

/** Nodes with each one's children after it, in the order in which they are given. */
export function inTreeOrder<T>(
  nodes: readonly T[],
  parentOf: (node: T) => T | undefined,
): { node: T; depth: number }[] {
  const listed = new Set(nodes);
  const children = groupBy(nodes, (node): T | undefined => {
    const parent = parentOf(node);
    return parent && listed.has(parent) ? parent : undefined;
  });
  const under = (parent: T | undefined, depth: number): { node: T; depth: number }[] =>
    (children.get(parent) ?? []).flatMap((node) => [{ node, depth }, ...under(node, depth + 1)]);
  return under(undefined, 0);
}

import type { LoadedSite } from "../changes/context.js";
import { UNCHANGED, withMentions } from "../changes/mentions.js";
import { SiteIndex } from "../changes/site-index.js";
import { partsOf } from "../changes/splice/splice.js";
import { termNamed } from "../changes/terms/meaning.js";
import { PostNode } from "../resolve/model/post.js";
import { TermNode, termNameOf } from "../resolve/model/term.js";
import type { Entry } from "../sources/content/entry.js";
import { isRow } from "../sources/content/entry.js";
import { fileOf } from "../sources/content/file-names.js";
import { type Diagnostic, Problems, SiteError } from "../support/diagnostics/diagnostic.js";
import { itemStatus } from "./lists.js";
import type { Facts, ParsedText } from "./protocol.js";

/** Splits a file's text into front matter and body. If the front matter is invalid, the whole text is the body. */
export function parseText(file: string, base: string): ParsedText {
  try {
    return { base, ...partsOf(file, base) };
  } catch (error) {
    if (error instanceof SiteError) return { base, data: null, body: base };
    throw error;
  }
}

/** Like `parseText`, but it also works for a row of a data file, which has no text of its own. */
export function parseEntryText(entry: Entry): ParsedText {
  const { file, text } = entry.source;
  if (!isRow(entry)) return parseText(file, text);
  const { content: _, ...data } = JSON.parse(text);
  return { base: "", data, body: entry.body.text };
}

/** Looks up the references and term names in an entry and its original, so that pickers can show titles for them. */
function lookUpNames(entry: Entry, index: SiteIndex): Pick<Facts, "titles" | "terms"> {
  const site = index.siteOf(entry);
  const [titles, terms] = [new Map<string, string>(), new Map<string, string>()];
  for (const each of [entry.translation?.original ?? [], entry].flat()) {
    withMentions({ data: parseEntryText(each).data ?? {}, body: "" }, each, site.config, {
      ...UNCHANGED,
      reference(reference, types) {
        const [post, rival] = site.finder.find({ reference, types, from: entry.name });
        if (post && !rival) titles.set(reference, post.title);
        return reference;
      },
      term(name, taxonomy) {
        const term = termNamed(site, taxonomy, name);
        if (term) terms.set(`${taxonomy}/${name}`, termNameOf(term));
        return name;
      },
    });
  }
  return { titles: Object.fromEntries(titles), terms: Object.fromEntries(terms) };
}

/** What the build makes of a file, including what it only implies: its title, URL, status and problems. */
export function factsOf(
  { snapshot, problems }: LoadedSite,
  name: string,
): Omit<Facts, "problems"> & { problems: Diagnostic[] } {
  const index = SiteIndex.of(snapshot.plan);
  const { entry, diagnostics = [] } = index.files().get(name) ?? {};
  const item = index.items().get(name);
  // The site's problems leave out private and trashed posts, so the file's own diagnostics are added.
  const own = new Problems();
  own.addAll([...problems.all.filter(({ file }) => file === fileOf(name)), ...diagnostics]);
  return {
    title: entry?.title ?? "",
    slug: entry?.slug ?? "",
    status: item ? itemStatus(item) : (entry?.status ?? "draft"),
    url: item?.url,
    date: item instanceof PostNode ? item.date?.local.slice(0, item.date.hasTime ? 16 : 10) : undefined,
    parent: item instanceof PostNode || item instanceof TermNode ? item.parent?.title : undefined,
    ...(entry ? lookUpNames(entry, index) : { titles: {}, terms: {} }),
    problems: own.all,
  };
}

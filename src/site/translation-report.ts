import type { Item } from "../resolve/model/item.js";
import { PostNode } from "../resolve/model/post.js";
import type { SiteModel } from "../resolve/model/site.js";
import { TermNode } from "../resolve/model/term.js";
import { translationKeyOf } from "../resolve/model/translation-index.js";
import type { Entry } from "../sources/content/entry.js";
import { CONTENT_FOLDER } from "../sources/content/file-names.js";
import { compareText, groupBy } from "../support/collections.js";
import { uncommitted } from "../support/git/changes.js";
import { readLog } from "../support/git/folder-history.js";

export interface Gap {
  readonly language: string;
  readonly state: "missing" | "unpublished" | "outdated";
  readonly original: string;
  readonly translation: string | null;
}

export interface TranslationReport {
  readonly gaps: readonly Gap[];
  /** For each language, how many published posts and term files in other languages could be translated into it. */
  readonly totals: ReadonlyMap<string, number>;
  readonly hasHistory: boolean;
}

const isPublished = (item: Item): boolean => !(item instanceof PostNode) || item.isVisible;
const entryOf = (item: Item): Entry => item.entry as Entry;

/** Lists the translations that are missing, unpublished, or older in git than their original. */
export async function reportTranslations({ editions }: SiteModel, root: string): Promise<TranslationReport> {
  const items = editions.flatMap((site) => [
    ...site.authoredItems(),
    ...site.finder.posts.filter((post) => !post.isVisible),
  ]);
  const log = await readLog(root, CONTENT_FOLDER);
  const edited = new Set((await uncommitted(root, [CONTENT_FOLDER]))?.map(({ file }) => file));
  const ageOf = (item: Item): number => {
    const { file } = entryOf(item).source;
    return edited.has(file) ? 0 : (log?.get(file)?.[0]?.age ?? Number.NaN);
  };
  const gaps: Gap[] = [];
  const totals = new Map(editions.map(({ config }) => [config.language, 0]));
  for (const translations of groupBy(items, translationKeyOf).values()) {
    const original = translations.find(isPublished);
    if (!original) continue;
    for (const site of editions.filter((edition) => edition !== original.site)) {
      // A term always exists in the default language, so it needs no file there.
      if (original instanceof TermNode && original.original?.site === site) continue;
      const { language } = site.config;
      const own = translations.find((translation) => translation.site === site);
      const note = (state: Gap["state"]): void => {
        gaps.push({
          language,
          state,
          original: entryOf(original).source.label,
          translation: own ? entryOf(own).source.label : null,
        });
      };
      totals.set(language, (totals.get(language) ?? 0) + 1);
      if (!own) note("missing");
      else if (!isPublished(own)) note("unpublished");
      else if (original.site.isDefault && ageOf(own) > ageOf(original)) note("outdated");
    }
  }
  return {
    gaps: gaps.sort((a, b) => compareText(a.original, b.original)),
    totals,
    hasHistory: log !== undefined,
  };
}

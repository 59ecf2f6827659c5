import type { PostNode } from "../resolve/model/post.js";
import type { SiteModel } from "../resolve/model/site.js";
import type { PostType } from "../sources/config/config.js";
import { isSourceName } from "../sources/content/file-names.js";
import { fail, UsageError } from "../support/diagnostics/diagnostic.js";

export function editionFor(site: SiteModel, code: string | undefined): SiteModel {
  try {
    return code === undefined ? site : site.inLanguage(code);
  } catch (error) {
    if (!(error instanceof UsageError)) throw error;
    return fail({
      code: "language",
      message: error.reason,
      hint: `${error.hint} A new one is declared under languages in the config.`,
    });
  }
}

/**
 * The post that a new file translates: the one that `--translates` names, or else the one that the new title
 * matches by title or slug.
 */
export function findOriginal(
  site: SiteModel,
  type: PostType,
  title: string,
  reference: string | undefined,
): PostNode | undefined {
  if (site.isDefault && reference !== undefined)
    fail({
      code: "language",
      message: "A translation needs another language.",
      hint: "Add --language and its code.",
    });
  if (site.isDefault) return undefined;
  const { finder } = site.editions[0] as SiteModel;
  const search = { reference: (reference ?? title).normalize("NFC"), types: [type.name] };
  const titled = finder.posts.filter((post) => post.type === type.name && post.title === search.reference);
  const found = titled.length === 1 ? titled : finder.find(search);
  if (found.length !== 1 && reference !== undefined)
    fail({ code: "not-found", ...finder.explain("The post", search, found) });
  const original = found.length === 1 ? found[0] : undefined;
  if (original && !isSourceName(original.entry.name) && !original.entry.translation?.key.startsWith("/"))
    fail({
      code: "language",
      message: `${original.entry.source.label} has no file to stand beside.`,
      hint: "Translate it in a row with lang, or give it a translationKey.",
    });
  const existing =
    original && site.translations.ofPost(original).find((translation) => translation.site === site);
  if (existing)
    fail({
      code: "exists",
      message: `${existing.entry.source.label} translates ${original.entry.source.label} already.`,
      hint: "Edit it, or choose another title.",
    });
  return original;
}

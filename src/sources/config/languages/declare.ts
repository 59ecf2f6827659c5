import type { LanguageOptions, UserConfig } from "../../../interface/options.js";
import type { WordOptions } from "../../../interface/words.js";
import type { KeyPath } from "../../../schema/values/source.js";
import { valueAt } from "../../../support/collections.js";
import type { Problems } from "../../../support/diagnostics/diagnostic.js";
import { suggest } from "../../../support/diagnostics/suggest.js";
import { foldTag, isLanguage } from "../../../support/language-tags.js";
import { decodePath, pagePath } from "../../../support/urls.js";
import type { Config } from "../config.js";
import { type Refuse, withOverrides } from "./overrides.js";

/** What one language's config is resolved from. */
export interface Edition {
  readonly user: UserConfig;
  readonly locate: Config["locate"];
  readonly root?: string;
  readonly options?: LanguageOptions;
  /** The site's words in its default language, where this is another. */
  readonly fallbackWords?: WordOptions;
}

const SEGMENT = String.raw`[\p{L}\p{N}_-][\p{L}\p{M}\p{N}_-]*`;
const ROOT = new RegExp(`^(/${SEGMENT})*/$`, "u");
const SLUG = new RegExp(`^${SEGMENT}$`, "u");

/** The declared codes that can work, the default one first. */
function codesOf({ language, languages = {} }: UserConfig, refuse: Refuse): string[] {
  const codes: string[] = [];
  for (const code of Object.keys(languages)) {
    const twin = codes.find((other) => foldTag(other) === foldTag(code));
    if (twin) refuse([code], `"${code}" and "${twin}" are one language.`, "Remove one of them.");
    else if (isLanguage(foldTag(code))) codes.push(code);
    else refuse([code], `"${code}" is no language.`, 'Write a language tag, such as "de" or "pt-BR".');
  }
  const wanted = language || "en";
  const declared = codes.find((code) => foldTag(code) === foldTag(wanted));
  const broader = codes.find((code) => foldTag(wanted).startsWith(`${foldTag(code)}-`));
  if (!declared && broader) {
    const message = `The default language is "${wanted}", but "${broader}" is declared.`;
    refuse([broader], message, `Spell both alike, or declare "${wanted}" too.`);
  }
  const first = declared ?? broader ?? (language || codes[0]);
  return first === undefined ? [] : [first, ...codes.filter((code) => code !== first)];
}

function checkSlugs({ slugs = {} }: LanguageOptions, user: UserConfig, refuse: Refuse): void {
  const endpoints = Object.values(user.postTypes ?? {}).flatMap((type) => type.endpoints ?? []);
  const known = ["page", "search", "feed", ...endpoints];
  for (const [name, slug] of Object.entries(slugs)) {
    if (!known.includes(name))
      refuse(["slugs", name], `"${name}" is no fixed part of a URL.`, suggest(name, known));
    else if (!SLUG.test(slug))
      refuse(["slugs", name], `"${slug}" cannot be in a URL.`, "Use letters, digits and -.");
  }
}

/** An edition for each of `languages`, the default one first. None where the site declares none. */
export function declareLanguages(user: UserConfig, locate: Config["locate"], problems: Problems): Edition[] {
  if (Object.keys(user.languages ?? {}).length === 0) return [];
  const refuse: Refuse = (keys, message, hint) =>
    problems.error({ code: "language", ...locate("languages", ...keys), message, hint });
  const codes = codesOf(user, refuse);
  const defaultWords = { ...user.words, ...user.languages?.[codes[0] ?? ""]?.words };
  const roots = new Map<string, string>();

  return codes.map((code, index) => {
    const options = user.languages?.[code] ?? {};
    const refuseHere: Refuse = (keys, message, hint) => refuse([code, ...keys], message, hint);
    const ownFolder = `/${foldTag(code)}/`;
    let root = pagePath(decodePath(options.path ?? (index === 0 ? "/" : ownFolder)));
    const rival = roots.get(root.toLowerCase());
    if (rival || !ROOT.test(root)) {
      const fault = rival
        ? `The languages "${rival}" and "${code}" both have the path ${root}.`
        : `"${options.path}" is no path.`;
      refuseHere(["path"], fault, `Give each language a folder of its own, such as "${ownFolder}".`);
      root = ownFolder;
    }
    roots.set(root.toLowerCase(), code);
    checkSlugs(options, user, refuseHere);

    const words = index === 0 ? defaultWords : options.words;
    return {
      user: { ...withOverrides(user, options, refuseHere), language: code, words },
      locate: (...keys: KeyPath) =>
        keys.length > 0 && valueAt(options, keys.slice(0, keys[0] === "menus" ? 2 : undefined)) !== undefined
          ? locate("languages", code, ...keys)
          : locate(...keys),
      root,
      options,
      fallbackWords: index === 0 ? undefined : defaultWords,
    };
  });
}

import type { LanguageOptions, UserConfig } from "../../../interface/options.js";
import type { KeyPath } from "../../../schema/values/source.js";
import { valueAt } from "../../../support/collections.js";
import type { Problems } from "../../../support/diagnostics/diagnostic.js";
import { suggest } from "../../../support/diagnostics/suggest.js";
import { foldTag, isLanguage } from "../../../support/language-tags.js";
import { decodePath, pagePath } from "../../../support/urls.js";
import type { Config } from "../config.js";
import type { WordsIn } from "../words.js";
import { type ReportError, withOverrides } from "./overrides.js";

/** The input from which one language's config, its edition, is resolved. */
export interface EditionInput {
  readonly user: UserConfig;
  readonly locate: Config["locate"];
  readonly root?: string;
  readonly options?: LanguageOptions;
  /** The site's `words` in its default language. Undefined for the default language itself. */
  readonly fallbackWords?: WordsIn;
}

const SEGMENT = String.raw`[\p{L}\p{N}_-][\p{L}\p{M}\p{N}_-]*`;
const ROOT = new RegExp(`^(/${SEGMENT})*/$`, "u");
const SLUG = new RegExp(`^${SEGMENT}$`, "u");

/** Validates the codes in `languages`, and returns the valid ones with the default language first. */
function codesOf({ language, languages = {} }: UserConfig, report: ReportError): string[] {
  const codes: string[] = [];
  for (const code of Object.keys(languages)) {
    const duplicate = codes.find((other) => foldTag(other) === foldTag(code));
    if (duplicate) report([code], `"${code}" and "${duplicate}" are one language.`, "Remove one of them.");
    else if (isLanguage(foldTag(code))) codes.push(code);
    else report([code], `"${code}" is no language.`, 'Write a language tag, such as "de" or "pt-BR".');
  }
  const wanted = language || "en";
  const declared = codes.find((code) => foldTag(code) === foldTag(wanted));
  const broader = codes.find((code) => foldTag(wanted).startsWith(`${foldTag(code)}-`));
  if (!declared && broader) {
    const message = `The default language is "${wanted}", but "${broader}" is declared.`;
    report([broader], message, `Spell both alike, or declare "${wanted}" too.`);
  }
  const first = declared ?? broader ?? (language || codes[0]);
  return first === undefined ? [] : [first, ...codes.filter((code) => code !== first)];
}

function checkSlugs({ slugs = {} }: LanguageOptions, user: UserConfig, report: ReportError): void {
  const endpoints = Object.values(user.postTypes ?? {}).flatMap((type) => type.endpoints ?? []);
  const known = ["page", "search", "feed", ...endpoints];
  for (const [name, slug] of Object.entries(slugs)) {
    if (!known.includes(name))
      report(["slugs", name], `"${name}" is no fixed part of a URL.`, suggest(name, known));
    else if (!SLUG.test(slug))
      report(["slugs", name], `"${slug}" cannot be in a URL.`, "Use letters, digits and -.");
  }
}

/** Prepares the input for each language in `languages`, the default first. Empty if the site declares none. */
export function declareLanguages(
  user: UserConfig,
  locate: Config["locate"],
  problems: Problems,
): EditionInput[] {
  if (Object.keys(user.languages ?? {}).length === 0) return [];
  const report: ReportError = (keys, message, hint) =>
    problems.error({ code: "language", ...locate("languages", ...keys), message, hint });
  const codes = codesOf(user, report);
  const defaultWords = { ...user.words, ...user.languages?.[codes[0] ?? ""]?.words };
  const roots = new Map<string, string>();

  return codes.map((code, index) => {
    const options = user.languages?.[code] ?? {};
    const reportHere: ReportError = (keys, message, hint) => report([code, ...keys], message, hint);
    const ownFolder = `/${foldTag(code)}/`;
    let root = pagePath(decodePath(options.path ?? (index === 0 ? "/" : ownFolder)));
    const otherCode = roots.get(root.toLowerCase());
    if (otherCode || !ROOT.test(root)) {
      const message = otherCode
        ? `The languages "${otherCode}" and "${code}" both have the path ${root}.`
        : `"${options.path}" is no path.`;
      reportHere(["path"], message, `Give each language a folder of its own, such as "${ownFolder}".`);
      root = ownFolder;
    }
    roots.set(root.toLowerCase(), code);
    checkSlugs(options, user, reportHere);

    const words = index === 0 ? defaultWords : options.words;
    return {
      user: { ...withOverrides(user, options, reportHere), language: code, words },
      locate(...keys: KeyPath) {
        // A language replaces a menu as a whole, so the menu's name decides where its items are.
        const setting = keys[0] === "menus" ? keys.slice(0, 2) : keys;
        const isOverridden = keys.length > 0 && valueAt(options, setting) !== undefined;
        return isOverridden ? locate("languages", code, ...keys) : locate(...keys);
      },
      root,
      options,
      fallbackWords: index === 0 ? undefined : { language: foldTag(codes[0] ?? code), words: defaultWords },
    };
  });
}

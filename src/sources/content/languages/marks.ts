import { isEmpty, stringify } from "../../../schema/values/plain.js";
import { fail } from "../../../support/diagnostics/diagnostic.js";
import { closest, didYouMean, listOf } from "../../../support/diagnostics/suggest.js";
import { foldTag } from "../../../support/language-tags.js";
import type { Config } from "../../config/config.js";
import { isSourceName } from "../file-names.js";
import type { Document } from "../front-matter.js";

type Data = Readonly<Record<string, unknown>>;

/** The language markers in a file's path: a suffix as in `about.de.md`, or a folder as in `de/about.md`. */
export interface PathMarks {
  /** The path without its language markers: `about.md`. */
  readonly plainName: string;
  readonly bySuffix: string | undefined;
  readonly byFolder: string | undefined;
}

/** Matches the `.de` in `about.de.md`. */
export const SUFFIX = /(?<=[^/])\.([\w-]+)(?=\.\w+$)/;
const LANGUAGE_KEY = /^lang$/i;
const TRANSLATION_KEY = /^translation_?key$/i;

export function isLanguageKey(key: string): boolean {
  return LANGUAGE_KEY.test(key) || TRANSLATION_KEY.test(key);
}

function textUnder(data: Data, pattern: RegExp): string | undefined {
  for (const key in data) if (pattern.test(key) && !isEmpty(data[key])) return stringify(data[key]).trim();
  return undefined;
}

export function translationKeyIn(data: Data): string | undefined {
  return textUnder(data, TRANSLATION_KEY)?.normalize("NFC");
}

/** The language suffix in a data row's name, such as `@de`. Empty in the default language. */
export function rowMark(data: Data, defaultLanguage: string): string {
  const code = foldTag(textUnder(data, LANGUAGE_KEY) ?? defaultLanguage);
  return code === foldTag(defaultLanguage) ? "" : `@${code}`;
}

/**
 * Works out a file's language from its three possible markers: the `lang` key, the file name's suffix and a folder.
 */
export class LanguageMarks {
  readonly #codes: ReadonlyMap<string, string>;

  constructor(private readonly config: Config) {
    this.#codes = new Map(config.editions.map(({ language }) => [foldTag(language), language]));
  }

  /** A language code as the config writes it (`pt-BR` for `pt-br`), or undefined if the language is not declared. */
  declared(code: string): string | undefined {
    return this.#codes.get(foldTag(code));
  }

  /**
   * Reads the language markers in a path. Only the first language folder counts, so `en/it/` can be an English
   * section about IT.
   */
  ofPath(name: string): PathMarks {
    const bySuffix = isSourceName(name) ? this.declared(SUFFIX.exec(name)?.[1] ?? "") : undefined;
    const steps = (bySuffix ? name.replace(SUFFIX, "") : name).split("/");
    const at = steps.slice(0, -1).findIndex((step) => this.declared(step));
    const [folder] = at < 0 ? [] : steps.splice(at, 1);
    return { plainName: steps.join("/"), bySuffix, byFolder: folder && this.declared(folder) };
  }

  /** A document's language. Throws a `SiteError` if the language is not declared or the markers disagree. */
  languageOf({ source, data }: Document, { bySuffix, byFolder }: PathMarks): string {
    const refuse = (message: string, hint: string): never =>
      fail({ code: "language", ...source.placeOfKey("lang"), message, hint });
    const written = textUnder(data, LANGUAGE_KEY);
    const byKey =
      written &&
      (this.declared(written) ??
        refuse(`The language "${written}" is not declared.`, this.#hintFor(written)));
    const language = byKey ?? bySuffix ?? byFolder ?? this.config.language;
    if ((bySuffix ?? language) === language && (byFolder ?? language) === language) return language;
    const marks = Object.entries({ lang: byKey, suffix: bySuffix, folder: byFolder }).flatMap(
      ([mark, code]) => (code ? `its ${mark} says "${code}"` : []),
    );
    return refuse(`This file's language is unclear: ${listOf(marks)}.`, "Make them agree, or keep only one.");
  }

  #hintFor(written: string): string {
    const codes = [...this.#codes.values()];
    const primary = (code: string): string | undefined => foldTag(code).split("-")[0];
    const meant =
      codes.find((code) => primary(code) === primary(written)) ??
      (written.length > 3 ? closest(written, codes) : undefined);
    return `${didYouMean(meant) ?? `The languages are ${listOf(codes)}.`} A new one is declared under languages in the config.`;
  }
}

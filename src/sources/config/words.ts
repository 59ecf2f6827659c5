import { existsSync, readFileSync } from "node:fs";
import { DEFAULT_WORDS, type WordOptions, type Words } from "../../interface/words.js";
import { dictionary } from "../../support/collections.js";
import { isEnglish } from "../../support/language-tags.js";
import { packagePath } from "../../support/package.js";
import type { Config } from "./config.js";

/**
 * Loads the theme's built-in translation for a language. A file for the language and script, such as `zh-Hant`, is
 * tried first, so that `zh-TW` gets traditional characters.
 */
function shippedWords(tag: string): WordOptions {
  if (isEnglish(tag)) return {};
  const { language, script } = new Intl.Locale(tag).maximize();
  const file = [`${language}-${script}`, language]
    .map((name) => packagePath(`theme/words/${name}.json`))
    .find(existsSync);
  return file ? JSON.parse(readFileSync(file, "utf8")) : {};
}

/** Words, with the language that they are written in. */
export interface WordsIn {
  readonly language: string;
  readonly words: WordOptions;
}

/**
 * Merges the theme's words for one language. From highest priority to lowest: the site's `own` words for this language,
 * the built-in translation, the site's words in its default language, and the English defaults.
 */
export function resolveWords(
  language: string,
  own: WordOptions = {},
  inDefaultLanguage: WordsIn = { language, words: {} },
): Pick<Config, "words" | "plurals"> {
  const layers: WordsIn[] = [
    { language: "en", words: DEFAULT_WORDS },
    inDefaultLanguage,
    { language, words: shippedWords(language) },
    { language, words: own },
  ];
  const words = new Map<string, string>();
  const plurals = dictionary<Config["plurals"][string]>();
  for (const layer of layers) {
    for (const [key, word] of Object.entries(layer.words)) {
      if (word === undefined) continue;
      words.set(key, typeof word === "string" ? word : word.other);
      if (typeof word === "string") delete plurals[key];
      else plurals[key] = { language: layer.language, forms: word };
    }
  }
  return { words: Object.freeze(Object.fromEntries(words)) as Words, plurals };
}

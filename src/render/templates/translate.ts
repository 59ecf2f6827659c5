import type { PluralForms } from "../../interface/words.js";
import type { Config } from "../../sources/config/config.js";
import { remember } from "../../support/collections.js";
import { UsageError } from "../../support/diagnostics/diagnostic.js";
import { closest, didYouMean } from "../../support/diagnostics/suggest.js";
import type { ValueFormatter } from "./value-format.js";

type Values = Readonly<Record<string, unknown>>;

/**
 * The plural rules for a word that was given in `language`. A word with a form that the language lacks, such as `one` in
 * Japanese, is borrowed, from a plugin for example, and gets the rules of English.
 */
function rulesFor(language: string, forms: PluralForms): Intl.PluralRules {
  const rules = new Intl.PluralRules([language, "en"]);
  const isBorrowed = forms.one !== undefined && !rules.resolvedOptions().pluralCategories.includes("one");
  return isBorrowed ? new Intl.PluralRules("en") : rules;
}

/**
 * Creates `it.t`, which returns a word with its `{name}` placeholders filled in. `count` selects the plural form, and
 * `t("posts", 3)` is short for `t("posts", { count: 3 })`.
 */
export function translator(
  { words, plurals, language }: Config,
  formatter: ValueFormatter,
): (key: string, values?: Values | number) => string {
  const rulesByWord = new Map<string, Intl.PluralRules>();
  function pluralOf(key: string, count: number): string | undefined {
    const word = plurals[key];
    return word?.forms[remember(rulesByWord, key, () => rulesFor(word.language, word.forms)).select(count)];
  }
  return (key, given) => {
    if (!Object.hasOwn(words, key)) {
      const hint = didYouMean(closest(String(key), Object.keys(words))) ?? "Add it to words in the config.";
      throw new UsageError(`There is no word "${key}" in the language "${language}".`, hint);
    }
    const values = typeof given === "number" ? { count: given } : (given ?? {});
    const form = pluralOf(key, Number(values.count)) ?? (words[key] as string);
    return form.replace(/\{([\p{L}\d_]+)\}/gu, (placeholder, name: string) =>
      Object.hasOwn(values, name) ? formatter.format(values[name], undefined) : placeholder,
    );
  };
}

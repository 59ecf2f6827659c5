import type { Config } from "../../sources/config/config.js";
import { lazy } from "../../support/collections.js";
import { UsageError } from "../../support/diagnostics/diagnostic.js";
import { closest, didYouMean } from "../../support/diagnostics/suggest.js";
import type { ValueFormatter } from "./value-format.js";

type Values = Readonly<Record<string, unknown>>;

/**
 * Creates `it.t`, which returns a word with its `{name}` placeholders filled in. `count` selects the plural form, and
 * `t("posts", 3)` is short for `t("posts", { count: 3 })`.
 */
export function translator(
  { words, plurals, language }: Config,
  formatter: ValueFormatter,
): (key: string, values?: Values | number) => string {
  const rules = lazy(() => new Intl.PluralRules([language, "en"]));
  return (key, given) => {
    if (!Object.hasOwn(words, key)) {
      const hint = didYouMean(closest(String(key), Object.keys(words))) ?? "Add it to words in the config.";
      throw new UsageError(`There is no word "${key}" in the language "${language}".`, hint);
    }
    const values = typeof given === "number" ? { count: given } : (given ?? {});
    const form = plurals[key]?.[rules().select(Number(values.count))] ?? (words[key] as string);
    return form.replace(/\{([\p{L}\d_]+)\}/gu, (placeholder, name: string) =>
      Object.hasOwn(values, name) ? formatter.format(values[name], undefined) : placeholder,
    );
  };
}

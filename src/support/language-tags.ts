const RIGHT_TO_LEFT_SCRIPTS = ["Adlm", "Arab", "Hebr", "Mand", "Nkoo", "Rohg", "Samr", "Syrc", "Thaa"];

/** True for a well-formed language tag, such as `de` or `pt-BR`. */
export function isLanguage(tag: string): boolean {
  try {
    return /^[a-z]{2,3}(-|$)/i.test(tag) && Intl.getCanonicalLocales(tag).length === 1;
  } catch {
    return false;
  }
}

/** Normalises a language tag for comparison. Tags ignore case, and WordPress writes `de-AT` as `de_AT`. */
export function foldTag(tag: string): string {
  return tag.trim().toLowerCase().replaceAll("_", "-");
}

export function isEnglish(tag: string): boolean {
  return /^en(-|$)/i.test(tag);
}

export function directionOf(tag: string): "ltr" | "rtl" {
  if (isEnglish(tag)) return "ltr";
  return RIGHT_TO_LEFT_SCRIPTS.includes(new Intl.Locale(tag).maximize().script ?? "") ? "rtl" : "ltr";
}

/** A language's name in that language, such as "Deutsch" for `de`. Undefined for an unknown language. */
export function ownNameOf(tag: string): string | undefined {
  const name = new Intl.DisplayNames([tag, "en"], { type: "language", fallback: "none" }).of(tag);
  return name && name.charAt(0).toLocaleUpperCase(tag) + name.slice(1);
}

/** A language with its stated or likeliest country, as Open Graph writes it: `de_DE` for `de`, `zh_TW` for `zh-Hant`. */
export function localeOf(tag: string): string {
  const { language, region = "" } = new Intl.Locale(tag).maximize();
  // A region such as Latin America, `419`, is no country.
  const country = [region, new Intl.Locale(language).maximize().region ?? ""].find((code) =>
    /^[A-Z]{2}$/.test(code),
  );
  return country ? `${language}_${country}` : language;
}

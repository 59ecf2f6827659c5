const RIGHT_TO_LEFT_SCRIPTS = ["Adlm", "Arab", "Hebr", "Mand", "Nkoo", "Rohg", "Samr", "Syrc", "Thaa"];

export function isLanguage(tag: string): boolean {
  try {
    return /^[a-z]{2,3}(-|$)/i.test(tag) && Intl.getCanonicalLocales(tag).length === 1;
  } catch {
    return false;
  }
}

/** Codes ignore case, and WordPress writes them as `de_AT`. */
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

/** A language's name for itself. Undefined for a tag that names none. */
export function ownNameOf(tag: string): string | undefined {
  const name = new Intl.DisplayNames([tag, "en"], { type: "language", fallback: "none" }).of(tag);
  return name && name.charAt(0).toLocaleUpperCase(tag) + name.slice(1);
}

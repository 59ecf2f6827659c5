import { requireNow } from "../package.js";

const WESTERN = "Windows-1252";

/** The code pages that Windows uses for "ANSI" text, by writing system. If several fit a file, the first wins. */
const BY_SCRIPT: Readonly<Record<string, readonly string[]>> = {
  Arab: ["Windows-1256"],
  Cyrl: ["Windows-1251"],
  Grek: ["Windows-1253"],
  Hans: ["GBK", "GB18030"],
  Hant: ["Big5"],
  Hebr: ["Windows-1255"],
  // EUC-JP is tried first, because almost any bytes are valid Shift JIS, and few are valid EUC-JP.
  Jpan: ["EUC-JP", "Shift_JIS"],
  Kore: ["EUC-KR"],
  Thai: ["Windows-874"],
};
/** The languages in Latin script that do not use the Western code page. */
const LATIN: Readonly<Record<string, readonly string[]>> = {
  "Windows-1250": ["bs", "cs", "hr", "hu", "pl", "ro", "sk", "sl", "sq", "sr", "tk"],
  "Windows-1254": ["az", "tr", "uz"],
  "Windows-1257": ["et", "lt", "lv"],
  "Windows-1258": ["vi"],
};

/** The legacy encodings that a file in this language is likely to have: `["Windows-1251"]` for `ru`. */
export function codePagesOf(tag = "en"): readonly string[] {
  const { language, script = "" } = new Intl.Locale(tag).maximize();
  return BY_SCRIPT[script] ?? [Object.keys(LATIN).find((name) => LATIN[name]?.includes(language)) ?? WESTERN];
}

export function isSingleByte(codePage: string): boolean {
  return codePage.startsWith("Windows-");
}

/**
 * Decodes bytes in a legacy encoding. Invalid bytes become U+FFFD. It uses iconv-lite, because Node's own decoders lack
 * parts of Windows-1252 and of Korean.
 */
export function fromCodePage(bytes: Buffer, codePage: string): string {
  const iconv: typeof import("iconv-lite") = requireNow("iconv-lite");
  return iconv.decode(bytes, codePage);
}

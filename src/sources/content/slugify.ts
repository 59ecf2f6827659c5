import { digest } from "../../support/files/cache.js";
import { decodePath } from "../../support/urls.js";

/** The characters that WordPress transliterates, besides the accents that it simply drops. */
const SPELLINGS: Readonly<Record<string, string>> = {
  æ: "ae",
  ð: "d",
  đ: "d",
  ħ: "h",
  ı: "i",
  ĳ: "ij",
  ĸ: "k",
  ŀ: "l",
  ł: "l",
  ŉ: "n",
  ŋ: "n",
  ø: "o",
  œ: "oe",
  ß: "s",
  ſ: "s",
  ŧ: "t",
  þ: "th",
  ɑ: "a",
  ª: "a",
  º: "o",
  "€": "e",
  "£": "",
};

const MAX_ENCODED_LENGTH = 200;
const ALREADY_A_SLUG = /^(?=.{1,200}$)[a-z0-9_]+(-[a-z0-9_]+)*$/;
/** Allows a few ASCII signs, every visible non-ASCII character, and the wide space that WordPress leaves in Japanese slugs. */
const SAFE_IN_A_URL = /^(?!\.)(?:[\w.~+@\u3000-]|[^\p{ASCII}\p{C}\p{Z}])+(?<!\.)$/u;
/** Stress and tone marks that WordPress drops in any script, and invisible marks. */
const DROPPED_MARKS = /\u0300|\u0301|\u0304|\u030c|\u02ca|\p{Default_Ignorable_Code_Point}/gu;

function plainLowerCase(text: string): string {
  return text
    .normalize("NFD")
    .replace(/(\p{Script=Latin})\p{M}+/gu, "$1")
    .normalize("NFC")
    .replaceAll("Σ", "σ")
    .toLowerCase()
    .replace(/\P{ASCII}/gu, (character) => SPELLINGS[character] ?? character);
}

/** WordPress cuts at 200 percent-encoded bytes, before it removes punctuation. */
function cut(text: string): string {
  let kept = "";
  let length = 0;
  for (const character of text) {
    const bytes = Buffer.byteLength(character);
    length += bytes === 1 ? 1 : bytes * 3;
    if (length > MAX_ENCODED_LENGTH) break;
    kept += character;
  }
  return kept;
}

/** WordPress's `sanitize_title` for plain text. The result holds only letters, digits, `-` and `_`. */
export function slugify(text: string): string {
  if (ALREADY_A_SLUG.test(text)) return text;
  return cut(plainLowerCase(text).replaceAll("%", ""))
    .replace(DROPPED_MARKS, "")
    .replaceAll("×", "x")
    .replace(/[\s./\u2010\u2011–—]/g, "-")
    .replace(/(?<![\p{L}\p{M}])\p{M}+|[^\p{L}\p{M}\p{Nd}_-]/gu, "")
    .replace(/-+/g, "-")
    .replace(/^-|-$/g, "")
    .normalize("NFC");
}

/** Like `slugify`, but never empty: a name with no letters, such as an emoji, gets a short hash. */
export function slugOf(name: string): string {
  return slugify(name) || digest(name.normalize("NFC")).slice(0, 8);
}

/** A term's slug. `+` and `#` after a letter are spelled out, so that C, C++ and C# get different slugs. */
export function termSlugOf(name: string): string {
  const spellOut = (signs: string): string => `${signs.replaceAll("+", " plus").replaceAll("#", " sharp")} `;
  return slugOf(name.replace(/(?<=\p{L})[+#]+/gu, spellOut));
}

/** The value of a `slug:` key is kept as it is if it is safe in a URL, and otherwise slugified. */
export function writtenSlug(text: string): string {
  const decoded = decodePath(text);
  return SAFE_IN_A_URL.test(decoded) ? decoded : slugOf(decoded);
}

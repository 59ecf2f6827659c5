// The keys that give a post its own URL, and its former URLs.

import { toList } from "../../support/collections.js";
import { decodePath, fileExtensionOf, isExternal, pagePath } from "../../support/urls.js";
import { InvalidValue } from "../values/invalid.js";
import { quote, readText, stringify } from "../values/plain.js";
import type { KeyContext, KeyReader } from "./key.js";

/** Most posts have no aliases. They share one list, which saves memory and time on a large site. */
const NO_ALIASES: readonly string[] = [];

function readPath(value: unknown): string | InvalidValue {
  const text = readText(value);
  if (text instanceof InvalidValue) return text;
  const path = decodePath(text);
  if (isExternal(text) || /[?#\\\p{Cc}]|(^|\/)\.\.?(\/|$)/u.test(path)) {
    return new InvalidValue(
      "is not a path on this site",
      "Write one like /about/team/, with no host, ?, # or dots.",
    );
  }
  return pagePath(path);
}

function takeOwnPath(keys: KeyReader, key: "permalink" | "url"): string | undefined {
  const extension = fileExtensionOf(stringify(keys.peek(key)));
  const path = keys.read(key, readPath);
  if (path === undefined || extension === undefined) return path;
  const message = `This is a page, so it becomes the folder ${path} with an index.html, and no ${extension} file.`;
  const hint = `For a file, name a template under outputs in the config, or put it in static/. If a page is meant, write ${path} with its closing slash.`;
  keys.problems.warn({ code: "file-permalink", ...keys.place(key), message, hint });
  return path;
}

function takePermalinkKey(keys: KeyReader): string | undefined {
  if (!/\/:[a-z]/.test(stringify(keys.peek("permalink")))) return takeOwnPath(keys, "permalink");
  const message = `The permalink ${quote(keys.take("permalink"))} has Jekyll's placeholders, and is ignored.`;
  const hint = 'Write a fixed path here, or a structure such as "/%category%/%postname%/" in the config.';
  keys.problems.warn({ code: "jekyll-permalink", ...keys.place("permalink"), message, hint });
  return undefined;
}

export function takePermalink(keys: KeyReader, { fields }: KeyContext): string | undefined {
  // Hugo's `url` is a permalink if it is a path. Any other `url` is a custom field.
  const hasHugoUrl = !fields.url && /^\/(?!\/)/.test(stringify(keys.peek("url")));
  return takePermalinkKey(keys) ?? (hasHugoUrl ? takeOwnPath(keys, "url") : undefined);
}

/**
 * Whether an alias is only a name for wiki links, and no former path. Obsidian's aliases are all names, so there a path
 * must start with a slash. With plain wiki links, whatever can be a path still is one.
 */
function isOnlyName(alias: string, { markdown }: KeyContext): boolean {
  if (!markdown.wikilinks || /^(\/|https?:\/\/)/i.test(alias)) return false;
  return markdown.obsidian || readPath(alias) instanceof InvalidValue;
}

export function takeAliases(keys: KeyReader, context: KeyContext): readonly string[] {
  const readAlias = (value: unknown): string | InvalidValue | undefined => {
    const text = readText(value);
    return typeof text === "string" && isOnlyName(text, context) ? undefined : readPath(value);
  };
  const aliases = [...keys.readEach("aliases", readAlias), ...keys.readEach("redirect_from", readPath)];
  return aliases.length > 0 ? aliases.filter((alias) => alias !== undefined) : NO_ALIASES;
}

/** The aliases as they are written, which wiki links may use as names. Call this before `takeAliases`. */
export function peekOtherNames(keys: KeyReader): readonly string[] {
  return toList(keys.peek("aliases"))
    .map(readText)
    .filter((name) => typeof name === "string");
}

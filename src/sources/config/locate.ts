import type { KeyPath } from "../../schema/values/source.js";
import type { Place } from "../../support/diagnostics/diagnostic.js";
import { lineAt } from "../../support/diagnostics/excerpt.js";
import type { Config } from "./config.js";

/** Matches one JavaScript token: a comment, a string or word with any `:` after it, a bracket or a comma. */
export const SOURCE_TOKEN =
  /\/\/.*|\/\*[\s\S]*?\*\/|("(?:\\.|[^"\\\n])*"|'(?:\\.|[^'\\\n])*'|`(?:\\.|[^`\\])*`|[\p{L}\p{N}_$]+)(\s*:)?|[{}[\](),]/gu;

interface Scope {
  readonly bracket: string;
  /** The key or index being read in this object or array. */
  key: string | number | undefined;
}

/** Maps the path of each key and array item in the source's literals, joined by newlines, to its offset. */
function indexKeys(source: string): Map<string, number> {
  const offsets = new Map<string, number>();
  const scopes: Scope[] = [];
  for (const { 0: token, 1: word, 2: colon, index } of source.matchAll(SOURCE_TOKEN)) {
    if (token.startsWith("/")) continue;
    const scope = scopes.at(-1);
    if ("}])".includes(token)) {
      scopes.pop();
    } else if (token === ",") {
      if (scope) scope.key = typeof scope.key === "number" ? scope.key + 1 : undefined;
    } else {
      if (word && colon && scope?.bracket === "{") scope.key ??= word.replace(/^["'`]|["'`]$/g, "");
      const path = scopes.flatMap(({ key }) => key ?? []).join("\n");
      if (!offsets.has(path)) offsets.set(path, index);
      if ("{[(".includes(token)) scopes.push({ bracket: token, key: token === "[" ? 0 : undefined });
    }
  }
  return offsets;
}

/**
 * Returns a function that finds the line of a config key, for error messages. The config is code, so a key may be
 * computed. The line is then that of the nearest enclosing key that is written literally.
 */
export function keyLocator(file: string | undefined, source: string): Config["locate"] {
  let offsets: Map<string, number> | undefined;
  return (...keys: KeyPath): Place => {
    if (!file) return {};
    offsets ??= indexKeys(source);
    for (let end = keys.length; end > 0; end--) {
      // Also try the path without its first keys, since a section may be a separate constant: `const postTypes = {…}`.
      for (let start = 0; start < Math.max(1, end - 1); start++) {
        const offset = offsets.get(keys.slice(start, end).join("\n"));
        if (offset !== undefined) return { file, line: lineAt(source, offset) };
      }
    }
    return { file, line: lineAt(source, source.search(/export default|module\.exports/)) };
  };
}

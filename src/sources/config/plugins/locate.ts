import type { KeyPath } from "../../../schema/values/source.js";
import { escapeRegExp, lazy } from "../../../support/collections.js";
import type { Place } from "../../../support/diagnostics/diagnostic.js";
import { lineAt } from "../../../support/diagnostics/excerpt.js";
import { SOURCE_TOKEN } from "../locate.js";
import type { ConfigProgram } from "../program/program.js";

/**
 * Finds the offset of `key`, searching from `from`, at exactly `wantedDepth` brackets deeper. The search stops at the
 * end of the enclosing object.
 */
function offsetOfKey(text: string, from: number, key: string, wantedDepth: number): number | undefined {
  let depth = 0;
  for (const { 0: token, 1: word, index } of text.slice(from).matchAll(SOURCE_TOKEN)) {
    if ("{[(".includes(token)) depth++;
    else if ("}])".includes(token) && --depth < wantedDepth) return undefined;
    else if (depth === wantedDepth && word?.replace(/["'`]/g, "") === key) return from + index;
  }
  return undefined;
}

/**
 * Returns a function that finds the line of a plugin's key, in the file that has `name: "<the plugin's name>"`. A
 * plugin is code, so a key may be computed. The line is then that of the nearest key that is written literally.
 */
export function pluginLocator(
  name: string,
  program: ConfigProgram,
  inConfig: () => Place,
): (...keys: KeyPath) => Place {
  const namePattern = new RegExp(`\\bname["']?\\s*[:=]\\s*["'\`]${escapeRegExp(name)}["'\`]`);
  const sourceFile = lazy(() => program.texts().find(({ text }) => namePattern.test(text)));
  return (...keys) => {
    const { file, text } = sourceFile() ?? {};
    if (text === undefined) return inConfig();
    let offset = text.search(namePattern);
    for (const [depth, key] of keys.filter((each) => typeof each === "string").entries())
      offset = offsetOfKey(text, offset, key, depth === 0 ? 0 : 1) ?? offset;
    return { file, line: lineAt(text, offset) };
  };
}

import type { KeyPath } from "../../../schema/values/source.js";
import { escapeRegExp, lazy } from "../../../support/collections.js";
import type { Place } from "../../../support/diagnostics/diagnostic.js";
import { lineAt } from "../../../support/diagnostics/excerpt.js";
import { SOURCE_TOKEN } from "../locate.js";
import type { ConfigProgram } from "../program/program.js";

/** Where a key stands after `from`, inside so many further brackets, and before the object around `from` ends. */
function offsetOfKey(text: string, from: number, key: string, wantedDepth: number): number | undefined {
  let depth = 0;
  for (const { 0: token, 1: word, index } of text.slice(from).matchAll(SOURCE_TOKEN)) {
    if ("{[(".includes(token)) depth++;
    else if ("}])".includes(token) && --depth < wantedDepth) return undefined;
    else if (depth === wantedDepth && word?.replace(/["'`]/g, "") === key) return from + index;
  }
  return undefined;
}

/** Finds a plugin's keys in the file that spells out its name. A plugin is a program, so this is the nearest that is written. */
export function pluginLocator(
  name: string,
  program: ConfigProgram,
  inConfig: () => Place,
): (...keys: KeyPath) => Place {
  const naming = new RegExp(`\\bname["']?\\s*[:=]\\s*["'\`]${escapeRegExp(name)}["'\`]`);
  const home = lazy(() => program.texts().find(({ text }) => naming.test(text)));
  return (...keys) => {
    const { file, text } = home() ?? {};
    if (text === undefined) return inConfig();
    let offset = text.search(naming);
    for (const [depth, key] of keys.filter((each) => typeof each === "string").entries())
      offset = offsetOfKey(text, offset, key, depth === 0 ? 0 : 1) ?? offset;
    return { file, line: lineAt(text, offset) };
  };
}

import { escapeRegExp, lazy } from "../../collections.js";
import type { Place } from "../../diagnostics/diagnostic.js";
import { lineAt } from "../../diagnostics/excerpt.js";
import type { KeyPath } from "../config.js";
import type { ConfigProgram } from "../program/program.js";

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
    for (const key of keys.filter((each) => typeof each === "string")) {
      const found = text.slice(offset).search(new RegExp(`(?<![\\w$.-])${escapeRegExp(key)}["']?\\s*[:(,}]`));
      offset += Math.max(0, found);
    }
    return { file, line: lineAt(text, offset) };
  };
}

import type { Node } from "yaml";
import type { KeyPath } from "../../schema/values/source.js";
import { escapeRegExp, lazy, remember } from "../../support/collections.js";
import { requireNow } from "../../support/package.js";

/** Returns the offset of a nested key or list item. If it is missing, the offset of the nearest key above it. */
export type Locate = (path: KeyPath) => number;

/** Works for JSON too. It uses the `yaml` package, which unlike js-yaml keeps positions and recovers from errors. */
export function yamlLocator(text: string): Locate {
  const yaml = lazy((): typeof import("yaml") => requireNow("yaml"));
  const root = lazy(() => yaml().parseDocument(text, { schema: "failsafe", uniqueKeys: false }).contents);
  return (path) => {
    const { isMap, isSeq } = yaml();
    let node: unknown = root();
    let offset = 0;
    for (const step of path) {
      const isWanted = ({ key }: { key: unknown }): boolean =>
        String(key).toLowerCase() === String(step).toLowerCase();
      const pair = isMap(node) ? node.items.findLast(isWanted) : undefined;
      const item = isSeq(node) && typeof step === "number" ? node.items[step] : undefined;
      const start = ((pair?.key ?? item) as Node | undefined)?.range?.[0];
      if (start === undefined) break;
      offset = start;
      node = pair?.value ?? item;
    }
    return offset;
  };
}

/** The TOML parser keeps no positions, so this searches the text for each step: a key, a table header or a brace. */
export function tomlLocator(text: string): Locate {
  const found = new Map<string, number[]>();
  const offsetsOf = (pattern: string): number[] =>
    remember(found, pattern, () => [...text.matchAll(new RegExp(pattern, "gim"))].map(({ index }) => index));
  return (path) => {
    let offset = 0;
    let name = "";
    for (const step of path) {
      if (typeof step === "string") name = `["']?${escapeRegExp(step)}["']?`;
      const rest = (pattern: string): number[] => offsetsOf(pattern).filter((each) => each >= offset);
      if (typeof step === "string") offset = rest(`(?<=^|[\\s{,[.])${name}[ \\t]*[=\\].]`)[0] ?? offset;
      else offset = rest(`(?<=^[ \\t]*\\[\\[(?:.*\\.)?)${name}\\]\\]`)[step] ?? rest("\\{")[step] ?? offset;
    }
    return offset;
  };
}

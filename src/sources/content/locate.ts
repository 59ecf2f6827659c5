import type { Node } from "yaml";
import type { KeyPath } from "../../schema/values/source.js";
import { escapeRegExp, lazy, remember } from "../../support/collections.js";
import { requireNow } from "../../support/package.js";

/** Gives the offset of a nested key or list item, or of as much of its path as is found. */
export type Locate = (path: KeyPath) => number;

/** For JSON too. This parser keeps positions, and goes on past mistakes. */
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

/** TOML's parser keeps no positions, so this goes by the next key, table header or brace of that name. */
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

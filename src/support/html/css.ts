import type { Node } from "postcss-value-parser";
import { requireNow } from "../package.js";
import { Edits } from "./edits.js";

const MAY_HOLD_URLS = /url\(|image-set\(|@import/i;
const ESCAPE = /\\(?:([\da-f]{1,6})\s?|(.))/gis;

function unescapeCss(text: string): string {
  return text.replace(ESCAPE, (_, hex?: string, character?: string) =>
    hex ? String.fromCodePoint(Math.min(Number.parseInt(hex, 16), 0x10ffff)) : (character ?? ""),
  );
}

/** Escapes a URL for use in CSS. `<` is escaped too, so that a URL cannot close the `<style>` around it. */
function escapeCss(url: string): string {
  return url.replace(/[\s"'()\\<]/g, (character) => `\\${character.charCodeAt(0).toString(16)} `);
}

/** Finds the parsed CSS tokens that are URLs: those in `url()`, in `image-set()` and after `@import`. */
function urlNodes(nodes: readonly Node[], functionName = ""): Node[] {
  const tokens = nodes.filter(({ type }) => type !== "space" && type !== "comment");
  return tokens.flatMap((node, index) => {
    // The parser expects a single CSS value, so a `;` or `{` before a function can end up in the function's name.
    if (node.type === "function") return urlNodes(node.nodes, /[\w-]*$/.exec(node.value.toLowerCase())?.[0]);
    const isImported = /@import$/i.test(tokens[index - 1]?.value ?? "");
    const isUrlString = node.type === "string" && (isImported || functionName.endsWith("image-set"));
    return functionName === "url" || isUrlString ? node : [];
  });
}

/** Passes each URL in a stylesheet or a `style` attribute through `rewrite`, which drops it by returning undefined. */
export function rewriteCssUrls(css: string, rewrite: (url: string) => string | undefined): string {
  if (!MAY_HOLD_URLS.test(css)) return css;
  const parse: typeof import("postcss-value-parser") = requireNow("postcss-value-parser");
  const edits = new Edits();
  // The parser recognises `url(` only in lower case.
  for (const node of urlNodes(parse(css.replace(/url\(/gi, "url(")).nodes)) {
    const written = unescapeCss(node.value);
    const url = written.startsWith("#") ? written : rewrite(written);
    const quote = node.type === "string" ? node.quote : "";
    if (url !== written)
      edits.replace(
        { start: node.sourceIndex, end: node.sourceEndIndex },
        quote + escapeCss(url ?? "") + quote,
      );
  }
  return edits.applyTo(css);
}

/** Parses a `style` attribute into lower-case properties and values. Comments and quoted strings are dropped. */
export function declarationsOf(style: string): Map<string, string> {
  const declarations = style.replace(/\/\*.*?\*\/|"[^"]*"|'[^']*'/gs, "").split(";");
  const pairs = declarations.map((declaration) =>
    declaration.toLowerCase().replace("!important", "").split(":"),
  );
  return new Map(pairs.map(([name = "", value = ""]) => [name.trim(), value.trim()]));
}

import { statSync } from "node:fs";
import path from "node:path";
import { type Loader, transform } from "esbuild";
import { decodePath, splitSuffix } from "../../support/urls.js";

/** White space and comments. */
const GAP = String.raw`(?:\s|/\*(?:[^*]|\*(?!/))*\*/|//.*\n)*`;
const LITERAL = String.raw`(["'\x60])([^"'\x60\n\\]+)\1`;
const REFERENCE = new RegExp(
  String.raw`\bnew\s+URL${GAP}\(${GAP}${LITERAL}${GAP},${GAP}import\.meta\.url(?=${GAP},?${GAP}\))`,
  "g",
);
/** An absolute URL, a path from the host's root, a template literal with a value in it, or no path at all. */
const NOT_A_FILE = /^([a-z][a-z\d+.-]*:|[/?#])|\$\{/i;

/** A `new URL("./worker.ts", import.meta.url)` in a script. */
export interface UrlReference {
  readonly url: string;
  /** The offset of `new`. */
  readonly start: number;
  /** The offset after `import.meta.url`. */
  readonly end: number;
}

/**
 * Finds the URLs that a script builds from its own. A pattern finds candidates. esbuild has no syntax tree to offer, but
 * its `define` replaces only real code, which rules out the candidates in comments and strings.
 */
export async function urlReferencesIn(code: string, loader: Loader): Promise<UrlReference[]> {
  const candidates = [...code.matchAll(REFERENCE)]
    .map(({ 0: whole, 2: url = "", index }) => ({ url, start: index, end: index + whole.length }))
    .filter(({ url }) => !NOT_A_FILE.test(url));
  if (candidates.length === 0) return [];
  const numbered = candidates.reduceRight(
    (text, { end }) => text.slice(0, end) + end + text.slice(end),
    code,
  );
  const markOf = (end: number): string => `typecaseReference${end}_`;
  const define = Object.fromEntries(candidates.map(({ end }) => [`import.meta.url${end}`, markOf(end)]));
  // The bundler reports a syntax error, with its file.
  const parsed = await transform(numbered, { loader, define }).catch(() => undefined);
  return candidates.filter(({ end }) => parsed?.code.includes(markOf(end)));
}

/** The file that a relative URL in a script names. As in an import, `worker.js` may stand for `worker.ts`. */
export function fileAt(url: string, script: string): string | undefined {
  const named = path.resolve(path.dirname(script), decodePath(splitSuffix(url)[0]));
  return [named, named.replace(/\.([cm]?)js$/, ".$1ts")].find((file) => {
    try {
      return statSync(file).isFile();
    } catch {
      return false;
    }
  });
}

/** Makes a reference name a URL on the page's host, which also works in a script that is no module. Keeps line numbers. */
export function withUrl(code: string, { start, end }: UrlReference, url: string): string {
  const lineBreaks = code.slice(start, end).replace(/[^\n]/g, "");
  const call = `new URL(${lineBreaks}${JSON.stringify(url)}, globalThis.location.href`;
  return code.slice(0, start) + call + code.slice(end);
}

// In this project, a "path" is decoded and starts at the site's root: `/café/`. A "URL" is percent-encoded and includes
// the base path: `/blog/caf%C3%A9/`.

const NEEDS_NO_ENCODING = /^[\w\-./~]*$/;
const LONE_SURROGATE = /\p{Surrogate}/gu;

export function encodePath(path: string): string {
  if (NEEDS_NO_ENCODING.test(path)) return path;
  return encodeURIComponent(path.replace(LONE_SURROGATE, "\uFFFD"))
    .replaceAll("%2F", "/")
    .replace(/['()*!]/g, (mark) => `%${mark.charCodeAt(0).toString(16).toUpperCase()}`);
}

/** Percent-decodes a URL's path and normalises it to NFC. A path with a malformed escape is left undecoded. */
export function decodePath(url: string): string {
  if (NEEDS_NO_ENCODING.test(url)) return url;
  try {
    return decodeURIComponent(url).normalize("NFC");
  } catch {
    return url.normalize("NFC");
  }
}

export function isHtmlFile(path: string): boolean {
  return path.endsWith(".html") || path.endsWith(".htm");
}

export function isPagePath(path: string): boolean {
  return path.endsWith("/") || isHtmlFile(path);
}

/** Normalises a page's path: `a` and `/a/index.html` become `/a/`, and `a.html` becomes `/a.html`. */
export function pagePath(path: string): string {
  const tidy = `/${path}`.replace(/\/{2,}/g, "/").replace(/\/index\.html$/, "/");
  return isPagePath(tidy) ? tidy : `${tidy}/`;
}

/** The folder that holds a page's feeds, files and sub-pages: `/a/` for both `/a/` and `/a.html`. */
export function folderOf(path: string): string {
  return path.endsWith("/") ? path : path.replace(/(\.html?)?$/, "/");
}

/** Splits `a/b?c#d` into `a/b` and `?c#d`. */
export function splitSuffix(href: string): [path: string, suffix: string] {
  const cut = href.search(/[?#]/);
  return cut < 0 ? [href, ""] : [href.slice(0, cut), href.slice(cut)];
}

/** True for a link with a scheme or a host of its own. */
export function isExternal(href: string): boolean {
  return /^([a-z][a-z0-9+.-]*:|\/\/)/i.test(href);
}

/** True for a URL that runs code, such as `javascript:…`. Like a browser, it ignores spaces and control characters. */
export function isScriptUrl(href: string): boolean {
  if (!href.includes(":")) return false;
  return /^(javascript:|vbscript:|data:(?!image\/))/i.test(href.replace(/[\p{Cc}\s]/gu, ""));
}

/** True for a valid `url` setting: an http(s) address with no query, fragment or user name. */
export function isSiteUrl(text: string): boolean {
  return /^https?:\/\/[^?#@\s]+$/i.test(text) && URL.canParse(text);
}

/**
 * Gives the extension of a path that looks like a file, such as `.ics` for `/events.ics`. As a page's path it would
 * become a folder, so callers warn about it.
 */
export function fileExtensionOf(written: string): string | undefined {
  return /\.(atom|css|csv|geojson|gpx|ics|json|kml|opml|pdf|rss|svg|tsv|txt|vcf|webmanifest|xml|ya?ml)$/i.exec(
    written.trim(),
  )?.[0];
}

export const NOT_FOUND_PATH = "/404.html";

/** Prefixes a path with a language's root: `under("/de/", "/a/")` is `/de/a/`. */
export function under(root: string, path: string): string {
  return root + path.slice(1);
}

/** The reverse of `under`. A path outside the root stays as it is. */
export function withoutRoot(root: string, path: string): string {
  return path.startsWith(root) ? path.slice(root.length - 1) : path;
}

// A "path" is decoded and starts at the site's root: `/café/`. A "URL" is encoded and has the base path.

const NEEDS_NO_ENCODING = /^[\w\-./~]*$/;
const LONE_SURROGATE = /\p{Surrogate}/gu;

export function encodePath(path: string): string {
  if (NEEDS_NO_ENCODING.test(path)) return path;
  return encodeURIComponent(path.replace(LONE_SURROGATE, "\uFFFD"))
    .replaceAll("%2F", "/")
    .replace(/['()*!]/g, (mark) => `%${mark.charCodeAt(0).toString(16).toUpperCase()}`);
}

/** Malformed escapes stay as they were written. */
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

/** Gives a page's path its leading slash, and its closing one unless it names an HTML file. */
export function pagePath(path: string): string {
  const tidy = `/${path}`.replace(/\/{2,}/g, "/").replace(/\/index\.html$/, "/");
  return isPagePath(tidy) ? tidy : `${tidy}/`;
}

/** The folder for what lies under a page: `/a/` for both `/a/` and `/a.html`. */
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

/** True for a URL that runs code when it is followed. Browsers skip blanks and controls in a scheme. */
export function isScriptUrl(href: string): boolean {
  if (!href.includes(":")) return false;
  return /^(javascript:|vbscript:|data:(?!image\/))/i.test(href.replace(/[\p{Cc}\s]/gu, ""));
}

export function isSiteUrl(text: string): boolean {
  return /^https?:\/\/[^?#@\s]+$/i.test(text) && URL.canParse(text);
}

/** The extension of a path that reads as a file's, but would be a page's folder. */
export function fileExtensionOf(written: string): string | undefined {
  return /\.(atom|css|csv|geojson|gpx|ics|json|kml|opml|pdf|rss|svg|tsv|txt|vcf|webmanifest|xml|ya?ml)$/i.exec(
    written.trim(),
  )?.[0];
}

export const NOT_FOUND_PATH = "/404.html";

/** A path after a language's root: `/de/` and `/a/` give `/de/a/`. */
export function under(root: string, path: string): string {
  return root + path.slice(1);
}

/** The reverse of `under`. A path outside the root stays as it is. */
export function withoutRoot(root: string, path: string): string {
  return path.startsWith(root) ? path.slice(root.length - 1) : path;
}

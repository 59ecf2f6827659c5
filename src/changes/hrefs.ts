import { posix } from "node:path";
import { parse, postprocess, preprocess } from "micromark";
import { Markup } from "../schema/values/source.js";
import { CONTENT_FOLDER, parseFileName } from "../sources/content/file-names.js";
import { maskCode } from "../sources/content/prose.js";
import { SourceFile } from "../sources/content/source-file.js";
import { WIKILINK } from "../sources/content/wikilinks.js";
import { parentFolder } from "../support/files/paths.js";
import { Edits } from "../support/html/edits.js";
import { decodePath, isExternal, splitSuffix } from "../support/urls.js";

/** Callbacks that take a link as the author wrote it, and return its replacement. */
export interface LinkRewriter {
  href(written: string): string;
  /** Receives the whole wiki link, brackets included: `[[name|text]]`. */
  wikiLink(written: string): string;
}

/** Matches the value of an HTML or shortcode attribute that holds URLs. */
const ATTRIBUTE = /(?<=\s(href|src|srcset|poster|url|images|mp3|mp4|webm)=(["']))(?:(?!\2).)+(?=\2)/g;
/** For each attribute that holds several URLs, a pattern that matches one of them. */
const LISTS: Readonly<Record<string, RegExp>> = { images: /[^,\s][^,]*/g, srcset: /(?<=^\s*|,\s*)[^,\s]+/g };
const NO_SOURCE = new SourceFile("", "", 0);

/** Passes each link in a Markdown text through `rewriter`. Code spans and code blocks are left alone. */
export function rewriteLinks(text: string, rewriter: LinkRewriter): string {
  // Fast path: every kind of link has a bracket or an equals sign, and most short fields have neither.
  if (!/[\]=]/.test(text)) return text;
  const edits = new Edits();
  const replace = (start: number, written: string, wanted: string): void => {
    if (wanted !== written) edits.replace({ start, end: start + written.length }, wanted);
  };
  for (const [phase, { type, start, end }] of postprocess(
    parse()
      .document()
      .write(preprocess()(text, undefined, true)),
  )) {
    if (phase !== "enter" || !type.endsWith("DestinationString")) continue;
    const written = text.slice(start.offset, end.offset);
    replace(start.offset, written, rewriter.href(written));
  }
  const prose = maskCode(new Markup(NO_SOURCE, text));
  for (const { 0: written, 1: name = "", index } of prose.matchAll(ATTRIBUTE))
    replace(index, written, written.replace(LISTS[name] ?? /.+/, rewriter.href));
  for (const { 0: masked, index } of prose.matchAll(new RegExp(WIKILINK, "g"))) {
    const written = text.slice(index, index + masked.length);
    replace(index, written, rewriter.wikiLink(written));
  }
  return edits.applyTo(text);
}

/** The folder for a file's attachments and child pages: `a/b` for both `a/b.de.md` and `a/b/index.md`. */
export function ownFolderOf(name: string, plainName = name): string {
  const stem = posix.basename(plainName).replace(/\.\w+$/, "");
  return parseFileName(plainName).isIndex ? parentFolder(name) : posix.join(parentFolder(name), stem);
}

/** The files that a link in the file `from` may point to, relative to `content/` and most likely first. */
export function linkCandidates(href: string, from: string, plainName?: string): string[] {
  const path = decodePath(splitSuffix(href)[0]);
  if (path === "" || isExternal(href)) return [];
  if (path.startsWith("/")) return [path.slice(1), path.slice(1).replace(`${CONTENT_FOLDER}/`, "")];
  return [parentFolder(from), ownFolderOf(from, plainName), ""].map((folder) => posix.join(folder, path));
}

/** The relative link from one file to another: from `posts/a.md` to `media/b.png` is `../media/b.png`. */
export function pathBetween(from: string, to: string): string {
  return posix.relative(`/${parentFolder(from)}`, `/${to}`);
}

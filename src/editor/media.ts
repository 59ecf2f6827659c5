import { statSync } from "node:fs";
import { posix } from "node:path";
import { linkCandidates, ownFolderOf, pathBetween } from "../changes/hrefs.js";
import { UNCHANGED, withMentions } from "../changes/mentions.js";
import { partsOf } from "../changes/splice/splice.js";
import { toWikiMark } from "../render/markdown/extensions/wikilinks.js";
import type { Entry } from "../sources/content/entry.js";
import { fileOf, isSourceName, nameOf } from "../sources/content/file-names.js";
import { slugOf } from "../sources/content/slugify.js";
import { append, escapeRegExp, unique } from "../support/collections.js";
import { mediaTypeOf } from "../support/files/media-type.js";
import { decodePath, encodePath, splitSuffix } from "../support/urls.js";
import { type EditorContext, paginate, refuse, searchMatcher, toContentName } from "./context.js";
import type { CallInput, CallResult } from "./protocol.js";

const PAGE_SIZE = 36;
/** Where a file goes that is added to no post. */
const LIBRARY_FOLDER = "media";
/** A browser or a host would run these as part of the site. */
const ACTIVE = /\.([xsp]?html?|xht|xslt?|[cm]?js|php\d?|phar|cgi|aspx?|jsp)$/i;

const isImage = (name: string): boolean => mediaTypeOf(name).startsWith("image/");

/** The attachment that an address in a file stands for. */
function attachmentAt({ index }: EditorContext, href: string, from: string): string | undefined {
  const { attachments } = index.plan;
  const entry = index.files().get(from)?.entry;
  const places = [{ name: from, translation: entry?.translation }, entry?.translation?.original ?? []].flat();
  const named = places
    .flatMap(({ name, translation }) => linkCandidates(href, name, translation?.plainName))
    .find((name) => attachments.byName.has(name));
  const source = attachments.byPath().get(decodePath(splitSuffix(href)[0]))?.source;
  return named ?? (source && nameOf(source));
}

/** The posts and terms that show or link to each of some files, or hold it in their folder. */
function usesOf(names: readonly string[], context: EditorContext): Map<string, Entry[]> {
  const { index, site } = context;
  const uses = new Map<string, Entry[]>();
  const spellings = names
    .map((name) => posix.basename(name))
    .flatMap((name) => [name, encodePath(name), name.replaceAll(" ", "%20")]);
  const clue = new RegExp(unique(spellings).map(escapeRegExp).join("|"));
  for (const entry of names.length > 0 ? index.entries.filter(({ source }) => clue.test(source.text)) : []) {
    const note = (name: string | undefined): void => append(uses, name ?? "", entry);
    withMentions(partsOf(entry.source.file, entry.source.text), entry, site.config, {
      ...UNCHANGED,
      href(written) {
        note(attachmentAt(context, written, entry.name));
        return written;
      },
      wikiLink(written) {
        note(names.find((name) => `/${name}`.endsWith(`/${toWikiMark(written).target}`)));
        return written;
      },
    });
  }
  for (const [{ entry }, files] of index.plan.attachments.held)
    for (const { source } of files) if (entry) append(uses, nameOf(source), entry);
  return uses;
}

/** Those in the folder of the file that asks come first. */
export function listMedia(
  context: EditorContext,
  { search, page, from, onlyImages }: CallInput<"media">,
): CallResult<"media"> {
  const matches = searchMatcher(search);
  const asking = from && context.index.files().get(nameOf(from))?.entry;
  const isOwn = (name: string): number =>
    Number(
      Boolean(asking) &&
        name.startsWith(`${asking && ownFolderOf(asking.name, asking.translation?.plainName)}/`),
    );
  const found = context.index.plan.files
    .filter(({ name, isAttachment }) => isAttachment && matches(name) && (!onlyImages || isImage(name)))
    .sort((a, b) => isOwn(b.name) - isOwn(a.name));
  return paginate(found, page, PAGE_SIZE, (files) => {
    const uses = usesOf(
      files.map(({ name }) => name),
      context,
    );
    return files.map(({ name, absolute }) => ({
      file: fileOf(name),
      isImage: isImage(name),
      size: statSync(absolute, { throwIfNoEntry: false })?.size ?? 0,
      href: from ? pathBetween(nameOf(from), name) : `/${fileOf(name)}`,
      uses: unique(uses.get(name) ?? []).map((entry) => ({ file: entry.source.file, title: entry.title })),
    }));
  });
}

/** The file on disk for an address as a post has it. */
export function fileAt(context: EditorContext, href: string, from: string | undefined): string | undefined {
  const { attachments, routes } = context.index.plan;
  const route =
    attachments.byName.get(attachmentAt(context, href, nameOf(from ?? "")) ?? "") ??
    routes.get(decodePath(href).replace(/^\/?/, "/"));
  return route && "absolute" in route ? route.absolute : undefined;
}

/** Saves a file in a post's own folder, and overwrites none. Gives the way to it from that post. */
export function upload(
  context: EditorContext,
  given: string,
  bytes: Buffer,
  from: string | undefined,
): { href: string } {
  const { folder, index } = context;
  const { name: stem, ext } = posix.parse(given.replaceAll("\\", "/"));
  if (!/^\.\w{1,12}$/.test(ext) || isSourceName(given) || ACTIVE.test(given))
    refuse(
      `"${given}" cannot be uploaded.`,
      "Choose an image, a recording or a document. Pages and scripts are not taken.",
    );
  const owner = from
    ? (index.files().get(toContentName(from))?.entry ?? refuse(`There is no post or term ${from}.`))
    : undefined;
  const place = owner ? ownFolderOf(owner.name, owner.translation?.plainName) : LIBRARY_FOLDER;
  const name = folder.freeName(
    (suffix) => posix.join(place, slugOf(stem) + suffix + ext.toLowerCase()),
    (candidate) => folder.readBytes(candidate)?.equals(bytes) === false,
  );
  if (!folder.has(name)) context.onWritten([folder.addBinary(name, bytes)]);
  return { href: owner ? pathBetween(owner.name, name) : `/${fileOf(name)}` };
}

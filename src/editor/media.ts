import { statSync } from "node:fs";
import { posix } from "node:path";
import { linkCandidates, ownFolderOf, pathBetween } from "../changes/hrefs.js";
import { UNCHANGED, withMentions } from "../changes/mentions.js";
import type { Entry } from "../sources/content/entry.js";
import { fileOf, isSourceName, nameOf } from "../sources/content/file-names.js";
import { slugOf } from "../sources/content/slugify.js";
import { toWikiMark } from "../sources/content/wikilinks.js";
import { append, escapeRegExp, unique } from "../support/collections.js";
import { mediaTypeOf } from "../support/files/media-type.js";
import { decodePath, encodePath, splitSuffix } from "../support/urls.js";
import { type EditorContext, refuse, toContentName } from "./context.js";
import { parseEntryText } from "./facts.js";
import { type CallInput, type CallResult, UNSAVED_POST } from "./protocol.js";
import { paginate, searchMatcher } from "./search.js";
import { waitingFolderFor } from "./waiting-uploads.js";

const PAGE_SIZE = 36;
/** The folder in `content/` for uploads that belong to no post. */
const LIBRARY_FOLDER = "media";
/** File types that a browser or a host would run as part of the site, and that cannot be uploaded. */
const EXECUTABLE_EXTENSIONS = /\.([xsp]?html?|xht|xslt?|[cm]?js|php\d?|phar|cgi|aspx?|jsp)$/i;

/** A `[gallery]` that names no images, and so shows those in the post's own folder. */
const OWN_GALLERY = /\[gallery(?![^\]]*\bimages=)(\s[^\]]*)?\]/;

const isImage = (name: string): boolean => mediaTypeOf(name).startsWith("image/");

/** The name of the attachment that a link in the file `from` points to. */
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

/** For each attachment, the files and rows that embed it, link to it, or show it in a gallery of their own folder. */
function usesOf(names: readonly string[], context: EditorContext): Map<string, Entry[]> {
  const { index, site } = context;
  const uses = new Map<string, Entry[]>();
  const endingIn = (path: string): string | undefined =>
    names.find((name) => `/${name}`.endsWith(`/${path}`));
  const encodings = names
    .map((name) => posix.basename(name))
    .flatMap((name) => [name, encodePath(name), name.replaceAll(" ", "%20")]);
  const namePattern = new RegExp(unique(encodings).map(escapeRegExp).join("|"));
  for (const { entry } of names.length > 0 ? index.plan.files : []) {
    if (!entry || !namePattern.test(entry.source.text)) continue;
    const { data, body } = parseEntryText(entry);
    const recordUse = (name: string | undefined): void => append(uses, name ?? "", entry);
    withMentions({ data: data ?? {}, body }, entry, site.config, {
      ...UNCHANGED,
      href(written) {
        const byEnd = site.config.markdown.wikilinks
          ? endingIn(decodePath(splitSuffix(written)[0]))
          : undefined;
        recordUse(attachmentAt(context, written, entry.name) ?? byEnd);
        return written;
      },
      wikiLink(written) {
        recordUse(endingIn(toWikiMark(written).target));
        return written;
      },
    });
  }
  for (const [{ entry }, files] of index.plan.attachments.held) {
    if (!entry || !OWN_GALLERY.test(entry.body.text)) continue;
    for (const { source } of files) if (isImage(source)) append(uses, nameOf(source), entry);
  }
  return uses;
}

/** One page of the media library. Attachments in the own folder of the file `from` come first. */
export function listMedia(
  context: EditorContext,
  { search, page, from, onlyImages }: CallInput<"media">,
): CallResult<"media"> {
  const matches = searchMatcher(search);
  const owner = from ? context.index.files().get(nameOf(from))?.entry : undefined;
  const ownPrefix = owner && `${ownFolderOf(owner.name, owner.translation?.plainName)}/`;
  const isOwn = (name: string): boolean => ownPrefix !== undefined && name.startsWith(ownPrefix);
  const found = context.index.plan.files
    .filter(({ name, isAttachment }) => isAttachment && matches(name) && (!onlyImages || isImage(name)))
    .sort((a, b) => Number(isOwn(b.name)) - Number(isOwn(a.name)));
  return paginate(found, page, PAGE_SIZE, (files) => {
    const uses = usesOf(
      files.map(({ name }) => name),
      context,
    );
    const { routes, attachments } = context.index.plan;
    const ownerOf = (name: string): string | undefined =>
      routes.get(attachments.byName.get(name)?.path ?? "") && attachments.owners.get(fileOf(name))?.title;
    return files.map(({ name, absolute }) => ({
      file: fileOf(name),
      isImage: isImage(name),
      size: statSync(absolute, { throwIfNoEntry: false })?.size ?? 0,
      href: from ? pathBetween(nameOf(from), name) : `/${fileOf(name)}`,
      uses: unique(uses.get(name) ?? []).map((entry) => ({ file: fileOf(entry.name), title: entry.title })),
      owner: ownerOf(name),
    }));
  });
}

/** The absolute path of the attachment or static file that a link in the file `from` points to. */
export function fileAt(context: EditorContext, href: string, from: string | undefined): string | undefined {
  const { attachments, routes } = context.index.plan;
  const route =
    attachments.byName.get(attachmentAt(context, href, nameOf(from ?? "")) ?? "") ??
    routes.get(decodePath(href).replace(/^\/?/, "/"));
  return route && "absolute" in route ? route.absolute : undefined;
}

/**
 * Saves an upload in the own folder of the post `from`, or else in the library's folder, and returns the link
 * to it. A new post's upload waits in a folder of its own. Never overwrites: a different file with the same name
 * gets a numeric suffix.
 */
export function upload(
  context: EditorContext,
  fileName: string,
  bytes: Buffer,
  from: string | undefined,
): { href: string } {
  const { folder, index } = context;
  const { name: stem, ext } = posix.parse(fileName.replaceAll("\\", "/"));
  if (!/^\.\w{1,12}$/.test(ext) || isSourceName(fileName) || EXECUTABLE_EXTENSIONS.test(fileName))
    refuse(
      `"${fileName}" cannot be uploaded.`,
      "Choose an image, a recording or a document. Pages and scripts are not taken.",
    );
  const isWaiting = from === UNSAVED_POST;
  const owner =
    from && !isWaiting
      ? (index.files().get(toContentName(from))?.entry ?? refuse(`There is no post or term ${from}.`))
      : undefined;
  const sharedFolder = isWaiting ? waitingFolderFor(bytes) : LIBRARY_FOLDER;
  const place = owner ? ownFolderOf(owner.name, owner.translation?.plainName) : sharedFolder;
  const name = folder.freeName(
    (suffix) => posix.join(place, slugOf(stem) + suffix + ext.toLowerCase()),
    (candidate) => folder.readBytes(candidate)?.equals(bytes) === false,
  );
  if (!folder.has(name)) context.onWritten([folder.addBinary(name, bytes)]);
  return { href: owner ? pathBetween(owner.name, name) : `/${fileOf(name)}` };
}

import { constants, copyFileSync, statSync } from "node:fs";
import { posix } from "node:path";
import { whyUnportable } from "../resolve/routes/table.js";
import { groupBy, remember, unique } from "../support/collections.js";
import { fail } from "../support/diagnostics/diagnostic.js";
import { isLeftover, listFiles } from "../support/files/list.js";
import { realPath } from "../support/files/paths.js";
import { decodePath } from "../support/urls.js";
import type { Destination } from "./destination.js";
import { hasPage } from "./new-content.js";
import type { Notes } from "./notes.js";
import { soldFiles } from "./plugins/woocommerce.js";
import type { Survey } from "./survey.js";
import type { Targets } from "./targets.js";
import type { UploadPaths } from "./upload-paths.js";

const UPLOADS = "/wp-content/uploads/";
/**
 * Files that are never copied: server scripts, and Markdown or HTML, which would become pages in `content/`.
 */
const NOT_MEDIA = /\.(php\d?|phtml|phar|cgi|sh|md|markdown|html)$/i;
/**
 * Matches the media library's paths: `a.jpg` or `2024/03/a.jpg`. Other folders in `uploads/` belong to
 * plugins, and may hold private files.
 */
const IN_LIBRARY = /^(sites\/\d+\/)?(\d{4}\/\d\d\/)?[^/]+$/;
const MEDIA_FILE =
  /\.(jpe?g|png|gif|webp|avif|svg|mp[34]|m4[av]|webm|ogg|wav|mov)$|\/(uploads|\d{4}\/\d\d)\/.*\.(pdf|docx?|xlsx?|zip)$/i;

export interface MediaFile {
  /** The file's URL path on the new site. `UploadPaths` says when this is not the old site's path. */
  readonly path: string;
  readonly url: string;
  /**
   * True if published content uses the file, or if it is in the media library and no unpublished content uses
   * it.
   */
  isPublic: boolean;
  isUsedInPublic: boolean;
}

/** The path of the original image for a resized copy: `a-300x200.jpg` gives `a.jpg`. */
const originalOf = (path: string): string => path.replace(/-(\d+x\d+|scaled|rotated)(?=\.\w+$)/, "");

/** Tracks the uploads that the export refers to, and which of them may be published. */
export class Media {
  /** The files by their paths on the old site. */
  readonly files = new Map<string, MediaFile>();
  /** The files on other hosts that published posts use and that are not copied, by host. */
  readonly external = new Map<string, Set<string>>();
  /** Other hosts whose attachments are copied into the new site, such as WordPress.com's file servers. */
  readonly #copiedHosts = new Set<string | undefined>();

  /** With `willFetch`, attachments on other hosts are copied too. Otherwise links to them stay unchanged. */
  constructor(
    private readonly survey: Survey,
    targets: Targets,
    willFetch: boolean,
    private readonly paths: UploadPaths,
  ) {
    const attachments = survey.byType.get("attachment") ?? [];
    for (const { attachmentUrl } of willFetch ? attachments : [])
      if (!survey.site.ownUrl(attachmentUrl)) this.#copiedHosts.add(this.#urlOf(attachmentUrl)?.host);
    for (const { attachmentUrl, parent } of attachments) {
      const owner = targets.postById(parent);
      // Files outside the library's folders start as private. For example, a shop keeps its paid downloads
      // there.
      const isInLibrary = IN_LIBRARY.test(attachmentUrl.split(UPLOADS)[1] ?? posix.basename(attachmentUrl));
      const file = this.fileAt(attachmentUrl);
      const isOpen = isInLibrary && (!owner || (hasPage(owner) && !owner.servedPost?.isPartial));
      if (file) file.isPublic ||= isOpen;
      else if (isOpen) this.#noteExternal(attachmentUrl);
    }
    for (const url of soldFiles(survey)) this.localPath(url, false);
  }

  /** Returns the new site's path for an upload's URL, and records whether public content uses the file. */
  localPath(link: string, isPublic: boolean): string | undefined {
    const file = this.fileAt(link);
    if (file) {
      file.isUsedInPublic ||= isPublic;
      file.isPublic = file.isUsedInPublic;
    } else if (isPublic) {
      this.#noteExternal(link);
    }
    return file?.path;
  }

  /**
   * Records the uploads that an unpublished text links to, for text that is stored without being converted.
   */
  noteUnpublished(text: string): void {
    for (const [url] of text.matchAll(/https?:\/\/[^\s"'<>\]]+/g)) this.localPath(url, false);
  }

  /**
   * The record for an upload's URL, created on first use. Undefined if the URL is not an upload that we copy.
   */
  fileAt(link: string): MediaFile | undefined {
    const { site } = this.survey;
    const url = this.#urlOf(link);
    if (!url) return undefined;
    const isElsewhere = !site.ownUrl(url.href);
    if (isElsewhere && !this.#copiedHosts.has(url.host)) return undefined;
    const whole = decodePath(url.pathname);
    const inLibrary = isElsewhere
      ? UPLOADS + whole.slice(1)
      : /^\/files\/\d{4}\/.*/.exec(site.pathOf(link) ?? "")?.[0];
    const path = whole.includes(UPLOADS) ? whole.slice(whole.indexOf(UPLOADS)) : inLibrary;
    if (!path || !/\.\w+$/.test(path) || /\/[./]/.test(path) || NOT_MEDIA.test(path) || whyUnportable(path))
      return undefined;
    return remember(this.files, path, () => ({
      path: this.paths.newPathOf(path),
      url: url.origin + url.pathname,
      isPublic: false,
      isUsedInPublic: false,
    }));
  }

  #noteExternal(link: string): void {
    const url = this.#urlOf(link);
    if (url && !this.survey.site.ownUrl(url.href) && MEDIA_FILE.test(url.pathname))
      remember(this.external, url.host, () => new Set()).add(originalOf(url.pathname));
  }

  /** Parses a link, and undoes Jetpack's image CDN: `i0.wp.com/example.com/a.jpg` is `example.com/a.jpg`. */
  #urlOf(link: string): URL | undefined {
    const plain = link.replace(/^(https?:)?\/\/i\d\.wp\.com\//, "https://");
    const base = this.survey.site.url.href;
    return (/^(https?:|\/)/i.test(plain) && URL.parse(plain, base)) || undefined;
  }

  /**
   * Where a file is stored. Public files go in `static/`. The rest go in `content/`, where a build publishes
   * a file only if a published post links to it.
   */
  static fileName({ path, isPublic }: Pick<MediaFile, "path" | "isPublic">): string {
    return (isPublic ? "static" : "content") + path;
  }

  /** Copies a local copy of `wp-content/uploads` into the new site. */
  copyUploads(folder: string, destination: Destination, notes: Notes): void {
    const { files, diagnostics } = listFiles(realPath(folder), ".", isLeftover);
    for (const { file = "" } of diagnostics)
      notes.skip("Uploads that cannot be read, or are links to elsewhere", file);
    // Try each path prefix that the export's URLs have. Multisite (`…/sites/2/`) and old installs (`/files/`)
    // do not serve uploads straight from `/wp-content/uploads/`.
    const starts = unique(
      [...this.files.keys()].map((path) => /^.*?\/(?=\d{4}\/\d\d\/)/.exec(path)?.[0] ?? UPLOADS),
    );
    const originals = groupBy(this.files, ([path]) => originalOf(path));
    for (const [name, source] of files) {
      const path =
        starts.map((start) => start + name).find((each) => originals.has(originalOf(each))) ?? UPLOADS + name;
      if (NOT_MEDIA.test(name) || whyUnportable(path)) {
        notes.skip("Uploads that are no media, or whose names some systems forbid", name);
        continue;
      }
      const known =
        this.files.get(path)?.isPublic ?? originals.get(originalOf(path))?.some(([, file]) => file.isPublic);
      const isPublic = known ?? (IN_LIBRARY.test(name) && !/\.(sql|log|zip|gz|csv)$/i.test(name));
      destination.create(Media.fileName({ path: this.paths.newPathOf(path), isPublic }), (file) =>
        copyFileSync(source, file, constants.COPYFILE_EXCL),
      );
    }
  }
}

export function assertFolder(folder: string): void {
  if (statSync(folder, { throwIfNoEntry: false })?.isDirectory()) return;
  fail({
    code: "uploads",
    message: `${folder} is no folder.`,
    hint: "Give --uploads a copy of wp-content/uploads.",
  });
}

import { constants, copyFileSync, statSync } from "node:fs";
import { posix } from "node:path";
import { whyUnportable } from "../resolve/routes/table.js";
import { groupBy, remember, unique } from "../support/collections.js";
import { fail } from "../support/diagnostics/diagnostic.js";
import { isLeftover, listFiles } from "../support/files/list.js";
import { realPath } from "../support/files/paths.js";
import { decodePath } from "../support/urls.js";
import type { Destination } from "./destination.js";
import { isLive } from "./draft.js";
import type { Notes } from "./notes.js";
import { soldFiles } from "./plugins/woocommerce.js";
import type { Survey } from "./survey.js";
import type { Targets } from "./targets.js";

const UPLOADS = "/wp-content/uploads/";
/** A server's programs are not media, and Markdown among the content would become pages. */
const NOT_MEDIA = /\.(php\d?|phtml|phar|cgi|sh|md|markdown|html)$/i;
/** The media library keeps its files at the top or by month. Other folders are plugins', and may hold anything. */
const IN_LIBRARY = /^(sites\/\d+\/)?(\d{4}\/\d\d\/)?[^/]+$/;
const MEDIA_FILE =
  /\.(jpe?g|png|gif|webp|avif|svg|mp[34]|m4[av]|webm|ogg|wav|mov)$|\/(uploads|\d{4}\/\d\d)\/.*\.(pdf|docx?|xlsx?|zip)$/i;

export interface MediaFile {
  /** Its path on both sites. */
  readonly path: string;
  readonly url: string;
  /** Something published uses it, or it is in the media library and nothing unpublished does. */
  isPublic: boolean;
  isUsedInPublic: boolean;
}

/** The path of the upload that a smaller copy, such as `a-300x200.jpg`, was made from. */
const originalOf = (path: string): string => path.replace(/-(\d+x\d+|scaled|rotated)(?=\.\w+$)/, "");

/** The files that the export names. Each keeps its path. */
export class Media {
  readonly files = new Map<string, MediaFile>();
  /** By host, the files that published posts use and that stay there. */
  readonly abroad = new Map<string, Set<string>>();
  /** The other hosts that hold attachments, such as WordPress.com's, if their files are brought home. */
  readonly #adopted = new Set<string | undefined>();

  /** With `willFetch`, files on another host are brought home too. Otherwise their addresses still work as they are. */
  constructor(
    private readonly survey: Survey,
    targets: Targets,
    willFetch: boolean,
  ) {
    const attachments = survey.byType.get("attachment") ?? [];
    for (const { attachmentUrl } of willFetch ? attachments : [])
      if (!survey.site.own(attachmentUrl)) this.#adopted.add(this.#urlOf(attachmentUrl)?.host);
    for (const { attachmentUrl, parent } of attachments) {
      const owner = targets.postById(parent);
      // A shop keeps the files that it sells in a folder of its own.
      const isInLibrary = IN_LIBRARY.test(attachmentUrl.split(UPLOADS)[1] ?? posix.basename(attachmentUrl));
      const file = this.fileAt(attachmentUrl);
      const isOpen = isInLibrary && (!owner || (isLive(owner) && !owner.view?.isPartial));
      if (file) file.isPublic ||= isOpen;
      else if (isOpen) this.#noteAbroad(attachmentUrl);
    }
    for (const url of soldFiles(survey)) this.localPath(url, false);
  }

  /** The path on the new site for the address of an upload, which it notes as used. */
  localPath(link: string, isPublic: boolean): string | undefined {
    const file = this.fileAt(link);
    if (file) {
      file.isUsedInPublic ||= isPublic;
      file.isPublic = file.isUsedInPublic;
    } else if (isPublic) {
      this.#noteAbroad(link);
    }
    return file?.path;
  }

  /** Notes the uploads in a text that is not converted, and not published. */
  noteUnpublished(text: string): void {
    for (const [url] of text.matchAll(/https?:\/\/[^\s"'<>\]]+/g)) this.localPath(url, false);
  }

  /** Undefined for an address that is no upload, or stays on another host. */
  fileAt(link: string): MediaFile | undefined {
    const { site } = this.survey;
    const url = this.#urlOf(link);
    if (!url) return undefined;
    const isElsewhere = !site.own(url.href);
    if (isElsewhere && !this.#adopted.has(url.host)) return undefined;
    const whole = decodePath(url.pathname);
    const inLibrary = isElsewhere
      ? UPLOADS + whole.slice(1)
      : /^\/files\/\d{4}\/.*/.exec(site.pathOf(link) ?? "")?.[0];
    const path = whole.includes(UPLOADS) ? whole.slice(whole.indexOf(UPLOADS)) : inLibrary;
    if (!path || !/\.\w+$/.test(path) || /\/[./]/.test(path) || NOT_MEDIA.test(path) || whyUnportable(path))
      return undefined;
    const file = { path, url: url.origin + url.pathname, isPublic: false, isUsedInPublic: false };
    return remember(this.files, path, () => file);
  }

  #noteAbroad(link: string): void {
    const url = this.#urlOf(link);
    if (url && !this.survey.site.own(url.href) && MEDIA_FILE.test(url.pathname))
      remember(this.abroad, url.host, () => new Set()).add(originalOf(url.pathname));
  }

  /** Jetpack serves a site's own images through hosts of its own. */
  #urlOf(link: string): URL | undefined {
    const plain = link.replace(/^(https?:)?\/\/i\d\.wp\.com\//, "https://");
    const base = this.survey.site.url.href;
    return (/^(https?:|\/)/i.test(plain) && URL.parse(plain, base)) || undefined;
  }

  /** Public files go in `static/`. The rest go in `content/`, where they wait until a published post links to them. */
  static nameOf({ path, isPublic }: Pick<MediaFile, "path" | "isPublic">): string {
    return (isPublic ? "static" : "content") + path;
  }

  copyUploads(folder: string, destination: Destination, notes: Notes): void {
    const { files, diagnostics } = listFiles(realPath(folder), ".", isLeftover);
    for (const { file = "" } of diagnostics)
      notes.skip("Uploads that cannot be read, or are links to elsewhere", file);
    // The folder may be that of one site in a network, or from before uploads had their present place.
    const starts = unique(
      [...this.files.keys()].map((path) => /^.*?\/(?=\d{4}\/\d\d\/)/.exec(path)?.[0] ?? UPLOADS),
    );
    const originals = groupBy(this.files.values(), ({ path }) => originalOf(path));
    for (const [name, source] of files) {
      const path =
        starts.map((start) => start + name).find((each) => originals.has(originalOf(each))) ?? UPLOADS + name;
      if (NOT_MEDIA.test(name) || whyUnportable(path)) {
        notes.skip("Uploads that are no media, or whose names some systems forbid", name);
        continue;
      }
      const known =
        this.files.get(path)?.isPublic ?? originals.get(originalOf(path))?.some((file) => file.isPublic);
      const isPublic = known ?? (IN_LIBRARY.test(name) && !/\.(sql|log|zip|gz|csv)$/i.test(name));
      destination.create(Media.nameOf({ path, isPublic }), (file) =>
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

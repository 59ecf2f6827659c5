import { statSync } from "node:fs";
import { posix } from "node:path";
import type { Attachment } from "../../interface/content.js";
import type { FileRoute } from "../../resolve/routes/route.js";
import { mediaTypeOf } from "../../support/files/media-type.js";
import { decodePath, splitSuffix } from "../../support/urls.js";
import type { Images } from "./images.js";

/** The view of an attachment or a file field. `file` is undefined for an external URL or a dead link. */
export class SiteFile implements Attachment {
  readonly name: string;
  readonly mediaType: string;
  readonly size: number;
  readonly width: number | undefined;
  readonly height: number | undefined;

  constructor(
    readonly url: string,
    file: FileRoute | undefined,
    images: Images,
  ) {
    const facts = file && images.facts(file);
    this.name = posix.basename(file?.path ?? decodePath(splitSuffix(url)[0]));
    this.mediaType = mediaTypeOf(this.name);
    this.size = (file && statSync(file.absolute, { throwIfNoEntry: false })?.size) ?? 0;
    this.width = facts?.width;
    this.height = facts?.height;
  }

  toString(): string {
    return this.url;
  }
}

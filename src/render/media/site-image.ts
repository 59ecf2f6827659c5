import type { Image } from "../../interface/content.js";
import type { FileRoute } from "../../resolve/routes/route.js";
import type { Images } from "./images.js";

/** The view of an image field. The file is measured only if a template reads `width` or `height`. */
export class SiteImage implements Image {
  readonly #file: FileRoute | undefined;
  readonly #images: Images;

  constructor(
    readonly url: string,
    readonly alt: string,
    file: FileRoute | undefined,
    images: Images,
  ) {
    this.#file = file;
    this.#images = images;
  }

  get width(): number | undefined {
    return this.#file && this.#images.facts(this.#file)?.width;
  }

  get height(): number | undefined {
    return this.#file && this.#images.facts(this.#file)?.height;
  }

  toString(): string {
    return this.url;
  }

  toJSON(): Image {
    return { url: this.url, alt: this.alt, width: this.width, height: this.height };
  }
}

import { readFile } from "node:fs/promises";
import type { Raw } from "sharp";
import { remember } from "../../support/collections.js";
import { cacheKey, digest } from "../../support/files/cache.js";
import { loadSharp } from "./sharp.js";

export const WIDEST = 2000;

/** sharp's `failOn` option. With "none", sharp uses what it can read of a damaged image. */
type FailOn = "error" | "none";

/** A source image. The file is read and decoded once, and every copy is resized from the widest copy's pixels. */
export class Original {
  readonly #pixels = new Map<FailOn, Promise<{ data: Buffer; info: Raw }>>();
  readonly #key: string;

  private constructor(private readonly bytes: Buffer) {
    this.#key = cacheKey(digest(bytes), JSON.stringify(loadSharp().versions));
  }

  static async read(file: string): Promise<Original> {
    return new Original(await readFile(file));
  }

  cacheKeyFor(width: number | undefined): string {
    return cacheKey(this.#key, String(width));
  }

  /** Encodes a WebP copy. Without a width, re-encodes the image in its own format and size to drop its metadata. */
  async convert(width: number | undefined, failOn: FailOn): Promise<Buffer> {
    const sharp = loadSharp();
    const open = () => sharp(this.bytes, { failOn, animated: width === undefined }).autoOrient();
    if (width === undefined) return open().keepIccProfile().jpeg({ quality: 92, force: false }).toBuffer();

    const { data, info } = await remember(this.#pixels, failOn, () =>
      open().resize({ width: WIDEST, withoutEnlargement: true }).raw().toBuffer({ resolveWithObject: true }),
    );
    const raw = { width: info.width, height: info.height, channels: info.channels };
    // Take the aspect ratio from the original, because the widest copy's height is already rounded.
    const shape = (await open().metadata()).autoOrient;
    const height =
      width === raw.width ? raw.height : Math.max(1, Math.round((width * shape.height) / shape.width));
    return sharp(data, { raw }).resize({ width, height, fit: "fill" }).webp({ quality: 80 }).toBuffer();
  }
}

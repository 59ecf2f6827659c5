import { readFile } from "node:fs/promises";
import type { Raw } from "sharp";
import { remember } from "../../support/collections.js";
import { cacheKey, digest } from "../../support/files/cache.js";
import { loadSharp } from "./sharp.js";

export const WIDEST = 2000;

/** With "none", what can be read of a damaged image is used. */
type FailOn = "error" | "none";

/** An image's file. It is read and decoded once, and every copy is made from the widest one's pixels. */
export class Original {
  readonly #pixels = new Map<FailOn, Promise<{ data: Buffer; info: Raw }>>();
  readonly #key: string;

  private constructor(private readonly bytes: Buffer) {
    this.#key = cacheKey(digest(bytes), JSON.stringify(loadSharp().versions));
  }

  static async read(file: string): Promise<Original> {
    return new Original(await readFile(file));
  }

  keyOf(width: number | undefined): string {
    return cacheKey(this.#key, String(width));
  }

  /** A WebP copy, or with no width the image as it is, without its metadata. */
  async convert(width: number | undefined, failOn: FailOn): Promise<Buffer> {
    const sharp = loadSharp();
    const open = () => sharp(this.bytes, { failOn, animated: width === undefined }).autoOrient();
    if (width === undefined) return open().keepIccProfile().jpeg({ quality: 92, force: false }).toBuffer();

    const { data, info } = await remember(this.#pixels, failOn, () =>
      open().resize({ width: WIDEST, withoutEnlargement: true }).raw().toBuffer({ resolveWithObject: true }),
    );
    const raw = { width: info.width, height: info.height, channels: info.channels };
    // From the original's shape, since the widest copy's is rounded.
    const shape = (await open().metadata()).autoOrient;
    const height =
      width === raw.width ? raw.height : Math.max(1, Math.round((width * shape.height) / shape.width));
    return sharp(data, { raw }).resize({ width, height, fit: "fill" }).webp({ quality: 80 }).toBuffer();
  }
}

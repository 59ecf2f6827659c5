import { readFile } from "node:fs/promises";
import sharp from "sharp";
import { runAsWorker } from "synckit";
import { messageOf } from "../diagnostics/diagnostic.js";

export interface ImageFacts {
  /** As it is shown, after any EXIF rotation. */
  readonly width: number;
  readonly height: number;
  /** False for SVG and animations, which pass through. */
  readonly isResizable: boolean;
  readonly hasLocation: boolean;
}

export type Probe = (file: string) => Promise<ImageFacts | { readonly error: string }>;

/** The tag of EXIF's GPS section, with its type, in both byte orders. */
const GPS_TAGS = [
  Buffer.from([0x88, 0x25, 0]),
  Buffer.from([0x25, 0x88, 4, 0]),
  Buffer.from([0x25, 0x88, 13, 0]),
];

const probe: Probe = async (file) => {
  try {
    const bytes = await readFile(file);
    const { autoOrient, format, pages = 1, exif, xmp } = await sharp(bytes).metadata();
    const isAnimatedPng = format === "png" && bytes.subarray(0, bytes.indexOf("IDAT")).includes("acTL");
    return {
      ...autoOrient,
      isResizable: format !== "svg" && pages === 1 && !isAnimatedPng,
      hasLocation: GPS_TAGS.some((tag) => exif?.includes(tag)) || Boolean(xmp?.includes("GPS")),
    };
  } catch (error) {
    return { error: messageOf(error) };
  }
};

// Templates ask for an image's size synchronously, and sharp answers only asynchronously.
runAsWorker(probe);

import { readFile } from "node:fs/promises";
import sharp from "sharp";
import { runAsWorker } from "synckit";
import { messageOf } from "../../support/diagnostics/diagnostic.js";
import { hasLocation } from "./location.js";

export interface ImageFacts {
  /** As it is shown, after any EXIF rotation. */
  readonly width: number;
  readonly height: number;
  /** False for SVG and animations, which pass through. */
  readonly isResizable: boolean;
  /** In its metadata as sharp reads it, which in a PNG may be compressed. */
  readonly hasLocation: boolean;
}

export type Probe = (file: string) => Promise<ImageFacts | { readonly error: string }>;

const probe: Probe = async (file) => {
  try {
    const bytes = await readFile(file);
    const { autoOrient, format, pages = 1, exif, xmp } = await sharp(bytes).metadata();
    const isAnimatedPng = format === "png" && bytes.subarray(0, bytes.indexOf("IDAT")).includes("acTL");
    return {
      ...autoOrient,
      isResizable: format !== "svg" && pages === 1 && !isAnimatedPng,
      hasLocation: [exif, xmp, format === "png" ? bytes : undefined].some(
        (part) => part !== undefined && hasLocation(part),
      ),
    };
  } catch (error) {
    return { error: messageOf(error) };
  }
};

// Templates ask for an image's size synchronously, and sharp answers only asynchronously.
runAsWorker(probe);

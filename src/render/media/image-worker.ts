import { readFile } from "node:fs/promises";
import sharp from "sharp";
import { runAsWorker } from "synckit";
import { messageOf } from "../../support/diagnostics/diagnostic.js";
import { hasLocation } from "./location.js";

export interface ImageFacts {
  /** The displayed width, after any EXIF rotation. */
  readonly width: number;
  readonly height: number;
  /** False for SVG and animations, which are published unchanged. */
  readonly isResizable: boolean;
  /** Whether the metadata has a GPS position. sharp also finds one that a PNG stores compressed. */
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

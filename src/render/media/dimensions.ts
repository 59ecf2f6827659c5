import { declarationsOf } from "../../support/html/css.js";
import type { Attributes } from "../../support/html/escape.js";

const SIZING = /^((min-|max-)?(width|height|inline-size|block-size)|aspect-ratio)$/;

function pixelsIn(length: string | undefined): number | undefined {
  return /^\s*\d+(\.\d+)?(px)?\s*$/i.test(length ?? "") ? Number.parseFloat(length as string) : undefined;
}

/**
 * The `width` and `height` to add to an `<img>`, so that the browser reserves its space while it loads. If the author
 * has sized one side, the natural size of the other would stretch the image, so that side is computed from the aspect
 * ratio, or else left to the browser.
 */
export function missingDimensions(
  given: Attributes,
  naturalWidth: number,
  heightPerWidth: number,
): Attributes {
  const styled = new Map([...declarationsOf(given.style ?? "")].filter(([name]) => SIZING.test(name)));
  const isFluid = styled.get("height") === "auto" && !styled.has("max-height") && !styled.has("min-height");
  // With `height: auto`, the two attributes only set the aspect ratio, so they cannot stretch the image.
  if (isFluid) styled.clear();
  if ([...styled.keys()].some((name) => name !== "width" && name !== "height")) return {};
  const written = [styled.get("width") ?? given.width, styled.get("height") ?? given.height];
  const [width, height] = written.map(pixelsIn);
  const isKnown = written.every((length) => length === undefined || pixelsIn(length) !== undefined);
  if (!isKnown) return {};
  const shownWidth = width ?? (Math.round((height ?? 0) / heightPerWidth) || naturalWidth);
  const shownHeight = height ?? Math.max(1, shownWidth * heightPerWidth);
  return {
    width: given.width ?? String(Math.round(shownWidth)),
    height: given.height ?? String(Math.round(shownHeight)),
  };
}

import { lazy } from "../../support/collections.js";
import { failToLoad } from "../../support/native.js";
import { requireNow } from "../../support/package.js";

/** Loads sharp on first use, so that a site without images never pays for it. */
export const loadSharp = lazy(() => {
  try {
    const sharp: typeof import("sharp").default = requireNow("sharp");
    return sharp;
  } catch (error) {
    return failToLoad("sharp", "reads and resizes images", error);
  }
});

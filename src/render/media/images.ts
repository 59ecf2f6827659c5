import { readFile } from "node:fs/promises";
import type { Plan } from "../../resolve/routes/plan.js";
import type { FileRoute } from "../../resolve/routes/route.js";
import { lazy, Recent, remember } from "../../support/collections.js";
import { fail, messageOf, type Problem } from "../../support/diagnostics/diagnostic.js";
import type { Cache } from "../../support/files/cache.js";
import type { Attributes } from "../../support/html/escape.js";
import { packagePath, requireNow } from "../../support/package.js";
import { splitSuffix } from "../../support/urls.js";
import type { Recorder } from "../recording/recorder.js";
import { missingDimensions } from "./dimensions.js";
import type { ImageFacts, Probe } from "./image-worker.js";
import { hasLocation, isPhoto, isVideoWithLocation, withoutLocation } from "./location.js";
import { Original, WIDEST } from "./original.js";
import { loadSharp } from "./sharp.js";

const WIDTHS = [400, 800, 1200, 1600];
const TALLEST_WEBP = 16_383;
/** The width in pixels of a text column in most designs, used as the default for `sizes`. */
const COLUMN = 800;

const STATIC_LOCATION_HINT =
  "static/ is copied as it is. Move it into content/, where the build removes the location.";

interface Copies {
  readonly src: string;
  readonly srcset: string;
  readonly routes: readonly FileRoute[];
}

const loadSyncProbe = lazy(() => {
  // sharp requires that the main thread loads it before any worker does.
  loadSharp();
  const { createSyncFn }: typeof import("synckit") = requireNow("synckit");
  return createSyncFn<Probe>(packagePath("dist/image-worker.js"));
});

function isRaster(path: string): boolean {
  return /\.(jpe?g|jpe|jfif|png|webp|avif|gif|tiff?)$/i.test(path);
}

/** The width of the largest version of an image that a page can show. */
function widestOf({ isResizable, width }: ImageFacts): number {
  return isResizable ? Math.min(width, WIDEST) : width;
}

/** The path of an image's resized copy, such as `/a.jpg.400w.webp`. */
export function copyPath(path: string, width: number): string {
  return `${path}.${width}w.webp`;
}

/** The reverse of `copyPath`: `/a.jpg.400w.webp` gives `/a.jpg`. Any other path is returned unchanged. */
export function originalPath(path: string): string {
  return path.replace(/\.\d+w\.webp$/, "");
}

/** Measures local images, decides which resized copies each gets, and encodes those copies. */
export class Images {
  readonly #facts = new Map<string, Awaited<ReturnType<Probe>>>();
  readonly #copies = new Map<string, Copies>();
  /** The first warning for each damaged image. Each of its sizes fails, and not always with the same message. */
  readonly #damage = new Map<string, Problem>();
  /** Caches the last few decoded images, because the copies of one image are encoded one after another. */
  readonly #originals = new Recent<string, Promise<Original>>(2);

  constructor(
    private readonly plan: Plan,
    private readonly cache: Cache,
    private readonly recorder: Recorder,
  ) {}

  /** Measures an image. Returns undefined if the file is not an image, or is broken. */
  facts(file: FileRoute): ImageFacts | undefined {
    const { absolute, source, path } = file;
    if (!isRaster(path) && !/\.svg$/i.test(path)) return undefined;
    const facts = remember(this.#facts, absolute, () => loadSyncProbe()(absolute));
    if ("error" in facts) {
      // An SVG gets no warning, because a browser can often show one that sharp cannot measure.
      if (isRaster(path)) this.recorder.problems.warn(brokenImage(source, facts.error));
      return undefined;
    }
    // sharp finds some locations that the quick check in `encode` misses.
    if (facts.hasLocation && file.kind === "static" && isPhoto(path))
      this.#warnOfLocation(file, "image", STATIC_LOCATION_HINT);
    return facts;
  }

  /** The attributes of an `<img>` for a local file. Attributes that the author wrote are kept. */
  attributes(file: FileRoute, given: Attributes): Attributes {
    const facts = this.facts(file);
    const lazyLoading = { loading: given.loading ?? "lazy", decoding: given.decoding ?? "async" };
    if (!facts) return { ...given, ...lazyLoading };
    const ratio = facts.height / facts.width;
    // `Object.assign` because Node 20 is slow to spread several objects into one, and a list page has many images.
    const sized: Attributes = Object.assign(
      {},
      given,
      missingDimensions(given, widestOf(facts), ratio),
      lazyLoading,
    );
    const copies = this.#copiesOf(file, facts);
    if (!copies) return sized;

    const { src, srcset, routes } = copies;
    this.recorder.add({ usedFiles: routes });
    const shown = Math.min(Number(sized.width ?? widestOf(facts)) || COLUMN, COLUMN);
    return Object.assign(sized, {
      // Keep the fragment, because stylesheets may select by it, as in `img[src$="#center"]`.
      src: src + splitSuffix(given.src ?? "")[1],
      srcset,
      sizes: given.sizes ?? `(max-width: ${shown}px) 100vw, ${shown}px`,
    });
  }

  /** The resized copy of `original` that belongs at `path`, such as `/a.jpg.400w.webp`, if the image has one. */
  copyAt(original: FileRoute, path: string): FileRoute | undefined {
    const facts = this.facts(original);
    return facts && this.#copiesOf(original, facts)?.routes.find((copy) => copy.path === path);
  }

  #copiesOf(file: FileRoute, facts: ImageFacts): Copies | undefined {
    const widest = widestOf(facts);
    if (!facts.isResizable || widest * (facts.height / facts.width) > TALLEST_WEBP) return undefined;
    return remember(this.#copies, file.absolute + file.path, () => {
      const { site } = this.plan;
      const routes = [...WIDTHS.filter((step) => step < widest), widest].map(
        (width): FileRoute => ({ ...file, kind: "image", path: copyPath(file.path, width), width }),
      );
      const srcset = routes.map(({ path, width }) => `${site.url(path)} ${width}w`).join(", ");
      return { src: site.url(copyPath(file.path, widest)), srcset, routes };
    });
  }

  /**
   * Encodes a resized copy, or an original photo without its GPS location. Undefined if the file can be copied
   * unchanged.
   */
  async encode(file: FileRoute): Promise<Buffer | undefined> {
    if (file.width !== undefined) return this.#convert(file);
    if (isVideoWithLocation(file.absolute))
      this.#warnOfLocation(file, "film", "Export it again without its location.");
    if (!isPhoto(file.path)) return undefined;
    const original = await readFile(file.absolute);
    if (file.kind === "static") {
      if (hasLocation(original)) this.#warnOfLocation(file, "image", STATIC_LOCATION_HINT);
      return undefined;
    }
    // Re-encoding drops all metadata. A file that sharp cannot read, or would degrade (TIFF), has its position blanked
    // instead.
    if (this.facts(file)?.hasLocation && !/\.tiff?$/i.test(file.path)) return this.#convert(file);
    return hasLocation(original) ? withoutLocation(original) : undefined;
  }

  #warnOfLocation({ source }: FileRoute, noun: string, hint: string): void {
    const message = `This ${noun} records where it was taken, and is published with that.`;
    this.recorder.problems.warn({ code: "image-location", file: source, message, hint });
  }

  async #convert({ width, absolute, source }: FileRoute): Promise<Buffer> {
    // Load sharp outside the `try`, so that a missing sharp is not reported as a broken image.
    loadSharp();
    try {
      const original = await this.#originals.get(absolute, () => Original.read(absolute));
      const key = original.cacheKeyFor(width);
      const cached = this.cache.read(key);
      if (cached) return cached;
      const bytes = await original.convert(width, "error").catch((error: unknown) => {
        this.recorder.problems.warn(
          remember(this.#damage, source, () => brokenImage(source, messageOf(error))),
        );
        return undefined;
      });
      // Publish what can be read of a damaged image. The result is not cached, so that every build repeats the warning.
      if (!bytes) return await original.convert(width, "none");
      this.cache.write(key, bytes);
      return bytes;
    } catch (error) {
      return fail(brokenImage(source, messageOf(error)));
    }
  }
}

function brokenImage(file: string, reason: string): Problem {
  if (reason.includes("pixel limit")) {
    const message = "This image has more than 268 million pixels, so it gets no smaller copies.";
    return { code: "broken-image", file, message, hint: "Scale it down in an image editor." };
  }
  const message = `This image is broken: ${reason.split("\n")[0]?.replace("Input buffer", "the file")}`;
  return { code: "broken-image", file, message, hint: "Save it again from an image editor, or remove it." };
}

import { readFileSync } from "node:fs";
import type { Markup } from "../../schema/values/source.js";
import { lazy } from "../../support/collections.js";
import type { Problems } from "../../support/diagnostics/diagnostic.js";
import { cacheKey, digest } from "../../support/files/cache.js";
import type { PackedCache } from "../../support/files/packed-cache.js";
import { requireNow } from "../../support/package.js";
import type { ExtensionHooks } from "./extensions/extend.js";
import type { Finished, FinishOptions } from "./finish.js";

/** Everything in the rest of the site that a text's HTML depends on, such as where its links lead. */
export type SiteLookups = Pick<FinishOptions, "link" | "image"> & Omit<ExtensionHooks, "formula">;

type LookupName = "link" | "image" | "wikiLink";
type Lookup = [name: LookupName, args: unknown[], result?: unknown];
type Stored = [lookups: Lookup[], headings: Finished["headings"], anchors: string[]];

/** The libraries that affect a body's HTML and are not bundled, so their versions belong in the cache key. */
const LIBRARIES = ["parse5", "postcss-value-parser", "prismjs", "sanitize-html", "temml"];

function manifestOf(library: string): string {
  for (const folder of requireNow.resolve.paths(library) ?? []) {
    try {
      return readFileSync(`${folder}/${library}/package.json`, "utf8");
    } catch {
      // The library is not in this `node_modules`, so try the next one up.
    }
  }
  return "";
}

/**
 * A cache key for the code that renders bodies. Typecase's code can change while its version does not, so the key
 * includes this bundle chunk's file name, which is a hash of its content.
 */
const codeKey = lazy(() =>
  cacheKey(import.meta.url.replace(/.*\//, ""), process.version, ...LIBRARIES.map(manifestOf)),
);

/** Wraps `site`, so that each call and its result is appended to `lookups`. */
function recording(site: SiteLookups, lookups: Lookup[]): SiteLookups {
  function record<T>(name: LookupName, args: unknown[], result: T): T {
    lookups.push(result === undefined ? [name, args] : [name, args, result]);
    return result;
  }
  return {
    language: site.language,
    words: site.words,
    link: (url, role) => record("link", [url, role], site.link(url, role)),
    image: (attributes) => record("image", [attributes], site.image(attributes)),
    wikiLink: (mark) => record("wikiLink", [mark], site.wikiLink(mark)),
  };
}

function hasSameResult(site: SiteLookups, [name, args, before]: Lookup): boolean {
  const now: unknown = Reflect.apply(site[name], site, args);
  return now === before || JSON.stringify(now) === JSON.stringify(before);
}

/**
 * Caches each text's finished HTML between builds, along with the link and image lookups that it made. On a hit the
 * lookups are replayed, so links are still checked and images still planned. The cached HTML is used only if every
 * lookup gives the same result as before.
 */
export class FinishedCache {
  readonly #wordKeys = new WeakMap<object, string>();

  /** `setup` is the part of the cache key that covers the Markdown options and the shortcodes' names. */
  constructor(
    private readonly cache: PackedCache,
    private readonly setup: string,
  ) {}

  /** Returns the cached HTML, or calls `make` and caches the result. `engineKey` comes from `Engine.keyOf`. */
  get(
    markup: Markup,
    engineKey: string,
    site: SiteLookups,
    problems: Problems,
    make: (site: SiteLookups) => Finished,
  ): Finished {
    // A lone surrogate would be corrupted when stored as UTF-8, so do not cache such a text.
    if (!markup.text.isWellFormed()) return make(site);
    const key = digest(`${this.#keyFor(site)} ${engineKey} ${markup.format} ${markup.text}`);
    const known = this.#read(key, site);
    if (known) return known;

    const lookups: Lookup[] = [];
    const { reports } = problems;
    const finished = make(recording(site, lookups));
    const stored: Stored = [lookups, finished.headings, [...finished.anchors]];
    // A text with problems is not cached, so that every build reports them.
    if (problems.reports === reports) this.cache.write(key, `${JSON.stringify(stored)}\n${finished.html}`);
    return finished;
  }

  #keyFor({ language, words }: SiteLookups): string {
    const key = this.#wordKeys.get(words) ?? cacheKey(codeKey(), this.setup, JSON.stringify(words));
    this.#wordKeys.set(words, key);
    return `${key} ${language}`;
  }

  #read(key: string, site: SiteLookups): Finished | undefined {
    const text = this.cache.read(key);
    if (text === undefined) return undefined;
    const end = text.indexOf("\n");
    const [lookups, headings, anchors]: Stored = JSON.parse(text.slice(0, end));
    if (!lookups.every((lookup) => hasSameResult(site, lookup))) return undefined;
    return { html: text.slice(end + 1), headings, anchors: new Set(anchors) };
  }
}

import { readFileSync } from "node:fs";
import type { Markup } from "../../schema/values/source.js";
import { lazy } from "../../support/collections.js";
import type { Problems } from "../../support/diagnostics/diagnostic.js";
import { cacheKey, digest } from "../../support/files/cache.js";
import type { PackedCache } from "../../support/files/packed-cache.js";
import { requireNow } from "../../support/package.js";
import type { ExtensionHooks } from "./extensions/extend.js";
import type { Finished, FinishOptions } from "./finish.js";

/** All that a text's HTML depends on in the rest of the site. */
export type SiteAnswers = Pick<FinishOptions, "link" | "image"> & Omit<ExtensionHooks, "formula">;

type Question = "link" | "image" | "wikiLink";
type Exchange = [question: Question, given: unknown[], answer?: unknown];
type Stored = [exchanges: Exchange[], headings: Finished["headings"], anchors: string[]];

/** Those that shape a body and are not bundled. */
const LIBRARIES = ["parse5", "postcss-value-parser", "prismjs", "sanitize-html", "temml"];

function manifestOf(library: string): string {
  for (const folder of requireNow.resolve.paths(library) ?? []) {
    try {
      return readFileSync(`${folder}/${library}/package.json`, "utf8");
    } catch {
      // It lies further up.
    }
  }
  return "";
}

/** This file's name in the bundle is a hash of its code, which may change while the version does not. */
const codeKey = lazy(() =>
  cacheKey(import.meta.url.replace(/.*\//, ""), process.version, ...LIBRARIES.map(manifestOf)),
);

function recording(site: SiteAnswers, exchanges: Exchange[]): SiteAnswers {
  function note<T>(question: Question, given: unknown[], answer: T): T {
    exchanges.push(answer === undefined ? [question, given] : [question, given, answer]);
    return answer;
  }
  return {
    language: site.language,
    words: site.words,
    link: (url, role) => note("link", [url, role], site.link(url, role)),
    image: (attributes) => note("image", [attributes], site.image(attributes)),
    wikiLink: (mark) => note("wikiLink", [mark], site.wikiLink(mark)),
  };
}

function stillHolds(site: SiteAnswers, [question, given, before]: Exchange): boolean {
  const now: unknown = Reflect.apply(site[question], site, given);
  return now === before || JSON.stringify(now) === JSON.stringify(before);
}

/**
 * Keeps each text's finished HTML from build to build, with all that it asked of the site. The questions are put again, so
 * links are checked and images planned as ever, and the HTML is used only if every answer is the same.
 */
export class FinishedCache {
  readonly #wordKeys = new WeakMap<object, string>();

  /** `setup` stands for the options and the names of shortcodes. */
  constructor(
    private readonly cache: PackedCache,
    private readonly setup: string,
  ) {}

  /** `engineKey` stands for what the engine goes by, other than the text. */
  get(
    markup: Markup,
    engineKey: string,
    site: SiteAnswers,
    problems: Problems,
    make: (site: SiteAnswers) => Finished,
  ): Finished {
    // Half of a character does not survive being stored.
    if (!markup.text.isWellFormed()) return make(site);
    const key = digest(`${this.#keyFor(site)} ${engineKey} ${markup.format} ${markup.text}`);
    const known = this.#read(key, site);
    if (known) return known;

    const exchanges: Exchange[] = [];
    const { reports } = problems;
    const finished = make(recording(site, exchanges));
    const stored: Stored = [exchanges, finished.headings, [...finished.anchors]];
    // A text with problems is not kept, so that every build reports them.
    if (problems.reports === reports) this.cache.write(key, `${JSON.stringify(stored)}\n${finished.html}`);
    return finished;
  }

  #keyFor({ language, words }: SiteAnswers): string {
    const key = this.#wordKeys.get(words) ?? cacheKey(codeKey(), this.setup, JSON.stringify(words));
    this.#wordKeys.set(words, key);
    return `${key} ${language}`;
  }

  #read(key: string, site: SiteAnswers): Finished | undefined {
    const text = this.cache.read(key);
    if (text === undefined) return undefined;
    const end = text.indexOf("\n");
    const [exchanges, headings, anchors]: Stored = JSON.parse(text.slice(0, end));
    if (!exchanges.every((exchange) => stillHolds(site, exchange))) return undefined;
    return { html: text.slice(end + 1), headings, anchors: new Set(anchors) };
  }
}

import type { Markup } from "../../schema/values/source.js";
import type { Config } from "../../sources/config/config.js";
import type { LoadedConfig } from "../../sources/config/load.js";
import { messageOf, type Problems } from "../../support/diagnostics/diagnostic.js";
import type { CacheMode } from "../../support/files/cache.js";
import { loadSatteri } from "./satteri.js";

export interface Converted {
  readonly html: string;
  /** The HTML that remark plugins added. `html` has a placeholder for each piece, so that it is not sanitised. */
  readonly kept?: readonly string[];
  /** Warnings and errors from remark plugins. Lines count from the start of the Markdown text, not of the file. */
  readonly messages?: readonly {
    readonly reason: string;
    readonly line?: number;
    readonly isFatal: boolean;
  }[];
}

/** Converts Markdown to HTML. There are two engines: satteri, which is fast, and remark, which runs plugins. */
export interface Engine {
  /** Does asynchronous work in advance, since `convert` is synchronous. `markdownOf` gives `convert`'s future input. */
  prepare?(
    markups: readonly Markup[],
    markdownOf: (markup: Markup) => string,
    onProgress?: Progress,
  ): Promise<void>;
  convert(text: string, markup: Markup): Converted;
  /** A cache key for everything besides the text that affects the result of `convert`. */
  keyOf(text: string, markup: Markup): string;
  /** The site's modules that remark plugins import while they run, rather than when the config loads. */
  readonly lateFiles?: readonly string[];
}

export type Progress = (done: number, total: number) => void;

export interface EngineOptions {
  readonly root: string;
  readonly config: Config;
  readonly program: Pick<LoadedConfig, "fingerprint" | "lateFiles">;
  readonly cache: CacheMode;
}

/** Picks satteri, unless the config asks for remark or has remark plugins, or satteri cannot load. */
export async function createEngine(options: EngineOptions, problems: Problems): Promise<Engine> {
  const { markdown, locate } = options.config;
  if (markdown.engine !== "remark" && markdown.plugins.length === 0) {
    try {
      const toHtml = await loadSatteri();
      return { convert: (text) => ({ html: toHtml(text) }), keyOf: () => "satteri" };
    } catch (error) {
      const isRequired = markdown.engine === "satteri";
      problems.add({
        code: "engine",
        severity: isRequired ? "error" : "warning",
        ...(isRequired ? locate("markdown", "engine") : {}),
        message: `The fast Markdown engine cannot load${isRequired ? "" : ", so remark is used"}: ${messageOf(error).split(". ")[0]}.`,
        hint: 'Reinstall with optional dependencies, or set markdown: { engine: "remark" }.',
      });
    }
  }
  const { RemarkEngine } = await import("./remark-engine.js");
  return new RemarkEngine(options);
}

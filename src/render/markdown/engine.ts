import type { Markup } from "../../schema/values/source.js";
import type { Config } from "../../sources/config/config.js";
import type { LoadedConfig } from "../../sources/config/load.js";
import { messageOf, type Problems } from "../../support/diagnostics/diagnostic.js";
import type { CacheMode } from "../../support/files/cache.js";
import { loadSatteri } from "./satteri.js";

export interface Converted {
  readonly html: string;
  /** What plugins wrote. `html` has a mark for each, so that cleaning leaves them alone. */
  readonly kept?: readonly string[];
  /** From plugins. Lines are counted from the start of the text. */
  readonly messages?: readonly {
    readonly reason: string;
    readonly line?: number;
    readonly isFatal: boolean;
  }[];
}

/** A function from Markdown to HTML. */
export interface Engine {
  /** Does ahead of time what `convert` cannot do at once. `textOf` gives what `convert` will be given. */
  prepare?(
    markups: readonly Markup[],
    textOf: (markup: Markup) => string,
    onProgress?: Progress,
  ): Promise<void>;
  convert(text: string, markup: Markup): Converted;
  /** Stands for all that `convert` goes by, other than the text. */
  keyOf(text: string, markup: Markup): string;
  /** The site's modules that plugins load only once they run. */
  readonly lateFiles?: readonly string[];
}

export type Progress = (done: number, total: number) => void;

export interface EngineOptions {
  readonly root: string;
  readonly config: Config;
  readonly program: Pick<LoadedConfig, "fingerprint" | "lateFiles">;
  readonly cache: CacheMode;
}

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

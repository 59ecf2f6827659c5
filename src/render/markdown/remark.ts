import type { Nodes, Root } from "mdast";
import remarkGfm from "remark-gfm";
import remarkHtml from "remark-html";
import remarkParse from "remark-parse";
import { type Processor, unified } from "unified";
import type { Config } from "../../sources/config/config.js";
import { lazy } from "../../support/collections.js";
import { messageOf } from "../../support/diagnostics/diagnostic.js";
import type { Converted } from "./engine.js";
import { withBestParser } from "./parser-choice.js";
import { authoredHtml, flagPluginOutput, setAsidePluginOutput } from "./plugin-output.js";
import { loadSatteriParser } from "./satteri.js";
import { INNER_TILDES_AS_TEXT } from "./tildes.js";

export interface Job {
  /** The file's path relative to the site's root, for plugins that use it. */
  readonly path: string;
  readonly text: string;
}

export type Convert = (job: Job) => Promise<Converted>;

function keepInnerTildes(this: Processor): undefined {
  this.data("micromarkExtensions")?.push(INNER_TILDES_AS_TEXT);
}

/** Creates a remark converter. It returns a plugin's error as a message, so that the caller can report the file. */
export async function createRemark({ engine, plugins }: Config["markdown"], root: string): Promise<Convert> {
  const fast = engine === "remark" ? undefined : await loadSatteriParser().catch(() => undefined);
  const authored = new WeakMap<object, Map<Nodes, string>>();
  const recordAuthoredHtml = () => (tree: Root, file: object) => {
    authored.set(file, authoredHtml(tree));
  };
  const flagAddedHtml = () => (tree: Root, file: object) => {
    flagPluginOutput(tree, authored.get(file) ?? new Map());
  };
  const processor = lazy(() =>
    unified()
      .use(remarkParse)
      .use(remarkGfm)
      .use(keepInnerTildes)
      .use(withBestParser(plugins.length > 0 ? [recordAuthoredHtml, ...plugins, flagAddedHtml] : [], fast))
      .use(remarkHtml, { sanitize: false }),
  );

  return async ({ path, text }) => {
    try {
      const file = await processor().process({ cwd: root, path, value: text });
      const messages = file.messages.map(({ reason, line }) => ({ reason, line, isFatal: false }));
      return { ...setAsidePluginOutput(String(file)), messages: messages.length > 0 ? messages : undefined };
    } catch (error) {
      const line =
        error instanceof Error && "line" in error && typeof error.line === "number" ? error.line : undefined;
      return { html: "", messages: [{ reason: messageOf(error), line, isFatal: true }] };
    }
  };
}

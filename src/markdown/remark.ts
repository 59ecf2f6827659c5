import type { Nodes, Root } from "mdast";
import remarkGfm from "remark-gfm";
import remarkHtml from "remark-html";
import remarkParse from "remark-parse";
import { type Pluggable, type Processor, unified } from "unified";
import { lazy } from "../collections.js";
import { messageOf } from "../diagnostics/diagnostic.js";
import { withTimeLimit } from "../time-limit.js";
import type { Converted } from "./engine.js";
import { authoredHtml, flagPluginOutput, setAsidePluginOutput } from "./plugin-output.js";
import { INNER_TILDES_AS_TEXT } from "./tildes.js";

export interface Job {
  /** From the site's root, for plugins that go by it. */
  readonly path: string;
  readonly text: string;
}

export type Convert = (job: Job) => Promise<Converted>;

function limitParsingTime(this: Processor): undefined {
  const { parser } = this;
  if (parser) this.parser = (text, file) => withTimeLimit(text, () => parser(text, file));
}

function keepInnerTildes(this: Processor): undefined {
  this.data("micromarkExtensions")?.push(INNER_TILDES_AS_TEXT);
}

/** The reference engine. A plugin's failure is part of the result, so that it can name its file. */
export function createRemark(plugins: readonly Pluggable[], root: string): Convert {
  const authored = new WeakMap<object, Map<Nodes, string>>();
  const noteAuthoredHtml = () => (tree: Root, file: object) => {
    authored.set(file, authoredHtml(tree));
  };
  const flagTheRest = () => (tree: Root, file: object) => {
    flagPluginOutput(tree, authored.get(file) ?? new Map());
  };
  const processor = lazy(() =>
    unified()
      .use(remarkParse)
      .use(remarkGfm)
      .use(keepInnerTildes)
      .use(plugins.length > 0 ? [noteAuthoredHtml, ...plugins, flagTheRest] : [])
      .use(limitParsingTime)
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

import type { Completion, CompletionSource } from "@codemirror/autocomplete";
import type { Option } from "../../../src/editor/protocol.js";

const escapeLinkText = (title: string): string => title.replace(/[\\[\]*_`<]/g, "\\$&");

/** Suggests posts after `[[` or `[text](`. Picking one inserts a Markdown link to the post's file. */
export function linkCompletion(find: (search: string) => Promise<readonly Option[]>): CompletionSource {
  return async (context) => {
    const byTitle = context.matchBefore(/\[\[[^[\]]*/);
    const start = byTitle ?? context.matchBefore(/(?<!!\[[^\]]*)\]\([^():/]*/);
    if (!start) return null;
    const isUnnamed = context.state.sliceDoc(start.from - 1, start.from) === "[";
    const toCompletion = ({ label, value, detail }: Option): Completion => {
      const named = `${isUnnamed ? escapeLinkText(label) : ""}](${value})`;
      const insert = byTitle ? `[${escapeLinkText(label)}](${value})` : named;
      return {
        label,
        detail,
        apply(view, _, from, to) {
          const closing = /^(\)|\]\])?/.exec(view.state.sliceDoc(to, to + 2))?.[0] ?? "";
          view.dispatch({
            changes: { from, to: to + closing.length, insert },
            selection: { anchor: from + insert.length },
          });
        },
      };
    };
    const options = await find(start.text.slice(2)).catch(() => []);
    return { from: start.from, filter: false, options: options.map(toCompletion) };
  };
}

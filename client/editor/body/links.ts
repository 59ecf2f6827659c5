import type { Completion, CompletionSource } from "@codemirror/autocomplete";
import type { Option } from "../../../src/editor/protocol.js";

const escaped = (title: string): string => title.replace(/[\\[\]*_`<]/g, "\\$&");

/** Offers posts after `[[`, and within the brackets of `[words](`. Either becomes a link to the post's file. */
export function linkCompletion(find: (search: string) => Promise<readonly Option[]>): CompletionSource {
  return async (context) => {
    const byTitle = context.matchBefore(/\[\[[^[\]]*/);
    const start = byTitle ?? context.matchBefore(/(?<!!\[[^\]]*)\]\([^():/]*/);
    if (!start) return null;
    const isUnnamed = context.state.sliceDoc(start.from - 1, start.from) === "[";
    const toCompletion = ({ label, value, detail }: Option): Completion => {
      const named = `${isUnnamed ? escaped(label) : ""}](${value})`;
      const insert = byTitle ? `[${escaped(label)}](${value})` : named;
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

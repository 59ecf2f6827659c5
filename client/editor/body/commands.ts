import { startCompletion } from "@codemirror/autocomplete";
import { EditorSelection, type Line } from "@codemirror/state";
import type { Command, EditorView } from "@codemirror/view";

const BLOCK_MARK = /^(#{1,6} |[-*+] |\d+[.)] |> )?/;

/** A command that wraps the selection in a mark such as `**`, or unwraps it if it is already wrapped. */
function toggleInlineMark(mark: string): Command {
  return (view) => {
    const { state } = view;
    const size = mark.length;
    view.dispatch(
      state.changeByRange((range) => {
        // Markdown's emphasis cannot start or end with a space.
        const text = state.sliceDoc(range.from, range.to);
        const from = range.from + (text.trim() ? text.length - text.trimStart().length : 0);
        const to = from + text.trim().length;
        const before = /[*`]*$/.exec(state.sliceDoc(Math.max(0, from - 3), from))?.[0] ?? "";
        const isMarked =
          before.endsWith(mark) &&
          state.sliceDoc(to, to + size) === mark &&
          !(mark === "*" && before === "**");
        if (isMarked)
          return {
            changes: [
              { from: from - size, to: from },
              { from: to, to: to + size },
            ],
            range: EditorSelection.range(from - size, to - size),
          };
        return {
          changes: [
            { from, insert: mark },
            { from: to, insert: mark },
          ],
          range: EditorSelection.range(from + size, to + size),
        };
      }),
    );
    return true;
  };
}

/**
 * A command that starts each selected line with a mark such as `- `, replacing any other block mark. If all
 * the lines already have the mark, the command removes it.
 */
function toggleLineMark(markOf: (index: number) => string): Command {
  return (view) => {
    const { doc, selection } = view.state;
    const lines: Line[] = [];
    for (
      let number = doc.lineAt(selection.main.from).number;
      number <= doc.lineAt(selection.main.to).number;
      number++
    )
      lines.push(doc.line(number));
    const isMarked = lines.every(({ text }, index) => text.startsWith(markOf(index)));
    const changes = view.state.changes(
      lines.map(({ from, text }, index) => ({
        from,
        to: from + (BLOCK_MARK.exec(text)?.[0].length ?? 0),
        insert: isMarked ? "" : markOf(index),
      })),
    );
    view.dispatch({ changes, selection: selection.map(changes, 1) });
    return true;
  };
}

function insertLink(view: EditorView): boolean {
  const { from, to } = view.state.selection.main;
  const insert = `[${view.state.sliceDoc(from, to)}]()`;
  view.dispatch({ changes: { from, to, insert }, selection: { anchor: from + insert.length - 1 } });
  return startCompletion(view);
}

export interface ToolbarCommand {
  readonly label: string;
  readonly icon: string;
  readonly key: string;
  readonly run: Command;
}

export const TOOLBAR_COMMANDS: readonly ToolbarCommand[] = [
  { label: "Heading", icon: "heading", key: "Mod-Alt-2", run: toggleLineMark(() => "## ") },
  { label: "Bold", icon: "bold", key: "Mod-b", run: toggleInlineMark("**") },
  { label: "Italic", icon: "italic", key: "Mod-i", run: toggleInlineMark("*") },
  { label: "Link", icon: "link", key: "Mod-k", run: insertLink },
  { label: "Bulleted list", icon: "list", key: "Mod-Shift-8", run: toggleLineMark(() => "- ") },
  {
    label: "Numbered list",
    icon: "numbers",
    key: "Mod-Shift-7",
    run: toggleLineMark((index) => `${index + 1}. `),
  },
  { label: "Quote", icon: "quote", key: "Mod-Shift-9", run: toggleLineMark(() => "> ") },
  { label: "Code", icon: "code", key: "Mod-e", run: toggleInlineMark("`") },
];

/** Replaces the selection with a Markdown image, or with a link if the file is not an image. */
export function linkToFile(href: string, isImage: boolean): string {
  const name = href.replace(/^.*\/|\.\w+$/g, "").replace(/[-_[\]]+/g, " ");
  const address = href.replace(/[ %()#?<>]/g, (mark) => `%${mark.charCodeAt(0).toString(16).toUpperCase()}`);
  return `${isImage ? "!" : ""}[${name}](${address})`;
}

export function insertImage(view: EditorView, href: string): void {
  view.dispatch(view.state.replaceSelection(linkToFile(href, true)));
}

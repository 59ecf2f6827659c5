import { autocompletion } from "@codemirror/autocomplete";
import { defaultKeymap, history, historyKeymap } from "@codemirror/commands";
import { markdown, markdownLanguage } from "@codemirror/lang-markdown";
import { HighlightStyle, syntaxHighlighting } from "@codemirror/language";
import { Annotation, type ChangeSpec, EditorState, type Extension, Transaction } from "@codemirror/state";
import { dropCursor, EditorView, keymap } from "@codemirror/view";
import { tags } from "@lezer/highlight";
import type { VNode } from "preact";
import { useLayoutEffect, useRef, useState } from "preact/hooks";
import { useApp } from "../app.js";
import { FileDialog } from "../form/file-input.js";
import { useUploadTarget } from "../form/use-upload-target.js";
import { useForm } from "../form/values.js";
import { IconButton } from "../parts/icon.js";
import { call } from "../server.js";
import { insertImage, linkToFile, TOOLBAR_COMMANDS } from "./commands.js";
import { linkCompletion } from "./links.js";
import { toMarkdown } from "./paste.js";

interface EditorProps {
  readonly label: string;
  readonly describedBy?: string;
  readonly text: string;
  readonly hasToolbar?: boolean;
  onChange(text: string): void;
}

const STYLES = HighlightStyle.define([
  { tag: tags.heading1, class: "md-heading md-large" },
  { tag: tags.heading2, class: "md-heading md-large" },
  { tag: tags.heading, class: "md-heading" },
  { tag: tags.strong, class: "md-strong" },
  { tag: tags.emphasis, class: "md-emphasis" },
  { tag: tags.strikethrough, class: "md-struck" },
  { tag: tags.link, class: "md-link" },
  { tag: tags.monospace, class: "md-code" },
  { tag: [tags.processingInstruction, tags.url, tags.comment], class: "md-mark" },
]);
/** Marks a transaction that loads new text from the props, so that it is not reported as the user's edit. */
const REPLACED = Annotation.define<true>();

/** The one replacement that turns `before` into `after`. The cursor keeps its place in the text around it. */
function changeBetween(before: string, after: string): ChangeSpec {
  const shorter = Math.min(before.length, after.length);
  let from = 0;
  while (from < shorter && before[from] === after[from]) from++;
  let kept = 0;
  while (from + kept < shorter && before.at(-1 - kept) === after.at(-1 - kept)) kept++;
  return { from, to: before.length - kept, insert: after.slice(from, after.length - kept) };
}

/** Handles paste and drop: files are uploaded, and rich text is converted to Markdown. */
function pasteAndDropHandlers(addFiles: (view: EditorView, files: File[]) => void): Extension {
  return EditorView.domEventHandlers({
    paste({ clipboardData }, view) {
      const html = clipboardData?.getData("text/html") ?? "";
      const files = [...(clipboardData?.files ?? [])];
      // Prefer text to files, because Microsoft Word also puts a picture of copied text on the clipboard.
      const hasText = html !== "" && clipboardData?.getData("text/plain").trim() !== "";
      const converted = toMarkdown(html);
      if (files.length > 0 && !hasText) addFiles(view, files);
      else if (converted) view.dispatch(view.state.replaceSelection(converted), { userEvent: "input.paste" });
      else return false;
      return true;
    },
    drop(event, view) {
      const files = [...(event.dataTransfer?.files ?? [])];
      if (files.length === 0) return false;
      view.dispatch({ selection: { anchor: view.posAtCoords(event) ?? view.state.doc.length } });
      addFiles(view, files);
      return true;
    },
  });
}

export function MarkdownEditor(props: EditorProps): VNode {
  const form = useForm();
  const { schema, runAction } = useApp();
  const [isChoosing, setChoosing] = useState(false);
  const host = useRef<HTMLDivElement>(null);
  const view = useRef<EditorView>(null);
  // CodeMirror is created only once, so its callbacks read the latest props through this ref.
  const latest = useRef({ props, form });
  latest.current = { props, form };

  const latestView = useUploadTarget(view);
  // Where each running upload will go. The places move with the text, because the author may go on typing.
  const uploadPlaces = useRef(new Set<{ position: number }>());

  function addFiles(target: EditorView, files: File[]): void {
    const place = { position: target.state.selection.main.to };
    uploadPlaces.current.add(place);
    runAction(async () => {
      for (const file of files) {
        const insert = linkToFile(await latest.current.form.upload(file), file.type.startsWith("image/"));
        const from = place.position;
        const changes = target.state.changes({ from, insert });
        latestView().current?.dispatch({ changes, selection: target.state.selection.map(changes, 1) });
        place.position = from + insert.length;
      }
      return undefined;
    }).finally(() => uploadPlaces.current.delete(place));
  }

  useLayoutEffect(() => {
    const { language, source } = form.opened;
    const direction = schema.languages.find(({ code }) => code === language)?.direction ?? "ltr";
    const describedBy = props.describedBy && { "aria-describedby": props.describedBy };
    const extensions = [
      markdown({ base: markdownLanguage, completeHTMLTags: false }),
      syntaxHighlighting(STYLES),
      history(),
      dropCursor(),
      keymap.of([...TOOLBAR_COMMANDS, ...historyKeymap, ...defaultKeymap]),
      autocompletion({
        icons: false,
        override: [
          linkCompletion((search) => call("posts", { search, language, as: "link", from: form.fileNow() })),
        ],
      }),
      source
        ? [EditorState.readOnly.of(true), EditorView.editable.of(false)]
        : pasteAndDropHandlers(addFiles),
      EditorView.lineWrapping,
      EditorView.contentAttributes.of({
        "aria-label": props.label,
        ...describedBy,
        tabindex: "0",
        spellcheck: "true",
        lang: language,
        dir: direction,
      }),
      EditorView.updateListener.of(({ changes, docChanged, state, transactions }) => {
        for (const place of uploadPlaces.current) place.position = changes.mapPos(place.position);
        if (docChanged && !transactions.some((each) => each.annotation(REPLACED)))
          latest.current.props.onChange(state.sliceDoc());
      }),
    ];
    view.current = new EditorView({ doc: props.text, parent: host.current ?? undefined, extensions });
    return () => view.current?.destroy();
  }, []);

  useLayoutEffect(() => {
    const { state } = view.current ?? {};
    if (state && state.sliceDoc() !== props.text)
      view.current?.dispatch({
        changes: changeBetween(state.sliceDoc(), props.text),
        annotations: [REPLACED.of(true), Transaction.addToHistory.of(false)],
      });
  }, [props.text]);

  const withFocusedView = (step: (target: EditorView) => unknown) => () => {
    if (!view.current) return;
    view.current.focus();
    step(view.current);
  };
  return (
    <div class={props.hasToolbar ? "pane" : "markdown-field"}>
      {props.hasToolbar && (
        <div class="pane-bar">
          {TOOLBAR_COMMANDS.map(({ label, icon, run }) => (
            <IconButton key={label} icon={icon} label={label} onClick={withFocusedView(run)} />
          ))}
          <IconButton icon="image" label="Insert a picture" onClick={() => setChoosing(true)} />
        </div>
      )}
      <div class="markdown" ref={host} />
      {isChoosing && (
        <FileDialog
          onlyImages
          onPick={(href) => setTimeout(withFocusedView((target) => insertImage(target, href)))}
          onUpload={(files) => view.current && addFiles(view.current, files)}
          onClose={() => setChoosing(false)}
        />
      )}
    </div>
  );
}

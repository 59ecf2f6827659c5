import type { VNode } from "preact";
import { useState } from "preact/hooks";
import { withStatusOf } from "../../../src/schema/keys/status.js";
import { screenUrl, useApp } from "../app.js";
import { call } from "../server.js";
import { TermActions } from "../term-actions.js";
import { HistoryDialog } from "./dialogs.js";
import { setStatus, statusContext, supports } from "./sidebar.js";
import { clearUnsaved } from "./storage.js";
import { useForm } from "./values.js";

/** The bar above a form, with a link to its list, its save state, and buttons such as Save and Trash. */
export function Toolbar({ onSave }: { onSave(): Promise<boolean> }): VNode {
  const form = useForm();
  const { runAction, navigate, schema } = useApp();
  const [showsHistory, setShowsHistory] = useState(false);
  const { section, opened, isDirty } = form;
  const file = opened.source ? undefined : opened.address.file;
  const isTrash = opened.facts.status === "trash";
  const verb = file || opened.address.term ? "Edit" : "New";
  const noun = section?.singular.toLowerCase() ?? "file";

  async function duplicate(): Promise<string> {
    navigate(await call("duplicate", { file: file ?? "" }));
    return "The copy is a draft.";
  }

  async function toggleTrash(): Promise<void> {
    const before = form.data;
    setStatus(form, isTrash ? "draft" : "trash");
    // If that is refused or cancelled, the next Save must not trash the post.
    if (!(await onSave()))
      form.change(({ data }) => ({ data: withStatusOf(before, data ?? {}, statusContext(form)) }));
  }

  return (
    <header class="toolbar">
      {section && <a href={screenUrl({ list: section.name })}>{section.label}</a>}
      <h1>
        {opened.source ? "View" : verb} {noun}
      </h1>
      <span class="quiet state">{isDirty ? "Unsaved changes" : file}</span>
      {opened.facts.url && (
        <a class="button plain" href={opened.facts.url}>
          View page
        </a>
      )}
      {file && supports(form, "revisions") && (
        <button type="button" class="plain" onClick={() => setShowsHistory(true)}>
          Revisions
        </button>
      )}
      {file && section && (
        <button type="button" class="plain" onClick={() => runAction(duplicate)}>
          Duplicate
        </button>
      )}
      {file && opened.data && (
        <button type="button" class="plain" onClick={toggleTrash}>
          {isTrash ? "Restore" : "Trash"}
        </button>
      )}
      {section?.kind === "term" && (file || opened.address.term || opened.original) && (
        <TermActions
          section={section}
          address={opened.address}
          title={opened.facts.title || String(opened.data?.title || opened.original?.title)}
          language={opened.language}
          status={opened.facts.status}
          onRemoved={() => {
            clearUnsaved(schema.id, opened.address);
            navigate({ list: section.name, language: opened.address.language });
          }}
        />
      )}
      {!opened.source && (
        <button type="button" class="primary" onClick={onSave}>
          Save
        </button>
      )}
      {showsHistory && file && <HistoryDialog file={file} onClose={() => setShowsHistory(false)} />}
    </header>
  );
}

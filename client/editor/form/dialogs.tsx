import type { VNode } from "preact";
import { useState } from "preact/hooks";
import type { Conflict, FormState } from "../../../src/editor/protocol.js";
import { useApp } from "../app.js";
import { NO_GIT } from "../changes.js";
import { Dialog } from "../parts/dialog.js";
import { DiffTable } from "../parts/diff-table.js";
import { ProblemList } from "../parts/problem-list.js";
import { useCall } from "../server.js";
import { useForm } from "./values.js";

export const TIME_FORMAT = new Intl.DateTimeFormat("en", { dateStyle: "medium", timeStyle: "short" });

export function ConflictDialog({ conflict, onSave }: { conflict: Conflict; onSave(): void }): VNode {
  const form = useForm();
  const { runAction } = useApp();
  const { mine, theirs, hash, combined, onDisk } = conflict;
  function saveAs(change: Partial<FormState>): void {
    form.change({ ...change, hash });
    form.dismissConflict();
    onSave();
  }
  function keepMine(): void {
    if (onDisk) form.discarded.add("disk", onDisk);
    saveAs({});
  }
  return (
    <Dialog
      heading={theirs === undefined ? "The file has been deleted" : "The file has changed on disk"}
      onClose={form.dismissConflict}
    >
      <p>
        Something else has changed it since you opened it. Nothing has been written.{" "}
        {onDisk && "You can bring back whichever version you do not keep."}
      </p>
      <DiffTable before={theirs ?? ""} after={mine} headings={["On disk", "Yours"]} />
      <div class="buttons">
        {combined && (
          <button type="button" class="primary" onClick={() => saveAs(combined)}>
            Keep both changes
          </button>
        )}
        <button type="button" onClick={keepMine}>
          Keep mine
        </button>
        {theirs !== undefined && (
          <button type="button" onClick={() => runAction(() => form.reload().then(() => undefined))}>
            Use the one on disk
          </button>
        )}
      </div>
    </Dialog>
  );
}

function Revision({ file, id, onClose }: { file: string; id: string; onClose(): void }): VNode {
  const form = useForm();
  const { runAction } = useApp();
  const { result, problems } = useCall("revision", { file, id });
  if (!result) return <ProblemList problems={problems} />;
  function restore(): void {
    form.replace({ ...result });
    onClose();
    runAction(async () => "That revision is in the form. Save to keep it.");
  }
  return (
    <div>
      <DiffTable before={result.base} after={form.opened.base} headings={["This revision", "Now"]} />
      <div class="buttons">
        <button type="button" class="primary" onClick={restore}>
          Restore
        </button>
        {form.isDirty && (
          <span class="quiet">Your unsaved changes are set aside, and can be brought back.</span>
        )}
      </div>
    </div>
  );
}

export function HistoryDialog({ file, onClose }: { file: string; onClose(): void }): VNode {
  const { result: commits, problems } = useCall("history", { file });
  const [picked, setPicked] = useState<string>();
  const id = picked ?? commits?.[0]?.id;
  return (
    <Dialog heading="Revisions" onClose={onClose}>
      <ProblemList problems={problems} />
      {commits === null && <p class="empty">{NO_GIT}</p>}
      {commits?.length === 0 && <p class="empty">This file has not been committed yet.</p>}
      {id && (
        <div class="history">
          <ol>
            {commits?.map((commit) => (
              <li key={commit.id}>
                <button type="button" aria-pressed={commit.id === id} onClick={() => setPicked(commit.id)}>
                  <strong>{commit.message}</strong>
                  <span class="quiet">
                    {commit.author} · {TIME_FORMAT.format(commit.time)}
                  </span>
                </button>
              </li>
            ))}
          </ol>
          <Revision key={id} file={file} id={id} onClose={onClose} />
        </div>
      )}
    </Dialog>
  );
}

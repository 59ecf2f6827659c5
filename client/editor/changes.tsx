import type { VNode } from "preact";
import { useState } from "preact/hooks";
import type { UncommittedFile } from "../../src/editor/protocol.js";
import { count, toggled, useApp, useTitle } from "./app.js";
import { GitHost } from "./git-host.js";
import { DiffTable } from "./parts/diff-table.js";
import { ProblemList } from "./parts/problem-list.js";
import { call, useCall } from "./server.js";

export const NO_GIT =
  "This site is not in a git repository, so there is no history. Everything else works without it.";

function FileDiff({ file }: { file: string }): VNode {
  const { result, problems } = useCall("difference", { file }, useApp().refreshCount);
  return result ? (
    <DiffTable {...result} headings={["Last commit", "Now"]} />
  ) : (
    <ProblemList problems={problems} />
  );
}

function ChangeItem({
  change,
  isChosen,
  onToggle,
}: {
  change: UncommittedFile;
  isChosen: boolean;
  onToggle(): void;
}): VNode {
  const [isOpen, setOpen] = useState(false);
  return (
    <li>
      <div class="line">
        <label class="check">
          <input type="checkbox" checked={isChosen} onChange={onToggle} />
          <strong>{change.title}</strong>{" "}
          <code>{change.from ? `${change.from} → ${change.file}` : change.file}</code>
        </label>
        <span class={`badge ${change.state}`}>{change.state}</span>
        <button type="button" aria-expanded={isOpen} onClick={() => setOpen(!isOpen)}>
          Differences
        </button>
      </div>
      {isOpen && <FileDiff file={change.file} />}
    </li>
  );
}

export function Changes(): VNode {
  const { refreshCount, runAction } = useApp();
  const { result: changes, problems } = useCall("changes", {}, refreshCount);
  const [leftOut, setLeftOut] = useState<readonly string[]>([]);
  const [message, setMessage] = useState("");
  const [isCommitting, setCommitting] = useState(false);
  const files = changes?.map(({ file }) => file).filter((file) => !leftOut.includes(file)) ?? [];
  useTitle("Changes");

  async function commit(): Promise<string> {
    setCommitting(true);
    await call("commit", { files, message }).finally(() => setCommitting(false));
    setMessage("");
    return `Committed ${count(files.length, "file")}.`;
  }

  return (
    <div class="page">
      <header class="page-head">
        <h1>Changes</h1>
      </header>
      <ProblemList problems={problems} />
      {changes === null && <p class="empty">{NO_GIT}</p>}
      {changes && <GitHost />}
      {changes?.length === 0 && <p class="empty">All content is committed.</p>}
      {changes && changes.length > 0 && (
        <>
          <ul class="box changes">
            {changes.map((change) => (
              <ChangeItem
                key={change.file}
                change={change}
                isChosen={!leftOut.includes(change.file)}
                onToggle={() => setLeftOut(toggled(leftOut, change.file))}
              />
            ))}
          </ul>
          <div class="box">
            <div class="control">
              <label for="message">Message</label>
              <textarea
                id="message"
                rows={2}
                placeholder="What has changed, in a line"
                value={message}
                onInput={(event) => setMessage(event.currentTarget.value)}
              />
            </div>
            <button
              type="button"
              class="primary"
              disabled={files.length === 0 || isCommitting}
              onClick={() => runAction(commit)}
            >
              Commit
            </button>
          </div>
        </>
      )}
    </div>
  );
}

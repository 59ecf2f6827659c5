import type { VNode } from "preact";
import { useState } from "preact/hooks";
import type { Change } from "../../src/editor/protocol.js";
import { count, toggled, useApp, useTitle } from "./app.js";
import { Difference } from "./parts/difference.js";
import { Remarks } from "./parts/remarks.js";
import { call, useCall } from "./server.js";

export const NO_GIT =
  "This site is not in a git repository, so there is no history. Everything else works without it.";

function FileDifference({ file }: { file: string }): VNode {
  const { answer, problems } = useCall("difference", { file }, useApp().turn);
  return answer ? (
    <Difference {...answer} headings={["Last commit", "Now"]} />
  ) : (
    <Remarks remarks={problems} />
  );
}

function ChangeItem({
  change,
  isChosen,
  onToggle,
}: {
  change: Change;
  isChosen: boolean;
  onToggle(): void;
}): VNode {
  const [isOpen, setOpen] = useState(false);
  return (
    <li>
      <div class="line">
        <label class="check">
          <input type="checkbox" checked={isChosen} onChange={onToggle} />
          <strong>{change.title}</strong> <code>{change.file}</code>
        </label>
        <span class={`badge ${change.state}`}>{change.state}</span>
        <button type="button" aria-expanded={isOpen} onClick={() => setOpen(!isOpen)}>
          Differences
        </button>
      </div>
      {isOpen && <FileDifference file={change.file} />}
    </li>
  );
}

export function Changes(): VNode {
  const { turn, perform } = useApp();
  const { answer: changes, problems } = useCall("changes", {}, turn);
  const [leftOut, setLeftOut] = useState<readonly string[]>([]);
  const [message, setMessage] = useState("");
  const files = changes?.map(({ file }) => file).filter((file) => !leftOut.includes(file)) ?? [];
  useTitle("Changes");

  async function commit(): Promise<string> {
    await call("commit", { files, message });
    setMessage("");
    return `Committed ${count(files.length, "file")}.`;
  }

  return (
    <div class="page">
      <header class="page-head">
        <h1>Changes</h1>
        {changes && (
          <button type="button" onClick={() => perform(() => call("push", {}).then(() => "Pushed."))}>
            Push
          </button>
        )}
      </header>
      <Remarks remarks={problems} />
      {changes === null && <p class="empty">{NO_GIT}</p>}
      {changes?.length === 0 && (
        <p class="empty">All content is committed. Push sends the commits to the git host.</p>
      )}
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
              disabled={files.length === 0}
              onClick={() => perform(commit)}
            >
              Commit
            </button>
          </div>
        </>
      )}
    </div>
  );
}

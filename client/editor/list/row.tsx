import type { VNode } from "preact";
import { useLayoutEffect, useRef } from "preact/hooks";
import type { CallInput, ListRow, Section } from "../../../src/editor/protocol.js";
import { STATUS_LABELS, screenUrl, useApp, withNotes } from "../app.js";
import { Icon } from "../parts/icon.js";
import { call } from "../server.js";
import { TermActions } from "../term-actions.js";

/** The file that a row's actions change. Undefined for a read-only row, or one shown only as an ancestor. */
export function fileToChange({ address, ancestorType, source }: ListRow): string | undefined {
  return ancestorType || source ? undefined : address.file;
}

function rowUnder({ clientX, clientY }: PointerEvent): HTMLElement | null | undefined {
  return document.elementFromPoint(clientX, clientY)?.closest<HTMLElement>("tr[data-file]");
}

function markTarget(row: HTMLElement | null | undefined): void {
  document.querySelector("tr.target")?.classList.remove("target");
  row?.classList.add("target");
}

/** The handle for reordering a row. Uses pointer events, because tablets lack HTML drag and drop. */
function ReorderHandle({ file, title }: { file: string; title: string }): VNode {
  const { runAction } = useApp();
  const button = useRef<HTMLButtonElement>(null);
  const wasMoved = useRef(false);
  // Moving a row in the DOM drops the focus, so give it back to the handle.
  useLayoutEffect(() => {
    if (wasMoved.current && document.activeElement === document.body) button.current?.focus();
  });

  function move(where: Omit<CallInput<"reorder">, "file">): void {
    wasMoved.current = true;
    runAction(async () => {
      const { place, of } = await call("reorder", { file, ...where });
      return `${title} is now ${place} of ${of}.`;
    });
  }

  return (
    <button
      ref={button}
      type="button"
      class="plain handle"
      aria-label={`Reorder ${title}`}
      title="Drag it, or press the up and down arrow keys"
      onKeyDown={(event) => {
        const by = { ArrowUp: -1, ArrowDown: 1 }[event.key];
        if (!by) return;
        event.preventDefault();
        move({ by });
      }}
      onBlur={({ relatedTarget }) => {
        if (relatedTarget) wasMoved.current = false;
      }}
      onPointerDown={(event) => event.currentTarget.setPointerCapture(event.pointerId)}
      onPointerMove={(event) => event.buttons > 0 && markTarget(rowUnder(event))}
      onPointerUp={(event) => {
        const onto = rowUnder(event)?.dataset.file;
        markTarget(undefined);
        if (onto && onto !== file) move({ onto });
      }}
    >
      <Icon name="grip" />
    </button>
  );
}

function Actions({ row, section }: { row: ListRow; section: Section }): VNode {
  const { status, title, url, address, languages, source } = row;
  const file = fileToChange(row);
  const { runAction, navigate } = useApp();
  const action = (label: string, work: (file: string) => Promise<string>): VNode | undefined =>
    file === undefined ? undefined : (
      <button type="button" class="plain" onClick={() => runAction(() => work(file))}>
        {label}
      </button>
    );
  const setStatus = (wanted: string, done: string) => (own: string) =>
    call("bulk", { files: [own], status: wanted }).then((report) => withNotes(done, report));
  async function duplicate(own: string): Promise<string> {
    navigate(await call("duplicate", { file: own }));
    return "The copy is a draft.";
  }
  const termActions = section.kind === "term" && !source && (
    <TermActions section={section} address={address} title={title} language={languages[0]} status={status} />
  );
  if (status === "trash")
    return (
      <span class="actions">
        {action("Restore", setStatus("draft", `${title} is a draft again.`))}
        {termActions}
      </span>
    );
  return (
    <span class="actions">
      {url && <a href={url}>View</a>}
      {action("Duplicate", duplicate)}
      {action("Trash", setStatus("trash", `${title} is in the trash.`))}
      {termActions}
    </span>
  );
}

interface RowProps {
  readonly row: ListRow;
  readonly section: Section;
  readonly canReorder: boolean;
  readonly isChosen: boolean;
  onToggle(file: string): void;
}

export function TableRow({ row, section, canReorder, isChosen, onToggle }: RowProps): VNode {
  const { title, status, ancestorType, source } = row;
  const file = fileToChange(row);
  return (
    <tr class={ancestorType ? "context" : undefined} data-file={file}>
      <td class="choose">
        {file && (
          <input
            type="checkbox"
            aria-label={`Select ${title}`}
            checked={isChosen}
            onChange={() => onToggle(file)}
          />
        )}
      </td>
      <td>
        <div class="name" style={{ "--depth": row.depth }}>
          {canReorder && file && <ReorderHandle file={file} title={title} />}
          <a href={screenUrl(row.address)} dir="auto">
            {title}
          </a>
          {ancestorType && <span class="quiet">{ancestorType}</span>}
          {status !== "publish" && <span class={`badge ${status}`}>{STATUS_LABELS[status]}</span>}
          {row.isHeldBack && <span class="badge draft">Held back by its parent</span>}
          {row.hasErrors && <span class="badge deleted">Has errors</span>}
          {source && <span class="badge">From {source}</span>}
          {!ancestorType && <Actions row={row} section={section} />}
        </div>
      </td>
      {section.columns.map(({ key }, index) => (
        <td key={key} class={`cell-${key}`}>
          {row.cells[index]}
        </td>
      ))}
      {useApp().schema.languages.length > 1 && <td class="languages">{row.languages.join(" ")}</td>}
    </tr>
  );
}

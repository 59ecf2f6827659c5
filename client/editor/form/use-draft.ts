import { useEffect, useRef, useState } from "preact/hooks";
import { isSame } from "../../../src/changes/data.js";
import type { Conflict, Draft, Opened } from "../../../src/editor/protocol.js";
import { hrefOf, useApp } from "../app.js";
import { call } from "../server.js";
import { forget, keep, recall } from "./storage.js";

/** A file in a form: as it is on disk, and as it has been edited. */
export interface Editing {
  readonly opened: Opened;
  readonly draft: Draft;
  readonly isDirty: boolean;
  /** The draft was found in the browser, from an earlier visit. */
  readonly isRecalled: boolean;
  readonly conflict: Conflict | undefined;
  change(changing: Partial<Draft> | ((draft: Draft) => Partial<Draft>)): void;
  /** Gives the other files that it changed, or undefined where there is a conflict to settle first. */
  save(): Promise<readonly string[] | undefined>;
  /** Drops the edits, and reads the file again. */
  reload(): Promise<void>;
  dismissConflict(): void;
  /** The draft's file as of this moment, which a new post has once it is saved. */
  fileNow(): string | undefined;
}

const draftOf = ({ address, version, base, data, body }: Draft): Draft => ({
  address,
  version,
  base,
  data,
  body,
});
const isAlike = (a: Draft, b: Draft): boolean =>
  a.base === b.base && a.body === b.body && isSame(a.data, b.data);

export function useDraft(first: Opened): Editing {
  const { id } = useApp().schema;
  const [state, setState] = useState(() => {
    const recalled = first.source ? undefined : recall(id, first.address);
    const isRecalled = recalled !== undefined && !isAlike({ ...recalled, base: first.base }, first);
    return { opened: first, draft: isRecalled ? recalled : draftOf(first), isRecalled };
  });
  const [conflict, setConflict] = useState<Conflict>();
  // Saving and uploading go on over several renders.
  const latest = useRef(state);
  const isKept = useRef(true);

  function update(changed: Partial<typeof state>): void {
    const next = { ...latest.current, ...changed };
    forget(id, latest.current.draft.address);
    isKept.current = isAlike(next.draft, next.opened) || keep(id, next.draft);
    latest.current = next;
    setState(next);
  }

  useEffect(() => {
    if (!state.isRecalled) forget(id, first.address);
    // Another tab may have taken the work over, so it is stored once more.
    function warn(event: Event): void {
      update({});
      if (!isKept.current) event.preventDefault();
    }
    addEventListener("beforeunload", warn);
    return () => removeEventListener("beforeunload", warn);
  }, []);

  async function save(): Promise<readonly string[] | undefined> {
    const sent = latest.current.draft;
    const place = location.href;
    const answer = await call("save", sent);
    setConflict("conflict" in answer ? answer.conflict : undefined);
    if ("conflict" in answer) return undefined;
    const opened = await call("open", { file: answer.file });
    const { draft } = latest.current;
    // What was typed meanwhile stays.
    const typed = draft === sent ? {} : { data: draft.data, body: draft.body };
    update({ opened, draft: { ...draftOf(opened), ...typed }, isRecalled: false });
    if (location.href === place) history.replaceState(null, "", hrefOf(opened.address));
    return answer.updated;
  }

  return {
    ...state,
    conflict,
    isDirty: !isAlike(state.draft, state.opened),
    save,
    change(changing) {
      const { draft } = latest.current;
      update({ draft: { ...draft, ...(typeof changing === "function" ? changing(draft) : changing) } });
    },
    async reload() {
      update({ draft: draftOf(latest.current.opened) });
      const opened = await call("open", latest.current.draft.address);
      setConflict(undefined);
      update({ opened, draft: draftOf(opened), isRecalled: false });
    },
    dismissConflict: () => setConflict(undefined),
    fileNow: () => latest.current.draft.address.file,
  };
}

import { useEffect, useRef, useState } from "preact/hooks";
import { isSame } from "../../../src/changes/data.js";
import type { Conflict, FormState, OpenedForm } from "../../../src/editor/protocol.js";
import { screenUrl, useApp } from "../app.js";
import { call } from "../server.js";
import { clearUnsaved, loadUnsaved, storeUnsaved } from "./storage.js";

/** A file in a form: as it is on disk, and as it has been edited. */
export interface Editing {
  readonly opened: OpenedForm;
  readonly edited: FormState;
  readonly isDirty: boolean;
  /** The edited was found in the browser, from an earlier visit. */
  readonly isRestored: boolean;
  readonly conflict: Conflict | undefined;
  change(changing: Partial<FormState> | ((edited: FormState) => Partial<FormState>)): void;
  /** Gives the other files that it changed, or undefined where there is a conflict to settle first. */
  save(): Promise<readonly string[] | undefined>;
  /** Drops the edits, and reads the file again. */
  reload(): Promise<void>;
  dismissConflict(): void;
  /** The edited's file as of this moment, which a new post has once it is saved. */
  fileNow(): string | undefined;
}

const formStateOf = ({ address, hash, base, data, body }: FormState): FormState => ({
  address,
  hash,
  base,
  data,
  body,
});
const isAlike = (a: FormState, b: FormState): boolean =>
  a.base === b.base && a.body === b.body && isSame(a.data, b.data);

export function useEditing(first: OpenedForm): Editing {
  const { id } = useApp().schema;
  const [state, setState] = useState(() => {
    const restored = first.source ? undefined : loadUnsaved(id, first.address);
    const isRestored = restored !== undefined && !isAlike({ ...restored, base: first.base }, first);
    return { opened: first, edited: isRestored ? restored : formStateOf(first), isRestored };
  });
  const [conflict, setConflict] = useState<Conflict>();
  // Saving and uploading go on over several renders.
  const latest = useRef(state);
  const isKept = useRef(true);

  function update(changed: Partial<typeof state>): void {
    const next = { ...latest.current, ...changed };
    clearUnsaved(id, latest.current.edited.address);
    isKept.current = isAlike(next.edited, next.opened) || storeUnsaved(id, next.edited);
    latest.current = next;
    setState(next);
  }

  useEffect(() => {
    if (!state.isRestored) clearUnsaved(id, first.address);
    // Another tab may have taken the work over, so it is stored once more.
    function warn(event: Event): void {
      update({});
      if (!isKept.current) event.preventDefault();
    }
    addEventListener("beforeunload", warn);
    return () => removeEventListener("beforeunload", warn);
  }, []);

  async function save(): Promise<readonly string[] | undefined> {
    const sent = latest.current.edited;
    const place = location.href;
    const answer = await call("save", sent);
    setConflict("conflict" in answer ? answer.conflict : undefined);
    if ("conflict" in answer) return undefined;
    const opened = await call("open", { file: answer.file });
    const { edited } = latest.current;
    // What was typed meanwhile stays.
    const typed = edited === sent ? {} : { data: edited.data, body: edited.body };
    update({ opened, edited: { ...formStateOf(opened), ...typed }, isRestored: false });
    if (location.href === place) history.replaceState(null, "", screenUrl(opened.address));
    return answer.updated;
  }

  return {
    ...state,
    conflict,
    isDirty: !isAlike(state.edited, state.opened),
    save,
    change(changing) {
      const { edited } = latest.current;
      update({ edited: { ...edited, ...(typeof changing === "function" ? changing(edited) : changing) } });
    },
    async reload() {
      update({ edited: formStateOf(latest.current.opened) });
      const opened = await call("open", latest.current.edited.address);
      setConflict(undefined);
      update({ opened, edited: formStateOf(opened), isRestored: false });
    },
    dismissConflict: () => setConflict(undefined),
    fileNow: () => latest.current.edited.address.file,
  };
}

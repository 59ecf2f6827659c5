import { useEffect, useRef, useState } from "preact/hooks";
import type { Conflict, FormState, OpenedForm, Report } from "../../../src/editor/protocol.js";
import { isSame } from "../../../src/schema/values/data.js";
import { screenUrl, useApp } from "../app.js";
import { call } from "../server.js";
import { clearUnsaved, loadUnsaved, storeUnsaved } from "./storage.js";

/**
 * A form's state: the file as it is on disk (`opened`), the user's edits (`edited`), and the actions on them.
 */
export interface Editing {
  readonly opened: OpenedForm;
  readonly edited: FormState;
  readonly isDirty: boolean;
  /** Whether the edits were restored from local storage, from an earlier visit. */
  readonly isRestored: boolean;
  readonly conflict: Conflict | undefined;
  change(patch: Partial<FormState> | ((edited: FormState) => Partial<FormState>)): void;
  /** Saves the form. Returns what the save did, or undefined if there is a conflict. */
  save(): Promise<Report | undefined>;
  /** Discards the edits, and reads the file again. */
  reload(): Promise<void>;
  dismissConflict(): void;
  /** The form's file, read at call time and not from the last render. Undefined until a new post is saved. */
  fileNow(): string | undefined;
}

const formStateOf = ({ address, hash, base, data, body }: FormState): FormState => ({
  address,
  hash,
  base,
  data,
  body,
});
const hasSameContent = (a: FormState, b: FormState): boolean =>
  a.base === b.base && a.body === b.body && isSame(a.data, b.data);

export function useEditing(first: OpenedForm): Editing {
  const { id } = useApp().schema;
  const [state, setState] = useState(() => {
    const restored = first.source ? undefined : loadUnsaved(id, first.address);
    const isRestored = restored !== undefined && !hasSameContent({ ...restored, base: first.base }, first);
    return { opened: first, edited: isRestored ? restored : formStateOf(first), isRestored };
  });
  const [conflict, setConflict] = useState<Conflict>();
  // Saves and uploads span several renders, so they read the latest state through this ref.
  const latest = useRef(state);
  const isStored = useRef(true);

  function update(changed: Partial<typeof state>): void {
    const next = { ...latest.current, ...changed };
    clearUnsaved(id, latest.current.edited.address);
    isStored.current = hasSameContent(next.edited, next.opened) || storeUnsaved(id, next.edited);
    latest.current = next;
    setState(next);
  }

  useEffect(() => {
    if (!state.isRestored) clearUnsaved(id, first.address);
    // Before the page unloads, store the work again, since another tab may have taken it over. Warn the user
    // if it cannot be stored.
    function warn(event: Event): void {
      update({});
      if (!isStored.current) event.preventDefault();
    }
    addEventListener("beforeunload", warn);
    return () => removeEventListener("beforeunload", warn);
  }, []);

  async function save(): Promise<Report | undefined> {
    const sent = latest.current.edited;
    const urlAtStart = location.href;
    const result = await call("save", sent);
    setConflict("conflict" in result ? result.conflict : undefined);
    if ("conflict" in result) return undefined;
    const opened = await call("open", { file: result.file });
    const { edited } = latest.current;
    // Keep anything that the user typed while the save was in progress.
    const typed = edited === sent ? {} : { data: edited.data, body: edited.body };
    update({ opened, edited: { ...formStateOf(opened), ...typed }, isRestored: false });
    if (location.href === urlAtStart) history.replaceState(null, "", screenUrl(opened.address));
    return result.report;
  }

  return {
    ...state,
    conflict,
    isDirty: !hasSameContent(state.edited, state.opened),
    save,
    change(patch) {
      const { edited } = latest.current;
      update({ edited: { ...edited, ...(typeof patch === "function" ? patch(edited) : patch) } });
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

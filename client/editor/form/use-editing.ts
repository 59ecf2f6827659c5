import { useEffect, useRef, useState } from "preact/hooks";
import { mergeEdits } from "../../../src/editor/merge-edits.js";
import type { Conflict, EditorProblem, FormState, OpenedForm, Saved } from "../../../src/editor/protocol.js";
import { isSame } from "../../../src/schema/values/data.js";
import { screenUrl, useApp } from "../app.js";
import { call, ServerError } from "../server.js";
import { clearUnsaved, storeUnsaved } from "./storage.js";
import { type DiscardedVersions, useDiscarded } from "./use-discarded.js";

interface State {
  /** The file as it is on disk. */
  readonly opened: OpenedForm;
  readonly edited: FormState;
  /** Whether the edits were restored from local storage, from an earlier visit. */
  readonly isRestored: boolean;
  /** Increases when the values are replaced from outside. Used as a key, so that controls drop what they remember. */
  readonly generation: number;
  /** Why the last save was refused, until the next edit. */
  readonly refusal: readonly EditorProblem[];
}

/** A form's state, and the actions on it. */
export interface Editing extends State {
  readonly isDirty: boolean;
  readonly conflict: Conflict | undefined;
  readonly discarded: DiscardedVersions;
  change(patch: Partial<FormState> | ((edited: FormState) => Partial<FormState>)): void;
  /** Puts another version into the form. Unsaved edits join the discarded versions. */
  replace(version: Partial<FormState>): void;
  /** Saves the form. Returns what the save did, or undefined if there is a conflict. */
  save(): Promise<Saved | undefined>;
  /** Reads the file again. Unsaved edits join the discarded versions. */
  reload(): Promise<void>;
  dismissConflict(): void;
  /** The form's file, read at call time and not from the last render. Undefined until a new post is saved. */
  fileNow(): string | undefined;
}

const formStateOf = ({ address, hash, base, data, body, newId }: FormState): FormState => ({
  address,
  hash,
  base,
  data,
  body,
  newId,
});
const hasSameContent = (a: FormState, b: FormState): boolean =>
  a.base === b.base && a.body === b.body && isSame(a.data, b.data);

/** The form after a save, with whatever the author typed while the save was in progress. */
function withLaterEdits(
  sent: FormState,
  edited: FormState,
  opened: OpenedForm,
  { isMerged }: Saved,
): FormState {
  if (edited === sent) return formStateOf(opened);
  const merged = mergeEdits({ base: sent, mine: edited, theirs: opened });
  // The typing overlaps someone else's change. With the old hash, the next save asks what to keep.
  if (!merged && isMerged) return { ...edited, address: opened.address };
  const { data, body } = merged ?? edited;
  return { ...formStateOf(opened), data, body };
}

export function useEditing(first: OpenedForm, unsaved: FormState | undefined): Editing {
  const { id } = useApp().schema;
  const [state, setState] = useState((): State => {
    const isRestored = unsaved !== undefined && !hasSameContent({ ...unsaved, base: first.base }, first);
    // Work that an earlier release stored has no `newId`.
    const edited = isRestored ? { newId: first.newId, ...unsaved } : formStateOf(first);
    return { opened: first, edited, isRestored, generation: 0, refusal: [] };
  });
  const [conflict, setConflict] = useState<Conflict>();
  // Saves and uploads span several renders, so they read the latest state through this ref.
  const latest = useRef(state);
  const isStored = useRef(true);
  const discarded = useDiscarded(() => latest.current.edited.address);

  function update(changed: Partial<State>): void {
    const next = { ...latest.current, refusal: [], ...changed };
    clearUnsaved(id, latest.current.edited.address);
    isStored.current = hasSameContent(next.edited, next.opened) || storeUnsaved(id, next.edited);
    latest.current = next;
    setState(next);
  }

  useEffect(() => {
    update({});
    // Before the page unloads, store the work again, since another tab may have taken it over. Warn the user
    // if it cannot be stored.
    function warn(event: Event): void {
      update({});
      if (!isStored.current) event.preventDefault();
    }
    addEventListener("beforeunload", warn);
    return () => removeEventListener("beforeunload", warn);
  }, []);

  function showOpened(opened: OpenedForm, changed: Partial<State>, urlAtStart: string): void {
    update({ opened, isRestored: false, ...changed });
    if (location.href === urlAtStart) history.replaceState(null, "", screenUrl(opened.address));
  }

  async function save(): Promise<Saved | undefined> {
    const sent = latest.current.edited;
    const urlAtStart = location.href;
    const result = await call("save", sent).catch((error) => {
      if (error instanceof ServerError && latest.current.edited === sent) update({ refusal: error.problems });
      throw error;
    });
    setConflict("conflict" in result ? result.conflict : undefined);
    if ("conflict" in result) return undefined;
    const opened = await call("open", { file: result.file });
    const { edited, generation } = latest.current;
    const changed = {
      edited: withLaterEdits(sent, edited, opened, result),
      generation: result.isMerged ? generation + 1 : generation,
    };
    showOpened(opened, changed, urlAtStart);
    return result;
  }

  function replace(version: Partial<FormState>): void {
    const { edited, opened, generation } = latest.current;
    update({ edited: { ...edited, ...version }, generation: generation + 1, isRestored: false });
    if (!hasSameContent(edited, opened)) discarded.add("form", edited);
  }

  return {
    ...state,
    conflict,
    discarded,
    isDirty: !hasSameContent(state.edited, state.opened),
    save,
    replace,
    change(patch) {
      const { edited } = latest.current;
      update({ edited: { ...edited, ...(typeof patch === "function" ? patch(edited) : patch) } });
    },
    async reload() {
      const urlAtStart = location.href;
      const opened = await call(
        "open",
        conflict ? { file: conflict.file } : latest.current.edited.address,
      ).catch((error) => {
        // The file has gone, and the author still wants to be rid of the edits.
        replace({ ...formStateOf(latest.current.opened) });
        throw error;
      });
      setConflict(undefined);
      replace(formStateOf(opened));
      showOpened(opened, {}, urlAtStart);
    },
    dismissConflict: () => setConflict(undefined),
    fileNow: () => latest.current.edited.address.file,
  };
}

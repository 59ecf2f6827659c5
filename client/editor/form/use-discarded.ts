import { useRef, useState } from "preact/hooks";
import type { FormAddress, ParsedText } from "../../../src/editor/protocol.js";
import { useApp } from "../app.js";
import { type Discarded, loadDiscarded, storeDiscarded } from "./storage.js";

const MAX_VERSIONS = 5;

/** The latest versions of a post that the author chose not to keep, newest first. */
export interface DiscardedVersions {
  readonly all: readonly Discarded[];
  add(side: Discarded["side"], text: ParsedText): void;
  forget(version: Discarded): void;
}

export function useDiscarded(addressNow: () => FormAddress): DiscardedVersions {
  const { id } = useApp().schema;
  const [all, setAll] = useState<readonly Discarded[]>(() => loadDiscarded(id, addressNow()));
  // If local storage is full, the versions last only as long as the form is open.
  const unstored = useRef<readonly Discarded[] | undefined>(undefined);

  function update(change: (versions: readonly Discarded[]) => Discarded[]): void {
    // Read the list again, because another tab may have added to it.
    const versions = change(unstored.current ?? loadDiscarded(id, addressNow())).slice(0, MAX_VERSIONS);
    unstored.current = storeDiscarded(id, addressNow(), versions) ? undefined : versions;
    setAll(versions);
  }

  return {
    all,
    add: (side, { base, data, body }) =>
      update((versions) => [{ side, time: Date.now(), base, data, body }, ...versions]),
    forget: ({ time, side }) =>
      update((versions) => versions.filter((each) => each.time !== time || each.side !== side)),
  };
}

import { useEffect, useRef, useState } from "preact/hooks";
import type { Facts, FormState, OpenedForm } from "../../../src/editor/protocol.js";
import { call, problemsOf } from "../server.js";

export interface LivePreview {
  readonly facts: Facts;
  /** The HTML of the last preview that could be rendered. */
  readonly html?: string;
  readonly hasLoaded?: boolean;
}

/**
 * Asks the server to preview the form after each edit. Only one request runs at a time, and the next one
 * includes everything typed meanwhile.
 */
export function useLivePreview(opened: OpenedForm, edited: FormState): LivePreview {
  const [preview, setPreview] = useState<LivePreview>({ facts: opened.facts });
  const waiting = useRef<FormState | undefined>(undefined);
  const isRunning = useRef(false);

  async function run(): Promise<void> {
    isRunning.current = true;
    for (let next = waiting.current; next; next = waiting.current) {
      waiting.current = undefined;
      await call("preview", next).then(
        ({ facts, html }) => setPreview((last) => ({ facts, html: html ?? last.html, hasLoaded: true })),
        (error) => setPreview((last) => ({ ...last, facts: { ...last.facts, problems: problemsOf(error) } })),
      );
    }
    isRunning.current = false;
  }

  useEffect(() => {
    waiting.current = edited;
    if (!isRunning.current && !opened.source) run();
  }, [edited]);
  return preview;
}

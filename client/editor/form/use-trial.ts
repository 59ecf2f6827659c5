import { useEffect, useRef, useState } from "preact/hooks";
import type { Draft, Facts, Opened } from "../../../src/editor/protocol.js";
import { call, problemsOf } from "../server.js";

export interface Trial {
  readonly facts: Facts;
  /** The last page that could be made. */
  readonly html?: string;
  readonly hasAnswer?: boolean;
}

/** Has the site try each state of a draft. One request runs at a time, and the next takes all that was typed meanwhile. */
export function useTrial(opened: Opened, draft: Draft): Trial {
  const [trial, setTrial] = useState<Trial>({ facts: opened.facts });
  const waiting = useRef<Draft | undefined>(undefined);
  const isRunning = useRef(false);

  async function run(): Promise<void> {
    isRunning.current = true;
    for (let next = waiting.current; next; next = waiting.current) {
      waiting.current = undefined;
      await call("tryOut", next).then(
        ({ facts, html }) => setTrial((last) => ({ facts, html: html ?? last.html, hasAnswer: true })),
        (error) => setTrial((last) => ({ ...last, facts: { ...last.facts, remarks: problemsOf(error) } })),
      );
    }
    isRunning.current = false;
  }

  useEffect(() => {
    waiting.current = draft;
    if (!isRunning.current && !opened.source) run();
  }, [draft]);
  return trial;
}

import path from "node:path";
import type { UserConfig } from "../../interface/options.js";
import { isRecord } from "../../support/collections.js";
import { fail } from "../../support/diagnostics/diagnostic.js";
import { readText } from "../../support/files/decode.js";

export const STATE_FILE = "import-state.json";
const VERSION = 1;

/** What the last import wrote, so that an update can tell whose a change is. */
export interface State {
  /** The options that decide what is published, which an update must share. */
  readonly asked: {
    readonly private: string[];
    readonly public: string[];
    readonly site: boolean;
    readonly media: boolean;
  };
  /** As it was first written. */
  readonly config: UserConfig;
  /** Of each file's text: a post's by its guid, a term's by its id, and any other's by its name. */
  readonly hashes: Readonly<Record<string, string>>;
}

/** Undefined for a site that has none, as those of the first release. */
export function readState(root: string): State | undefined {
  const text = readText(path.join(root, STATE_FILE));
  if (text === undefined) return undefined;
  try {
    const state: unknown = JSON.parse(text);
    const isWhole = isRecord(state) && [state.asked, state.config, state.hashes].every(isRecord);
    if (isWhole && state.version === VERSION) return state as unknown as State;
  } catch {
    // Damage of either kind gets the same advice.
  }
  const message = "The file is damaged, or comes from a newer Typecase.";
  const hint = "Restore it. If you delete it, an update treats every difference as a conflict.";
  return fail({ code: "import-state", file: STATE_FILE, message, hint });
}

export function formatState(state: State): string {
  return `${JSON.stringify({ version: VERSION, ...state }, null, 1)}\n`;
}

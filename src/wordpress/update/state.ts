import path from "node:path";
import type { UserConfig } from "../../interface/options.js";
import { isRecord } from "../../support/collections.js";
import { fail } from "../../support/diagnostics/diagnostic.js";
import { readText } from "../../support/files/decode.js";

export const STATE_FILE = "import-state.json";
const VERSION = 1;

/**
 * The content of `import-state.json`. An update uses it to tell the owner's edits from WordPress's changes.
 */
export interface State {
  /** The command's options that decide what is published. An update inherits them. */
  readonly asked: {
    readonly private: string[];
    readonly public: string[];
    readonly site: boolean;
    readonly media: boolean;
  };
  /** The config as the first import wrote it. */
  readonly config: UserConfig;
  /** A hash of each imported file's text. The key is a post's guid, a term's id, or else the file's name. */
  readonly hashes: Readonly<Record<string, string>>;
}

/** Reads `import-state.json`. Undefined if there is none, as in a site that the first release imported. */
export function readState(root: string): State | undefined {
  const text = readText(path.join(root, STATE_FILE));
  if (text === undefined) return undefined;
  try {
    const state: unknown = JSON.parse(text);
    const isWhole = isRecord(state) && [state.asked, state.config, state.hashes].every(isRecord);
    if (isWhole && state.version === VERSION) return state as unknown as State;
  } catch {
    // Invalid JSON gets the same error as valid JSON of the wrong shape, below.
  }
  const message = "The file is damaged, or comes from a newer Typecase.";
  const hint = "Restore it. If you delete it, an update treats every difference as a conflict.";
  return fail({ code: "import-state", file: STATE_FILE, message, hint });
}

export function formatState(state: State): string {
  return `${JSON.stringify({ version: VERSION, ...state }, null, 1)}\n`;
}

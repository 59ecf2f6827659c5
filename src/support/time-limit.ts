import { createContext, Script } from "node:vm";
import { lazy } from "./collections.js";
import { systemCode } from "./diagnostics/diagnostic.js";

export class TimeLimitError extends Error {}

/** A text with fewer characters than this is quick to process whatever it holds, so it needs no time limit. */
const MIN_GUARDED_LENGTH = 2000;
const sandbox = lazy(() => ({ context: createContext({}), script: new Script("step()") }));

/**
 * Runs `step`, which processes `text`, and throws a `TimeLimitError` if it takes far longer than a text of that length
 * should. Parsers and highlighters take quadratic time on some inputs, and we cannot detect them all in advance.
 */
export function withTimeLimit<T>(text: string, step: () => T): T {
  if (text.length < MIN_GUARDED_LENGTH) return step();
  const { context, script } = sandbox();
  const timeout = Math.ceil(5000 + text.length / 50);
  try {
    return script.runInContext(Object.assign(context, { step }), { timeout });
  } catch (error) {
    if (systemCode(error) !== "ERR_SCRIPT_EXECUTION_TIMEOUT") throw error;
    throw new TimeLimitError(`it was stopped after ${Math.round(timeout / 1000)} seconds`);
  }
}

import { createContext, Script } from "node:vm";
import { lazy } from "./collections.js";
import { systemCode } from "./diagnostics/diagnostic.js";

export class TimeLimitError extends Error {}

/** Shorter texts cannot take long, however they are made. */
const WORTH_WATCHING = 2000;
const sandbox = lazy(() => ({ context: createContext({}), script: new Script("step()") }));

/**
 * Runs a library over a text, and throws if that takes far longer than ordinary text would. Parsers and grammars
 * need quadratic time for some inputs, which cannot all be foreseen.
 */
export function withTimeLimit<T>(text: string, step: () => T): T {
  if (text.length < WORTH_WATCHING) return step();
  const { context, script } = sandbox();
  const timeout = Math.ceil(5000 + text.length / 50);
  try {
    return script.runInContext(Object.assign(context, { step }), { timeout });
  } catch (error) {
    if (systemCode(error) !== "ERR_SCRIPT_EXECUTION_TIMEOUT") throw error;
    throw new TimeLimitError(`it was stopped after ${Math.round(timeout / 1000)} seconds`);
  }
}

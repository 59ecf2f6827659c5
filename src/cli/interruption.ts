import { createContext, Script } from "node:vm";
import type { Interruption } from "../site/options.js";
import { systemCode } from "../support/diagnostics/diagnostic.js";

const SIGNALS = ["SIGINT", "SIGTERM", "SIGHUP"] as const;

/** Lets a build clean up before a signal ends the process. A second signal ends the process at once. */
export class SignalInterruption implements Interruption {
  readonly #context = createContext({});
  readonly #script = new Script("step()");
  #clearUp: (() => Promise<void>) | undefined;
  readonly #onSignal = async (signal: NodeJS.Signals): Promise<void> => {
    this.#stopListening();
    await this.#clearUp?.();
    process.kill(process.pid, signal);
  };

  listen(clearUp: () => Promise<void>): () => void {
    this.#clearUp = clearUp;
    for (const signal of SIGNALS) process.on(signal, this.#onSignal);
    return () => this.#stopListening();
  }

  /**
   * Runs a step so that Ctrl-C can stop it. A signal listener cannot fire while a template loops for ever, but
   * `breakOnSigint` can interrupt V8.
   */
  async run(step: () => void): Promise<void> {
    try {
      this.#script.runInContext(Object.assign(this.#context, { step }), { breakOnSigint: true });
    } catch (error) {
      if (systemCode(error) !== "ERR_SCRIPT_EXECUTION_INTERRUPTED") throw error;
      await this.#onSignal("SIGINT");
    }
  }

  #stopListening(): void {
    for (const signal of SIGNALS) process.off(signal, this.#onSignal);
  }
}

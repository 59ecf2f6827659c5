import type { PluginProblem, Reporter } from "../interface/plugin.js";
import { itemBehind } from "../resolve/model/item-view.js";
import type { DeclaredPlugin } from "../sources/config/config.js";
import {
  fail,
  messageOf,
  type Problem,
  type Problems,
  SiteError,
  UsageError,
} from "../support/diagnostics/diagnostic.js";
import { withDeepStacks } from "../support/diagnostics/stack.js";
import { Stalled, unlessStalled } from "./stalls.js";

/** A problem with a plugin, placed at one of its hooks. `fault` completes the sentence 'The plugin "name" …'. */
export function pluginProblem(plugin: DeclaredPlugin, hook: string, fault: string, hint: string): Problem {
  return { code: "plugin", ...plugin.locate(hook), message: `The plugin "${plugin.name}" ${fault}`, hint };
}

/** Describes the type of a value for a message, such as "a list" or "nothing". */
export function kindOfValue(value: unknown): string {
  if (value === undefined || value === null) return "nothing";
  if (value instanceof Promise) return "a promise";
  if (Array.isArray(value)) return "a list";
  return typeof value === "object" ? "an object" : `a ${typeof value}`;
}

/** The errors that say that a plugin never finished. */
const stalls = new WeakSet<SiteError>();

function failAsStalled(plugin: DeclaredPlugin, hook: string, task: string): never {
  const fault = `never finished ${task}: it waits for a promise that nothing can resolve.`;
  const hint = "Check that each of its promises calls resolve or reject, whatever happens.";
  const error = new SiteError([{ ...pluginProblem(plugin, hook, fault, hint), severity: "error" }]);
  stalls.add(error);
  throw error;
}

function isThenable(value: unknown): value is PromiseLike<unknown> {
  return typeof (value as Partial<PromiseLike<unknown>> | undefined)?.then === "function";
}

/**
 * Runs a plugin's code. A throw, a rejection or a promise that can never settle becomes a `SiteError` that points at the
 * plugin's line. `task` names the work in messages.
 */
export function callPlugin<T>(
  plugin: DeclaredPlugin,
  hook: string,
  step: () => T,
  task = `its ${hook} hook`,
): T {
  function blame(error: unknown): never {
    if (error instanceof Stalled) failAsStalled(plugin, hook, task);
    if (error instanceof SiteError) throw error;
    const reason = error instanceof UsageError ? error.reason : messageOf(error);
    const usual =
      hook === "done"
        ? "The site was built before this ran. Mend the plugin, or remove it."
        : "Mend the plugin, or remove it from plugins.";
    const hint = error instanceof UsageError ? error.hint : usual;
    return fail({
      ...pluginProblem(plugin, hook, `failed in ${hook}: ${reason}`, hint),
      ...plugin.placeOf(error),
    });
  }
  try {
    const result = withDeepStacks(step);
    if (!isThenable(result)) return result;
    const promise = Promise.resolve(result);
    // Nothing waits for a content filter, which must not be async.
    if (plugin.isBuiltIn || hook === "content") return promise.catch(blame) as T;
    return unlessStalled(promise, `the plugin "${plugin.name}" to finish ${task}`).catch(blame) as T;
  } catch (error) {
    return blame(error);
  }
}

/**
 * Calls a hook that runs once for each page or file. After one call has stalled, the others fail at once with the same
 * error, because each stall can take seconds to notice.
 */
export class RepeatedCalls {
  #stall: SiteError | undefined;

  constructor(
    readonly plugin: DeclaredPlugin,
    private readonly hook: string,
  ) {}

  call<T>(step: () => T, task: string): T {
    if (this.#stall) throw this.#stall;
    const result = callPlugin(this.plugin, this.hook, step, task);
    if (!(result instanceof Promise)) return result;
    return result.catch((error: SiteError) => {
      if (!stalls.has(error)) throw error;
      this.#stall ??= error;
      throw this.#stall;
    }) as T;
  }
}

/** The `warn` and `error` functions that a hook is given. */
export function reporterFor(plugin: DeclaredPlugin, hook: string, problems: Problems): Reporter {
  function toProblem(given: PluginProblem | string): Problem {
    const {
      message,
      hint,
      post,
      term,
      key,
      file,
      line,
      code = plugin.name,
    } = typeof given === "string" ? ({ message: given } as PluginProblem) : (given ?? {});
    if (typeof message !== "string")
      throw new UsageError("A problem needs a message.", 'Write warn({ post, message: "…" }).');
    const inSource = itemBehind(post ?? term)?.entry?.source.placeOfKey(...(key?.split(".") ?? []));
    const place = file ? { file, line } : (inSource ?? plugin.locate(hook));
    const origin = [place.origin, !plugin.isBuiltIn && `says the plugin "${plugin.name}"`]
      .filter(Boolean)
      .join("; ");
    return { code, ...place, origin, message, hint };
  }
  return {
    warn: (problem) => problems.warn(toProblem(problem)),
    error: (problem) => problems.error(toProblem(problem)),
  };
}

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

/** Runs a plugin's code. A throw or a rejection becomes a `SiteError` that points at the plugin's line. */
export function callPlugin<T>(plugin: DeclaredPlugin, hook: string, step: () => T): T {
  function blame(error: unknown): never {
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
    return result instanceof Promise ? (result.catch(blame) as T) : result;
  } catch (error) {
    return blame(error);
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

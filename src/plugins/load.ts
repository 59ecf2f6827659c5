import { quote } from "../schema/values/plain.js";
import type { DeclaredPlugin } from "../sources/config/config.js";
import { absolutePathOf } from "../sources/config/plugins/declare.js";
import type { Row } from "../sources/content/rows.js";
import { isRecord, lazy } from "../support/collections.js";
import { fail, type Problems, UsageError } from "../support/diagnostics/diagnostic.js";
import { callPlugin, kindOfValue, pluginProblem, reporterFor } from "./calls.js";

const HOW_TO_RETURN = 'Return a list of objects: [{ type: "post", title: "One", content: "Text" }].';

export interface Loaded {
  readonly rows: readonly Row[];
  /** The files and folders that the rows were loaded from, for the preview to watch. */
  readonly watched: readonly string[];
}

export function sourceNameOf({ name }: DeclaredPlugin): string {
  return `plugin:${name}`;
}

async function loadRows(
  plugin: DeclaredPlugin,
  root: string,
  watched: string[],
  problems: Problems,
): Promise<Row[]> {
  function watch(target: unknown): void {
    const file = absolutePathOf(target, root);
    if (!file)
      throw new UsageError(`watch was given ${kindOfValue(target)}.`, 'Give it a path: watch("feed.json").');
    watched.push(file);
  }
  const given = await callPlugin(plugin, "load", async () => {
    const result: unknown =
      (await plugin.hooks.load?.({ root, watch, ...reporterFor(plugin, "load", problems) })) ?? [];
    if (typeof result === "object" && result !== null && Symbol.iterator in result)
      return [...(result as Iterable<unknown>)];
    return fail(pluginProblem(plugin, "load", `returned ${kindOfValue(result)} from load.`, HOW_TO_RETURN));
  });
  const source = sourceNameOf(plugin);
  const inPlugin = lazy(() => plugin.locate("load"));
  return given.flatMap((data, index): Row[] => {
    if (!isRecord(data)) {
      problems.error(
        pluginProblem(plugin, "load", `loaded ${kindOfValue(data)} as item ${index + 1}.`, HOW_TO_RETURN),
      );
      return [];
    }
    const name = (): unknown => data.title ?? data.slug;
    const label = (): string =>
      `item ${index + 1}${name() === undefined ? "" : `, ${quote(name())},`} of the plugin "${plugin.name}"`;
    return [{ data, source, label, place: () => ({ ...inPlugin(), origin: `in ${label()}` }) }];
  });
}

/** Runs each plugin's `load` hook, and returns the posts and terms as rows. */
export async function loadFromPlugins(
  plugins: readonly DeclaredPlugin[],
  root: string,
  problems: Problems,
): Promise<Loaded> {
  const watched: string[] = [];
  const rows: Row[][] = [];
  for (const plugin of plugins.filter(({ hooks }) => hooks.load)) {
    await loadRows(plugin, root, watched, problems).then(
      (own) => rows.push(own),
      (error) => problems.recover(error),
    );
  }
  return { rows: rows.flat(), watched };
}

import { existsSync } from "node:fs";
import path from "node:path";
import { type Diagnostic, messageOf, type Problem, Problems } from "../diagnostics/diagnostic.js";
import { lineAt } from "../diagnostics/excerpt.js";
import { Cache, type CacheMode } from "../files/cache.js";
import { relativeName } from "../files/paths.js";
import type { Config } from "./config.js";
import { ConfigProgram } from "./evaluate.js";
import { CONFIG_FILES } from "./file-names.js";
import { keyLocator } from "./locate.js";
import { resolveConfig } from "./resolve.js";
import { validateConfig } from "./validate.js";

export interface LoadedConfig {
  /** Undefined where the file cannot be run at all. */
  readonly config: Config | undefined;
  readonly diagnostics: readonly Diagnostic[];
  /** The config file, then the site's own modules that it imports. */
  readonly files: readonly string[];
  /** Stands for the config's code in cache keys. */
  fingerprint(): string;
}

/** Places an error at the innermost line of the site's own code that it names. */
function describeFailure(error: unknown, program: ConfigProgram, root: string): Problem {
  const trace = `${messageOf(error)}\n${error instanceof Error ? error.stack : ""}`.replaceAll("\\", "/");
  const message = messageOf(error)
    .split("\n")[0]
    ?.replace(/^\w*Error: /, "")
    .trim();
  const problem = { code: "config-failed", message: `The config cannot be loaded: ${message}` };
  const sources = [...program.sources];

  const missing = /Cannot find (?:module|package) '([^']+)'/.exec(trace)?.[1];
  const importer = missing && sources.find(([, text]) => text.includes(missing));
  if (importer) {
    const hint = missing.startsWith(".") ? "Check the path." : `Install it: npm install ${missing}`;
    const [file, text] = importer;
    return { ...problem, file: relativeName(root, file), line: lineAt(text, text.indexOf(missing)), hint };
  }
  const mentions = sources
    .map(([file]) => ({ file, at: trace.indexOf(`${file.replaceAll("\\", "/")}:`) }))
    .filter(({ at }) => at >= 0)
    .sort((a, b) => a.at - b.at);
  const { file, at } = mentions[0] ?? { file: sources.at(-1)?.[0] ?? root, at: trace.length };
  const line = Number.parseInt(trace.slice(at + file.length + 1), 10) || 1;
  return {
    ...problem,
    file: relativeName(root, file),
    line,
    hint: "The config is a program; mend this line.",
  };
}

export async function loadConfig(
  root: string,
  options: { readonly url?: string; readonly cache: CacheMode },
): Promise<LoadedConfig> {
  const problems = new Problems();
  const name = CONFIG_FILES.find((candidate) => existsSync(path.join(root, candidate)));
  const file = path.join(root, name ?? "site.config.ts");
  const cache = new Cache(root, "config", options.cache);
  const program = new ConfigProgram(file, cache);
  const result = (config?: Config): LoadedConfig => ({
    config,
    diagnostics: problems.all,
    files: [...program.sources.keys(), ...program.missing],
    fingerprint: () => program.fingerprint(root),
  });

  let exported: unknown;
  try {
    exported = name ? await program.run() : {};
  } catch (error) {
    problems.error(describeFailure(error, program, root));
    return result();
  }
  cache.prune();
  const locate = keyLocator(name, program.sources.get(file) ?? "");
  if (typeof exported !== "object" || exported === null || Array.isArray(exported)) {
    const hint = 'Write: export default { title: "My site" };';
    problems.error({ code: "config-failed", ...locate(), message: "The config exports no object.", hint });
    return result();
  }
  const user = validateConfig({ ...exported }, locate, problems);
  return result(resolveConfig({ ...user, url: options.url ?? user.url }, locate, problems));
}

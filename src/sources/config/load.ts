import { existsSync } from "node:fs";
import path from "node:path";
import {
  type Diagnostic,
  messageOf,
  type Problem,
  Problems,
  SiteError,
} from "../../support/diagnostics/diagnostic.js";
import { Cache, type CacheMode } from "../../support/files/cache.js";
import type { Config } from "./config.js";
import { CONFIG_FILES } from "./file-names.js";
import { keyLocator } from "./locate.js";
import { ConfigProgram, MissingModule } from "./program/program.js";
import { isPathSpecifier } from "./program/resolve.js";

export interface LoadedConfig {
  /** Undefined where the file cannot be run at all. */
  readonly config: Config | undefined;
  /** What the file exports, as it is. */
  readonly exported?: unknown;
  readonly diagnostics: readonly Diagnostic[];
  /** The config file, then the site's own modules that it imports. */
  readonly files: readonly string[];
  /** Stands for the config's code in cache keys. */
  fingerprint(): string;
  /** The modules that its functions have loaded since it ran. */
  lateFiles(): string[];
}

function describeFailure(error: unknown, program: ConfigProgram, name: string): Problem {
  const reason = messageOf(error).split("\n")[0]?.trim();
  const problem = { code: "config-failed", message: `The config cannot be loaded: ${reason}` };
  if (error instanceof MissingModule) {
    const { specifier, place } = error;
    const packageName = /^(@[^/]+\/)?[^/]+/.exec(specifier)?.[0];
    const hint = isPathSpecifier(specifier) ? "Check the path." : `Install it: npm install ${packageName}`;
    return { ...problem, ...place, hint };
  }
  const place = program.placeOf(error) ?? { file: name, line: 1 };
  return { ...problem, ...place, hint: "The config is a program; mend this line." };
}

export async function loadConfig(
  root: string,
  options: { readonly url?: string; readonly cache: CacheMode },
  language?: string,
): Promise<LoadedConfig> {
  const problems = new Problems();
  const name = CONFIG_FILES.find((candidate) => existsSync(path.join(root, candidate)));
  const file = path.join(root, name ?? "site.config.ts");
  const cache = new Cache(root, "config", options.cache);
  const program = new ConfigProgram({ root, cache, language });
  function result(config?: Config): LoadedConfig {
    const { files } = program;
    return {
      config,
      diagnostics: problems.all,
      files,
      fingerprint: () => program.fingerprint(files),
      lateFiles: () => program.files.filter((other) => !files.includes(other)),
    };
  }

  const running = name ? program.run(file) : {};
  // The schema's library loads while the compiler starts.
  const settling = import("./settle.js");
  let exported: unknown;
  try {
    exported = await running;
  } catch (error) {
    if (error instanceof SiteError) problems.recover(error);
    else problems.error(describeFailure(error, program, path.basename(file)));
    return result();
  }
  cache.prune();
  const locate = keyLocator(name, program.modules.get(file)?.text ?? "");
  if (typeof exported !== "object" || exported === null || Array.isArray(exported)) {
    const hint = 'Write: export default { title: "My site" };';
    problems.error({ code: "config-failed", ...locate(), message: "The config exports no object.", hint });
    return result();
  }
  const config = (await settling).settleConfig(exported, options.url, { root, program, locate, problems });
  // The language decides the code page, and is known only now.
  const isLegacy = [...program.modules.values()].some((module) => module.isLegacy);
  return config && isLegacy && language === undefined
    ? loadConfig(root, options, config.language)
    : { ...result(config), exported };
}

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
  /** The resolved config. Undefined if the config file failed to run, or has an invalid plugin. */
  readonly config: Config | undefined;
  /** The config file's export, before validation and defaults. */
  readonly exported?: unknown;
  readonly diagnostics: readonly Diagnostic[];
  /** The config file, then the site's own modules that it imports. */
  readonly files: readonly string[];
  /** A hash of the config's code, for use in cache keys. */
  fingerprint(): string;
  /** The modules that were loaded after the config ran, such as by an `import()` inside a plugin's function. */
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

/** Finds, runs and validates the config file in `root`. A site without one gets the default config. */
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
  // Start loading the validator, with Zod, while esbuild starts up.
  const validatorModule = import("./from-export.js");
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
  const config = (await validatorModule).configFromExport(exported, options.url, {
    root,
    program,
    locate,
    problems,
  });
  // A non-UTF-8 file's code page depends on the site's language, which is known only now. So load it again.
  const hasGuessedEncoding = [...program.modules.values()].some((module) => module.hasGuessedEncoding);
  return config && hasGuessedEncoding && language === undefined
    ? loadConfig(root, options, config.language)
    : { ...result(config), exported };
}

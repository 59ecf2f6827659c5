import { readFileSync } from "node:fs";
import { compileFunction } from "node:vm";
import { lazy, remember, toList } from "../../support/collections.js";
import { requireNow } from "../../support/package.js";
import { withTimeLimit } from "../../support/time-limit.js";

type Prism = typeof import("prismjs");
type Names = string | readonly string[];

interface Language {
  readonly alias?: Names;
  readonly require?: Names;
}

/** Longer blocks and lines are not highlighted, because some Prism grammars are slow on them. */
const LONGEST_BLOCK = 100_000;
const LONGEST_LINE = 2000;
const MORE_ALIASES = {
  "c++": "cpp",
  "c#": "csharp",
  golang: "go",
  rs: "rust",
  zsh: "bash",
  jsonc: "json",
  ps1: "powershell",
};
/** The languages that can be embedded in another. Prism highlights them only if they are loaded too. */
const EMBEDDED: Readonly<Record<string, readonly string[]>> = { markup: ["css", "javascript"] };

const languages = lazy(() => {
  const { meta: _, ...listed }: Record<string, Language> = requireNow("prismjs/components.json").languages;
  const ids = new Map<string, string>(Object.entries(MORE_ALIASES));
  for (const [id, { alias }] of Object.entries(listed))
    for (const name of [id, ...toList(alias)]) ids.set(name, id);
  return { listed, ids };
});

const scripts = new Map<string, (...parameters: unknown[]) => void>();
const highlighters = new Map<string, Prism>();

function runComponent(id: string, scope: { module?: object; Prism?: Prism }): void {
  const script = remember(scripts, id, () => {
    const source = readFileSync(requireNow.resolve(`prismjs/components/prism-${id}.js`), "utf8");
    return compileFunction(source, ["module", "Prism", "global"]) as (...parameters: unknown[]) => void;
  });
  script(scope.module, scope.Prism, undefined);
}

/**
 * Creates a separate Prism for one language. Loading a grammar modifies others, so with a shared Prism the output would
 * depend on the order in which pages are rendered.
 */
function createPrism(language: string): Prism {
  const core = { exports: {} };
  runComponent("core", { module: core });
  const prism = core.exports as Prism;
  const loaded = new Set<string>();
  function load(id: string): void {
    if (loaded.has(id)) return;
    loaded.add(id);
    for (const needed of toList(languages().listed[id]?.require)) load(needed);
    runComponent(id, { Prism: prism });
  }
  for (const id of [language, ...(EMBEDDED[language] ?? [])]) load(id);
  return prism;
}

/** Highlights code as HTML. Returns undefined if the language is unknown or the code is too long. */
export function highlight(code: string, language: string): string | undefined {
  const id = languages().ids.get(language.toLowerCase());
  if (!id || code.length > LONGEST_BLOCK || code.split("\n").some((line) => line.length > LONGEST_LINE))
    return undefined;
  const prism = remember(highlighters, id, () => createPrism(id));
  const grammar = prism.languages[id];
  return grammar && withTimeLimit(code, () => prism.highlight(code, grammar, id));
}

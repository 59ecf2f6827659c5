import matter from "gray-matter";
import { isRecord } from "../../support/collections.js";
import { fail, type Problem, type Problems } from "../../support/diagnostics/diagnostic.js";
import { lineAt } from "../../support/diagnostics/excerpt.js";
import { LIMITS } from "../../support/limits.js";
import { SourceFile } from "./source-file.js";
import { parseToml } from "./toml.js";
import { hasCapitalBoolean } from "./typed-values.js";
import {
  assertBounded,
  FrontMatterError,
  findInvisibleTypo,
  type Note,
  parseYaml,
  type SchemaName,
} from "./yaml.js";

/** A file whose front matter is parsed but not yet validated. */
export interface Document {
  readonly source: SourceFile;
  readonly data: Readonly<Record<string, unknown>>;
  /** For a row of a data file: `data` with each value in its own type. See `typed-values.ts`. */
  readonly typedData?: (() => unknown) | undefined;
}

/** Where a file's front matter is. `start` and `end` are offsets inside the fences. */
export interface Block {
  readonly language: string;
  readonly start: number;
  readonly end: number;
  readonly bodyStart: number;
}

/** Extra dashes or a trailing comment are allowed. If the fence were missed, a draft would be published with its front matter as text. */
const OPENING_FENCE =
  /^(\s*)(---|\+\+\+|;;;)(?:-+(?=\s*\n[\w-]+:))?[^\S\n]*([a-z]*)[^\S\n]*(?:#.*)?(?:\n|$)/i;
const CLOSING_FENCES: Readonly<Record<string, RegExp>> = {
  "---": /^(?:-{3,}|\.\.\.)[^\S\n]*(?:\n|$)/gm,
  "+++": /^\+\+\+[^\S\n]*(?:\n|$)/gm,
  ";;;": /^;;;[^\S\n]*(?:\n|$)/gm,
};
const BARE_JSON = /^\s*\{\s*"[^"\n]*"\s*:/;

export function hasFrontMatter(text: string): boolean {
  return OPENING_FENCE.test(text) || BARE_JSON.test(text);
}

/** Hugo's JSON front matter has no fences: it ends where its braces balance. */
function findBareJson(text: string): Block | undefined {
  let depth = 0;
  for (const { 0: token, index } of text.matchAll(/"(?:\\.|[^"\\\n])*"|[{}]/g)) {
    if (token === "{") depth++;
    if (token === "}" && --depth === 0)
      return { language: "json", start: 0, end: index + 1, bodyStart: index + 1 };
  }
  return undefined;
}

export function findBlock(file: string, text: string): Block | undefined {
  const unclosed = (fence: string, offset: number): never =>
    fail({
      code: "front-matter",
      file,
      line: lineAt(text, offset),
      message: "The front matter has no closing fence.",
      hint: `Add a line with only ${fence} between the last key and the body.`,
    });
  if (BARE_JSON.test(text)) return findBareJson(text) ?? unclosed("}", 0);
  const [opening, margin = "", fence = "", language = ""] = OPENING_FENCE.exec(text) ?? [];
  const closer = CLOSING_FENCES[fence];
  if (opening === undefined || !closer) return undefined;
  closer.lastIndex = opening.length;
  const closing = closer.exec(text) ?? unclosed(fence, margin.length);
  return {
    language: language.toLowerCase() || (fence === "+++" ? "toml" : "yaml"),
    start: opening.length,
    end: closing.index,
    bodyStart: closing.index + closing[0].length,
  };
}

function parseBlock(
  text: string,
  language: string,
  notes: Note[],
  schema: SchemaName = "usual",
): Record<string, unknown> {
  const refuse = (code: string, line: number, message: string, hint: string): never => {
    throw new FrontMatterError({ code, line, message, hint });
  };
  if (!/^(ya?ml|toml|json)$/.test(language)) {
    const message = `Front matter cannot be "${language}": it is data, and is never run as code.`;
    refuse("front-matter", 0, message, "Write YAML between --- lines, TOML between +++ lines, or JSON.");
  }
  if (text.length > LIMITS.frontMatterCharacters) {
    refuse("limit", 0, "The front matter is too large.", "The limit is 4 MB. Move long text into the body.");
  }
  const keepsTypes = schema === "typedYaml";
  // gray-matter passes an engine everything after the opening fence, starting with the fence's line break.
  const engines = {
    yaml: (block: string) => parseYaml(block.slice(1), notes, schema) as object,
    json: (block: string) =>
      parseYaml(block.slice(1).replaceAll("\t", " "), notes, keepsTypes ? "typedJson" : "usual") as object,
    toml: (block: string) => parseToml(block.slice(1), keepsTypes) as object,
  };
  const data: unknown = matter(`---\n${text}`, { engines, language, delimiters: ["---", "\0"] }).data ?? {};
  if (!isRecord(data)) {
    const hint =
      'Write "key: value" lines, with a space after each colon. For a rule in the body, write ***.';
    const typo = findInvisibleTypo(text.split("\n"));
    return refuse(
      "front-matter",
      typo?.line ?? 1,
      "The front matter is not a set of keys and values.",
      typo?.hint ?? hint,
    );
  }
  assertBounded(data);
  return data;
}

/** Splits a file into its front matter and body. Throws a `SiteError` where that cannot be done. */
export function parseDocument(file: string, text: string, problems: Problems): Document {
  const block = findBlock(file, text);
  const source = new SourceFile(file, text, block?.bodyStart ?? 0);
  if (!block) return { source, data: {} };

  const inFile = (note: Note): Problem => ({
    ...note,
    file,
    line: lineAt(text, block.start) - 1 + note.line,
  });
  const notes: Note[] = [];
  try {
    const data = parseBlock(text.slice(block.start, block.end), block.language, notes);
    for (const note of notes) problems.warn(inFile(note));
    return { source, data };
  } catch (error) {
    if (error instanceof FrontMatterError) fail(inFile(error.note));
    throw error;
  }
}

/** Parses a file's front matter again, reading each unquoted `null` as the word "null". */
export function dataWithNullAsText({ file, text }: SourceFile): Document["data"] {
  const block = findBlock(file, text);
  return block ? parseBlock(text.slice(block.start, block.end), block.language, [], "nullAsText") : {};
}

/** A document's data with each value in its own type, such as `False` as a boolean. See `typed-values.ts`. */
export function typedDataOf({ source, data, typedData }: Document): unknown {
  if (typedData) return typedData();
  const block = source.bodyStart > 0 ? findBlock(source.file, source.text) : undefined;
  if (!block) return data;
  const text = source.text.slice(block.start, block.end);
  const isUnchanged = /^ya?ml$/.test(block.language) && !hasCapitalBoolean(text);
  return isUnchanged ? data : parseBlock(text, block.language, [], "typedYaml");
}

import yaml from "js-yaml";
import { LIMITS } from "../../support/limits.js";

/** A problem in front matter. `line` counts from the front matter's first line, not the file's. */
export interface Note {
  readonly code: string;
  readonly line: number;
  readonly message: string;
  readonly hint: string;
}

export class FrontMatterError extends Error {
  constructor(readonly note: Note) {
    super(note.message);
  }
}

/** True where reading `text` as a number loses nothing: `3.1`, but not `3.10` or `007`. */
export function isExactNumber(text: string): boolean {
  return Number.isFinite(Number(text)) && String(Number(text)) === text;
}

export const BOOLEAN = /^(true|false)$/i;

/** True for a number as JSON writes it, such as `120.0` or `1e-07`. A whole number that would lose digits is an id. */
export function isJsonNumber(text: string): boolean {
  if (/^-?(0|[1-9]\d*)$/.test(text)) return Number.isSafeInteger(Number(text)) || isExactNumber(text);
  return /^-?(0|[1-9]\d*)(\.\d+)?(e[-+]?\d+)?$/i.test(text) && Number.isFinite(Number(text));
}

function scalar(name: string, resolve: (text: string) => boolean, construct: (text: string) => unknown) {
  return new yaml.Type(`tag:yaml.org,2002:${name}`, { kind: "scalar", resolve, construct });
}

/** A YAML schema that loses nothing: `007`, `no` and dates stay text, and a field's declared type decides what they mean. */
function schemaWith({
  nullWords = ["~", "null"],
  booleans = /^(true|false)$/,
  isNumber = isExactNumber,
}): yaml.Schema {
  return yaml.FAILSAFE_SCHEMA.extend({
    implicit: [
      scalar(
        "null",
        (text) => text === null || nullWords.includes(text),
        () => null,
      ),
      scalar(
        "bool",
        (text) => booleans.test(text),
        (text) => text.toLowerCase() === "true",
      ),
      scalar("float", isNumber, Number),
      scalar("merge", (text) => text === "<<", String),
    ],
    explicit: [scalar("int", isExactNumber, Number), scalar("timestamp", () => true, String)],
  });
}

/** The ways to read unquoted values. `typed-values.ts` explains the last two. */
const SCHEMAS = {
  usual: schemaWith({}),
  nullAsText: schemaWith({ nullWords: ["~"] }),
  typedYaml: schemaWith({ booleans: BOOLEAN }),
  typedJson: schemaWith({ booleans: BOOLEAN, isNumber: isJsonNumber }),
};
export type SchemaName = keyof typeof SCHEMAS;

/** Typos that cannot be seen in an editor, such as a no-break space, each with its hint. */
const INVISIBLE_TYPOS: readonly (readonly [RegExp, string])[] = [
  [
    /^[ \t]*(?:[\p{L}\p{N}_-]+:|-)[\u00a0\u202f]/u,
    "This line has a no-break space where YAML needs an ordinary one. Type the space again.",
  ],
  [
    /^[ \t]*(?:[\p{L}\p{N}_-]+:|-)[\u2000-\u200b\u3000\ufeff]/u,
    "This line has a special space where YAML needs an ordinary one. Type the space again.",
  ],
  [
    /^ *[\u00a0\u2000-\u200a\u202f\u3000]/,
    "This line is indented with a no-break or special space. Indent it with ordinary ones.",
  ],
  [/^ *[\p{L}\p{N}_-]+：/u, "This line has a full-width colon. Write an ordinary one, and a space."],
];

/** The first invisible typo in these lines. Multi-line values (`|` and `>`) are skipped, as any character is valid there. */
export function findInvisibleTypo(lines: readonly string[]): { line: number; hint: string } | undefined {
  let blockIndent = Number.POSITIVE_INFINITY;
  for (const [index, line] of lines.entries()) {
    const indent = line.search(/[^ ]/);
    if (indent < 0 || indent > blockIndent) continue;
    blockIndent = /: +[|>]/.test(line) ? indent : Number.POSITIVE_INFINITY;
    const hint = INVISIBLE_TYPOS.find(([pattern]) => pattern.test(line))?.[1];
    if (hint) return { line: index + 1, hint };
  }
  return undefined;
}

const KEY_AND_VALUE = /^( *)([\p{L}_][\p{L}\p{N}_-]*):[ \t]+(\S.*)$/u;
/** Valid YAML, but not what was meant: `Sonnet #5` would lose its number, and `&More things` its first word. */
const SILENTLY_CUT = /^(&\w+ |#\S|[^"'[{|>].* #\S)/;
const PROSE_KEYS = /^(title|subtitle|description|excerpt|summary)$/i;

/** True for a value that YAML refuses but that has one plain meaning, such as `Dune: Part Two`. */
function isUnquotedText(key: string, value: string): boolean {
  if (/^["'[]/.test(value))
    return PROSE_KEYS.test(key) && /^("[^"]*"|'[^']*'|\[[^\]]*\]):?\s+[^\s#]/.test(value);
  if (/^title$/i.test(key) && SILENTLY_CUT.test(value)) return true;
  if (/^([{|>#&]|!!)/.test(value)) return false;
  return /:(\s|$)|^[@`%]|^[-?] |^\*.*[\s*]/.test(value.replace(/\s#.*/, ""));
}

function quoteUnquotedText(text: string, notes: Note[]): string {
  let blockIndent = Number.POSITIVE_INFINITY;
  const lines = text.split("\n").map((line, index) => {
    const indent = line.search(/\S/);
    if (indent < 0 || indent > blockIndent) return line;
    const [, margin = "", key = "", value = ""] = KEY_AND_VALUE.exec(line.trimEnd()) ?? [];
    blockIndent = /^[|>]/.test(value) ? indent : Number.POSITIVE_INFINITY;
    if (!key || !isUnquotedText(key, value)) return line;
    const quoted = `${key}: ${JSON.stringify(value)}`;
    const message = `The value of "${key}" has symbols that YAML reserves, and was read as plain text.`;
    notes.push({ code: "unquoted-text", line: index + 1, message, hint: `Put it in quotes: ${quoted}` });
    return margin + quoted;
  });
  return lines.join("\n");
}

/** The line that opened a bracket or quote, since YAML complains only where it gives up. */
function unclosedLine(lines: readonly string[]): number {
  const pairs: Record<string, string> = { "[": "]", "{": "}", '"': '"', "'": "'" };
  return lines.findIndex((line, index) => {
    const [, opener, rest = ""] = /^[^:#]*:\s+([[{"'])(.*)/.exec(line) ?? [];
    if (!opener) return false;
    const nextKey = lines.findIndex((later, at) => at > index && /^[\w-]+:/.test(later));
    const continued = lines.slice(index + 1, nextKey < 0 ? undefined : nextKey).join("");
    return !(rest + continued).includes(pairs[opener] ?? "");
  });
}

function explain(error: yaml.YAMLException, text: string): FrontMatterError {
  const lines = text.trimEnd().split("\n");
  const reached = Math.min(error.mark?.line ?? 0, lines.length - 1);
  const nearby = Math.max(0, reached - 200);
  const unclosed = unclosedLine(lines.slice(nearby, reached + 200));
  const crowded = lines.slice(0, reached + 1).findIndex((line) => /^[\w-]+:\S/.test(line));
  let line = reached;
  let hint = 'Write "key: value" lines, indent with spaces, and put quotes around text that has symbols.';
  const typo = findInvisibleTypo(lines.slice(0, reached + 1));
  if (typo) {
    line = typo.line - 1;
    hint = typo.hint;
  } else if (unclosed >= 0 && nearby + unclosed <= reached) {
    line = nearby + unclosed;
    hint = "Close the bracket or quote that this line opens.";
  } else if (crowded >= 0) {
    line = crowded;
    hint = "Put a space after the colon.";
  }
  const message = `The front matter is not valid YAML: ${error.reason}.`;
  return new FrontMatterError({ code: "front-matter", line: line + 1, message, hint });
}

/** Refuses data that is too large or too deep. With YAML's aliases, a few lines can expand into a huge or circular value. */
export function assertBounded(data: unknown, writtenLength = 0): void {
  let values = 0;
  let characters = 0;
  (function visit(value: unknown, depth: number): void {
    values++;
    if (typeof value === "string") characters += value.length;
    const tooLarge =
      values > LIMITS.frontMatterValues + writtenLength ||
      characters > LIMITS.frontMatterCharacters + 2 * writtenLength;
    if (tooLarge || depth > LIMITS.frontMatterDepth) {
      const message = `The front matter is too ${tooLarge ? "large" : "deeply nested"}, with its aliases expanded.`;
      const hint = `The limits are ${LIMITS.frontMatterValues} values and ${LIMITS.frontMatterDepth} levels.`;
      throw new FrontMatterError({ code: "limit", line: 1, message, hint });
    }
    if (typeof value === "object" && value !== null)
      for (const item of Object.values(value)) visit(item, depth + 1);
  })(data, 0);
}

/** A listener that warns of every repeated key. By itself, the parser would throw at the first one. */
function repeatListener(notes: Note[]): yaml.LoadOptions["listener"] {
  const open: Set<string>[] = [];
  return (event, { kind, result, input, position, line }) => {
    if (event === "open") {
      open.push(new Set());
      return;
    }
    open.pop();
    const keys = open.at(-1);
    const key = String(kind === "scalar" ? result : "<<");
    if (!keys || key === "<<" || !/^[ \t]*:/.test(input.slice(position, position + 80))) return;
    const message = `The key "${key}" is given twice; the last one is used.`;
    if (keys.has(key))
      notes.push({ code: "repeated-key", line: line + 1, message, hint: "Remove one of them." });
    keys.add(key);
  };
}

/** Reads YAML or JSON. A mistake with one obvious meaning, such as `title: Dune: Part Two`, is accepted with a note. */
export function parseYaml(text: string, notes: Note[], schemaName: SchemaName = "usual"): unknown {
  const schema = SCHEMAS[schemaName];
  const load = (source: string, hasRepeats: boolean, mayAddQuotes: boolean): unknown => {
    try {
      return yaml.load(
        source,
        hasRepeats ? { schema, json: true, listener: repeatListener(notes) } : { schema },
      );
    } catch (error) {
      if (!(error instanceof yaml.YAMLException)) throw error;
      if (error.reason === "duplicated mapping key" && !hasRepeats) return load(source, true, mayAddQuotes);
      const quoted = mayAddQuotes ? quoteUnquotedText(source, notes) : source;
      if (quoted === source) throw explain(error, source);
      return load(quoted, hasRepeats, false);
    }
  };
  const hasRiskyTitle = /^title: +(&|.*#\S)/im.test(text);
  return load(hasRiskyTitle ? quoteUnquotedText(text, notes) : text, false, true);
}

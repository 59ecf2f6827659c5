import { type Block, findBlock, hasFrontMatter, parseDocument } from "../../sources/content/front-matter.js";
import { fail, Problems } from "../../support/diagnostics/diagnostic.js";
import { type Data, isSame } from "../data.js";
import { stepsBetween, takeStep } from "./steps.js";
import { withTomlStep } from "./toml-steps.js";
import { withYamlStep } from "./yaml-steps.js";

export interface Parts {
  readonly data: Data;
  /** Without the empty lines before it. */
  readonly body: string;
}

/** A value that is edited may be an anchor for others, which are then written out in a further round. */
const ROUNDS = 3;
const EMPTY_LINES = /^(?:[ \t]*\n)*/;

/** Throws a `SiteError` where the front matter cannot be read. */
export function partsOf(file: string, text: string): Parts {
  const { source, data } = parseDocument(file, text, new Problems());
  return { data, body: text.slice(source.bodyStart).replace(EMPTY_LINES, "") };
}

function withData(block: string, language: string, before: Data, after: Data): string {
  // Aliases share their values, and a step must change only one.
  const data: unknown = JSON.parse(JSON.stringify(before));
  let text = block;
  for (const step of stepsBetween(before, after)) {
    if (language === "toml") {
      text = withTomlStep(text, step);
    } else {
      takeStep(data, step);
      text = withYamlStep(text, step, data, language === "json" || /^\s*\{\s*"/.test(block));
    }
  }
  return text;
}

function withBody(file: string, text: string, body: string): string {
  const { bodyStart = 0 } = findBlock(file, text) ?? {};
  const head = text.slice(0, bodyStart) + (EMPTY_LINES.exec(text.slice(bodyStart))?.[0] ?? "");
  return head + (head === "" || head.endsWith("\n") || body === "" ? "" : "\n") + body;
}

function spliceUnchecked(file: string, original: string, { data, body }: Parts): string {
  const needsFences = !findBlock(file, original) && (Object.keys(data).length > 0 || hasFrontMatter(body));
  let text = needsFences ? `---\n---\n${original === "" ? "\n" : original}` : original;
  for (let round = 0; round < ROUNDS; round++) {
    const before = partsOf(file, text).data;
    if (isSame(before, data)) break;
    const { start, end, language } = findBlock(file, text) as Block;
    text = text.slice(0, start) + withData(text.slice(start, end), language, before, data) + text.slice(end);
  }
  return partsOf(file, text).body === body ? text : withBody(file, text, body);
}

/**
 * A file's text with other front matter and another body, in which only what differs is touched. The result is read back,
 * and a `SiteError` is thrown unless it says just what was wanted.
 */
export function splice(file: string, text: string, wanted: Parts): string {
  const body = wanted.body.replace(/\r\n?/g, "\n");
  try {
    const spliced = spliceUnchecked(file, text, { data: wanted.data, body });
    const read = partsOf(file, spliced);
    if (isSame(read.data, wanted.data) && read.body === body.replace(EMPTY_LINES, "")) return spliced;
  } catch {
    // Whichever parser gave up, the answer is the same.
  }
  const message = "This change cannot be made without changing something else in the front matter.";
  return fail({
    code: "edit",
    file,
    message,
    hint: "Make it in the file's text. In YAML, an anchor or a merge may be in the way.",
  });
}

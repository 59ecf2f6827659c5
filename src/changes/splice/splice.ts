import { type Data, isSame } from "../../schema/values/data.js";
import { type Block, findBlock, hasFrontMatter, parseDocument } from "../../sources/content/front-matter.js";
import { fail, Problems } from "../../support/diagnostics/diagnostic.js";
import { applyStep, inBatches, type StepOptions, stepsBetween } from "./steps.js";
import { withTomlSteps } from "./toml-steps.js";
import { withYamlSteps } from "./yaml-steps.js";

/** A content file, split into its parsed front matter and its body. */
export interface Parts {
  readonly data: Data;
  /** The body, without its leading blank lines. */
  readonly body: string;
}

/**
 * The most editing passes to make. Editing a YAML anchor also changes its aliases, so a further pass has to
 * write their old values out in full.
 */
export const MAX_PASSES = 3;
const EMPTY_LINES = /^(?:[ \t]*\n)*/;

/** Splits a file's text into front matter and body. Throws a `SiteError` if the front matter is invalid. */
export function partsOf(file: string, text: string): Parts {
  const { source, data } = parseDocument(file, text, new Problems());
  return { data, body: text.slice(source.bodyStart).replace(EMPTY_LINES, "") };
}

/** Edits YAML, JSON or TOML text that means `before`, so that it means `after`. The caller must check the result. */
export function withData(
  block: string,
  language: string,
  before: unknown,
  after: unknown,
  options: StepOptions,
): string {
  // Copy through JSON: YAML aliases share one object, and a step must change only one of them.
  const data: unknown = JSON.parse(JSON.stringify(before));
  let text = block;
  for (const batch of inBatches(stepsBetween(before, after, options))) {
    if (language === "toml") {
      text = withTomlSteps(text, batch);
    } else {
      for (const step of batch) applyStep(data, step);
      text = withYamlSteps(text, batch, data, language === "json" || /^\s*\{\s*"/.test(block));
    }
  }
  return text;
}

function withBody(file: string, text: string, body: string): string {
  const { bodyStart = 0 } = findBlock(file, text) ?? {};
  const head = text.slice(0, bodyStart) + (EMPTY_LINES.exec(text.slice(bodyStart))?.[0] ?? "");
  return head + (head === "" || head.endsWith("\n") || body === "" ? "" : "\n") + body;
}

function spliceUnchecked(
  file: string,
  original: string,
  { data, body }: Parts,
  options: StepOptions,
): string {
  const needsFences = !findBlock(file, original) && (Object.keys(data).length > 0 || hasFrontMatter(body));
  let text = needsFences ? `---\n---\n${original === "" ? "\n" : original}` : original;
  for (let pass = 0; pass < MAX_PASSES; pass++) {
    const before = partsOf(file, text).data;
    if (isSame(before, data)) break;
    const { start, end, language } = findBlock(file, text) as Block;
    text =
      text.slice(0, start) +
      withData(text.slice(start, end), language, before, data, options) +
      text.slice(end);
  }
  return partsOf(file, text).body === body ? text : withBody(file, text, body);
}

/**
 * Edits a file's text so that it has the wanted front matter and body. Only what differs is touched, so
 * comments and formatting survive. The result is parsed again, and a `SiteError` is thrown if it does not
 * match `wanted`.
 */
export function splice(file: string, text: string, wanted: Parts, options: StepOptions = {}): string {
  const body = wanted.body.replace(/\r\n?/g, "\n");
  try {
    const spliced = spliceUnchecked(file, text, { data: wanted.data, body }, options);
    const read = partsOf(file, spliced);
    if (isSame(read.data, wanted.data) && read.body === body.replace(EMPTY_LINES, "")) return spliced;
  } catch {
    // A parser error gets the same message as a wrong result, below.
  }
  const message = "This change cannot be made without changing something else in the front matter.";
  return fail({
    code: "edit",
    file,
    message,
    hint: "Make it in the file's text. In YAML, an anchor or a merge may be in the way.",
  });
}

import { fencedCodeIn } from "../../sources/content/prose.js";
import { append } from "../../support/collections.js";
import { balanceParts } from "../../support/html/balance.js";

/** The options after a code fence's language, as in `ts title="app.ts" {2,4-6}`. */
export interface FenceOptions {
  readonly title: string | undefined;
  isMarked(line: number): boolean;
}

const HAS_OPTIONS = /(?:```|~~~)[^\n`]*(?:title=|\{[\d ,-]+\})/;
const TITLE = /(?:^|\s)title=(?:"([^"]*)"|'([^']*)'|(\S+))/;
const LINES = /\{([\d ,-]+)\}/;

/** Identifies a block by its code without white space and `>`, so that it matches its source in a list or quote. */
const codeKeyOf = (code: string): string => code.replace(/[\s>]+/g, "");

function optionsIn(info: string): FenceOptions | undefined {
  const [written = "", ...titles] = TITLE.exec(info) ?? [];
  const ranges =
    LINES.exec(info.replace(written, ""))?.[1]
      ?.split(",")
      .map((range) => range.split("-").map(Number)) ?? [];
  if (!written && ranges.length === 0) return undefined;
  return {
    title: titles.find(Boolean),
    isMarked: (line) => ranges.some(([first = 0, last = first]) => line >= first && line <= last),
  };
}

/** Reads code fences' options from the Markdown source, because both engines keep only the language. */
export class Fences {
  readonly #byCode = new Map<string, (FenceOptions | undefined)[]>();

  /** Returns undefined if no fence in the text has options. */
  static of(text: string): Fences | undefined {
    return (text.includes("```") || text.includes("~~~")) && HAS_OPTIONS.test(text)
      ? new Fences(text)
      : undefined;
  }

  private constructor(text: string) {
    for (const { info, code } of fencedCodeIn(text)) append(this.#byCode, codeKeyOf(code), optionsIn(info));
  }

  /** The options of the next fence that has this code. */
  take(code: string): FenceOptions | undefined {
    return this.#byCode.get(codeKeyOf(code))?.shift();
  }
}

/** Wraps the marked lines of highlighted code in `<mark>`. A token that spans several lines is split at each. */
export function withMarkedLines(html: string, { isMarked }: FenceOptions): string {
  const lines = html.split(/(?<=\n)/);
  if (!lines.some((_, index) => isMarked(index + 1))) return html;
  return balanceParts(lines)
    .map((line, index) => (isMarked(index + 1) ? `<mark class="line">${line}</mark>` : line))
    .join("");
}

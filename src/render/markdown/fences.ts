import { fencedCodeIn } from "../../sources/content/prose.js";
import { append } from "../../support/collections.js";
import { balanceParts } from "../../support/html/balance.js";

/** What a fence says besides its language. */
export interface FenceOptions {
  readonly title: string | undefined;
  isMarked(line: number): boolean;
}

const HAS_OPTIONS = /(?:```|~~~)[^\n`]*(?:title=|\{[\d ,-]+\})/;
const TITLE = /(?:^|\s)title=(?:"([^"]*)"|'([^']*)'|(\S+))/;
const LINES = /\{([\d ,-]+)\}/;

/** The same for code as it was written, in a list or a quote, and as it was converted. */
const keyOf = (code: string): string => code.replace(/[\s>]+/g, "");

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

/** Both engines drop all of a fence's first line but its language, so that is read from the source. */
export class Fences {
  readonly #byCode = new Map<string, (FenceOptions | undefined)[]>();

  /** Undefined for a text whose fences say no more. */
  static of(text: string): Fences | undefined {
    return (text.includes("```") || text.includes("~~~")) && HAS_OPTIONS.test(text)
      ? new Fences(text)
      : undefined;
  }

  private constructor(text: string) {
    for (const { info, code } of fencedCodeIn(text)) append(this.#byCode, keyOf(code), optionsIn(info));
  }

  /** The options of the next fence that has this code. */
  take(code: string): FenceOptions | undefined {
    return this.#byCode.get(keyOf(code))?.shift();
  }
}

/** Code as HTML, with its marked lines in `<mark>`. A highlighted token may reach over several lines. */
export function withMarkedLines(html: string, { isMarked }: FenceOptions): string {
  const lines = html.split(/(?<=\n)/);
  if (!lines.some((_, index) => isMarked(index + 1))) return html;
  return balanceParts(lines)
    .map((line, index) => (isMarked(index + 1) ? `<mark class="line">${line}</mark>` : line))
    .join("");
}

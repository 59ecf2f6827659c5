import { escapeHtml } from "../../support/html/escape.js";
import { NestingError } from "../../support/html/tag.js";
import { LIMITS } from "../../support/limits.js";
import { MARK, type Mark, type ShortcodeMark } from "./marks.js";

/** A callback that renders a shortcode. `content` is the HTML between its opening and closing tags. */
export type RunShortcode = (shortcode: ShortcodeMark, content: string) => string;

const TOKEN = new RegExp(`${MARK.source}|</?p(?=[\\s>])`, "g");
const BLOCK =
  /^\s*<(aside|audio|blockquote|details|div|dl|figure|form|h[1-6]|hr|iframe|nav|ol|p|pre|section|table|ul|video)\b/i;
const EMPTY_PARAGRAPH = /<p>\s*<\/p>\n?/g;

/** Pairs up shortcode tags. Maps the number of each closing tag's mark to the number of its opening tag's mark. */
function pairUp(html: string, marks: readonly Mark[]): Map<number, number> {
  const pairs = new Map<number, number>();
  const open: { number: number; name: string }[] = [];
  const openCounts = new Map<string, number>();
  const count = (name: string, change: number): unknown =>
    openCounts.set(name, (openCounts.get(name) ?? 0) + change);
  for (const match of html.matchAll(MARK)) {
    const number = Number(match[1]);
    const mark = marks[number];
    if (mark?.kind === "open") {
      open.push({ number, name: mark.name });
      count(mark.name, 1);
    } else if (mark?.kind === "close" && openCounts.get(mark.name)) {
      // Shortcodes that were opened after the matching one, and are still open, have no closing tag.
      const closed = open.splice(open.findLastIndex(({ name }) => name === mark.name));
      for (const { name } of closed) count(name, -1);
      pairs.set(number, closed[0]?.number as number);
    }
  }
  return pairs;
}

interface Frame {
  readonly before: string;
  readonly shortcode: ShortcodeMark;
  readonly inParagraph: boolean;
}

/**
 * Replaces the marks in `html`, rendering shortcodes innermost first. If a shortcode outputs a block element, the
 * paragraph around it is closed first.
 */
export function expandMarks(html: string, marks: readonly Mark[], run: RunShortcode): string {
  if (marks.length === 0) return html;
  const pairs = pairUp(html, marks);
  const paired = new Set(pairs.values());
  const frames: Frame[] = [];
  let result = "";
  let from = 0;
  let inParagraph = false;

  function expand(
    { shortcode, inParagraph: opensInParagraph }: Omit<Frame, "before">,
    inner: string,
  ): string {
    const spansBlocks = /<\/?p[\s>]/.test(inner);
    const whole = (opensInParagraph ? "<p>" : "") + inner + (inParagraph ? "</p>" : "");
    const output = run(shortcode, (spansBlocks ? whole.replace(EMPTY_PARAGRAPH, "") : inner).trim()).trim();
    if (!spansBlocks && !BLOCK.test(output)) return output;
    return `${opensInParagraph ? "</p>" : ""}${output}\n${inParagraph ? "<p>" : ""}`;
  }

  for (const { 0: token, 1: digits, index } of html.matchAll(TOKEN)) {
    const number = Number(digits);
    const mark = marks[number];
    if (!mark) {
      if (digits === undefined) inParagraph = token === "<p";
      continue;
    }
    result += html.slice(from, index);
    from = index + token.length;
    const frame = pairs.has(number) ? frames.pop() : undefined;
    if (frame) {
      result = frame.before + expand(frame, result);
    } else if (!("name" in mark) || mark.kind === "close") {
      result += escapeHtml(mark.kind === "text" ? mark.shown : mark.source);
    } else if (paired.has(number)) {
      if (frames.length >= LIMITS.markupDepth) throw new NestingError();
      frames.push({ before: result, shortcode: mark, inParagraph });
      result = "";
    } else {
      result += expand({ shortcode: mark, inParagraph }, escapeHtml(mark.content ?? ""));
    }
  }
  return (result + html.slice(from)).replace(EMPTY_PARAGRAPH, "");
}

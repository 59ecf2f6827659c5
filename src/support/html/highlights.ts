import { Edits } from "./edits.js";
import type { Tag } from "./tag.js";
import { EVERY_TAG } from "./tag-finder.js";

const DELIMITER = /(?<!=)==(?!=)/g;
const LITERAL = new Set(["code", "kbd", "math", "pre", "samp", "svg"]);

/** An element that is open, with the offset of the `==` in its own text that waits for a partner. */
interface Scope {
  readonly name: string;
  readonly isLiteral: boolean;
  waiting?: number;
}

/** Code, or a link that shows its own URL, where `==` may be part of a query. */
function isLiteral({ name, end }: Tag, html: string): boolean {
  return LITERAL.has(name) || (name === "a" && /^(https?:|www\.)/.test(html.slice(end, end + 6)));
}

/** Turns `==words==` into `<mark>`. Both delimiters must be in the same element, so that the HTML stays well-formed. */
export function withHighlights(html: string): string {
  if (!html.includes("==")) return html;
  const edits = new Edits();
  const scopes: Scope[] = [];
  let from = 0;

  function pairUp(scope: Scope, to: number): void {
    for (const { index } of html.slice(from, to).matchAll(DELIMITER)) {
      const start = from + index;
      if (scope.waiting !== undefined && /\S/.test(html.charAt(start - 1))) {
        edits.replace({ start: scope.waiting, end: scope.waiting + 2 }, "<mark>");
        edits.replace({ start, end: start + 2 }, "</mark>");
        scope.waiting = undefined;
      } else if (/\S/.test(html.charAt(start + 2))) {
        scope.waiting = start;
      }
    }
  }

  for (const tag of EVERY_TAG.all(html)) {
    const scope = scopes.at(-1);
    if (scope && !scope.isLiteral) pairUp(scope, tag.start);
    from = tag.end;
    if (tag.opens) scopes.push({ name: tag.name, isLiteral: scope?.isLiteral || isLiteral(tag, html) });
    else if (tag.isClosing && tag.name === scope?.name) scopes.pop();
  }
  return edits.applyTo(html);
}

import remarkGfm from "remark-gfm";
import type { Pluggable, Processor } from "unified";
import { withTimeLimit } from "../../support/time-limit.js";
import type { Parse } from "./satteri.js";
import { hasInnerTilde } from "./tildes.js";

/** Patterns of input that satteri's parser and remark's are known to read differently. */
const READ_DIFFERENTLY = [
  /[\0\uFEFF]/,
  // An emoji next to emphasis or a URL: remark sees only one surrogate of it, and treats that as a letter.
  /[\uDC00-\uDFFF][*_~wh]|[*_~][\uD800-\uDBFF]/i,
  /\\[*_~][*_~]/,
  // An e-mail address after a bracket.
  /\[[^\n@]{0,200}@/,
  // A bare URL that ends a cell, and a tag under a row.
  /(:\/\/|www\.)[^\s|]{0,2000}\|/i,
  /\|[^\n|]*\n[ \t>]*</,
];

function isReadAlikeByBoth(text: string): boolean {
  return text.isWellFormed() && !hasInnerTilde(text) && !READ_DIFFERENTLY.some((sign) => sign.test(text));
}

/** Lists everything through which a plugin can change parsing: the parser and its syntax extensions. */
function syntaxOf(processor: Processor): unknown[] {
  const { micromarkExtensions = [], fromMarkdownExtensions = [] } = processor.data();
  return [processor.parser, ...micromarkExtensions, ...fromMarkdownExtensions];
}

/**
 * Whether the site passes options to remark-gfm. unified applies them to our own remark-gfm, which runs before the
 * site's plugins, so comparing `syntaxOf` before and after those would miss the change.
 */
function hasGfmOptions(processor: Processor): boolean {
  return processor.attachers.some(([plugin, options]) => plugin === remarkGfm && options !== undefined);
}

/** Wraps the site's remark plugins so that, if they add no syntax, the `fast` parser replaces remark's own. */
export function withBestParser(plugins: readonly Pluggable[], fast: Parse | undefined): Pluggable[] {
  let own: unknown[] = [];
  function recordSyntax(this: Processor): undefined {
    own = syntaxOf(this);
  }
  function chooseParser(this: Processor): undefined {
    const { parser } = this;
    if (!parser) return;
    const now = syntaxOf(this);
    const isOwn = now.length === own.length && now.every((each, index) => each === own[index]);
    const parseFast = isOwn && !hasGfmOptions(this) ? fast : undefined;
    this.parser = (text, file) =>
      parseFast && isReadAlikeByBoth(text) ? parseFast(text) : withTimeLimit(text, () => parser(text, file));
  }
  return [recordSyntax, ...plugins, chooseParser];
}

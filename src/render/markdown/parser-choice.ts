import remarkGfm from "remark-gfm";
import type { Pluggable, Processor } from "unified";
import { withTimeLimit } from "../../support/time-limit.js";
import type { Parse } from "./satteri.js";
import { hasInnerTilde } from "./tildes.js";

/** Where the two parsers are known to differ. */
const READ_DIFFERENTLY = [
  /[\0\uFEFF]/,
  // remark sees half of an emoji, and takes it for a letter.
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

/** All that plugins can change about parsing. */
function syntaxOf(processor: Processor): unknown[] {
  const { micromarkExtensions = [], fromMarkdownExtensions = [] } = processor.data();
  return [processor.parser, ...micromarkExtensions, ...fromMarkdownExtensions];
}

/** A site that names remark-gfm again gives its options to ours, which runs before any of the site's plugins. */
function hasGfmOptions(processor: Processor): boolean {
  return processor.attachers.some(([plugin, options]) => plugin === remarkGfm && options !== undefined);
}

/** Surrounds the site's plugins. Where those add no syntax, `fast` takes the place of remark's parser. */
export function withBestParser(plugins: readonly Pluggable[], fast: Parse | undefined): Pluggable[] {
  let own: unknown[] = [];
  function noteSyntax(this: Processor): undefined {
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
  return [noteSyntax, ...plugins, chooseParser];
}

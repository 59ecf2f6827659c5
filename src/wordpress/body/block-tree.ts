// Parses the block editor's `<!-- wp:… -->` comments into a tree, so that a block can be changed as a whole.

import { isRecord } from "../../support/collections.js";
import { BLOCK_COMMENT } from "./editor-blocks.js";

export interface Block {
  readonly name: string;
  readonly settings: Readonly<Record<string, unknown>>;
  /** The opening comment, as written. */
  readonly opening: string;
  /** The closing comment. Empty for a block such as `<!-- wp:search /-->`, and for one that is never closed. */
  closing: string;
  /** The block's own HTML, with its inner blocks in between. */
  readonly children: BlockPart[];
}

export type BlockPart = Block | string;

/** Deeper blocks are left as text, so that walking the tree cannot overflow the stack. */
const MAX_DEPTH = 100;

export function parseJson(json: string | undefined): unknown {
  try {
    return JSON.parse(json ?? "");
  } catch {
    return undefined;
  }
}

export function parseBlocks(html: string): BlockPart[] {
  const top: BlockPart[] = [];
  const open: Block[] = [];
  const add = (part: BlockPart): void => void (open.at(-1)?.children ?? top).push(part);
  let end = 0;
  for (const { 0: comment, 1: isClosing, 2: name = "", 3: json, 4: isEmpty, index } of html.matchAll(
    BLOCK_COMMENT,
  )) {
    add(html.slice(end, index));
    end = index + comment.length;
    const closed = isClosing ? open.findLast((block) => block.name === name) : undefined;
    if (closed) {
      closed.closing = comment;
      open.length = open.lastIndexOf(closed);
    } else if (isClosing || open.length >= MAX_DEPTH) {
      add(comment);
    } else {
      const settings = json && parseJson(json);
      const block = {
        name,
        settings: isRecord(settings) ? settings : {},
        opening: comment,
        closing: "",
        children: [],
      };
      add(block);
      if (!isEmpty) open.push(block);
    }
  }
  add(html.slice(end));
  return top;
}

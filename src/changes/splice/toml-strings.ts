// Replaces many strings of a TOML text at once. toml-patch's own `patch` takes time in the square of their number.

import { TomlDocument } from "@decimalturn/toml-patch";
import type { KeyPath } from "../../schema/values/source.js";
import { Edits } from "../../support/html/edits.js";
import type { Step } from "./steps.js";

interface Position {
  readonly line: number;
  readonly column: number;
}

/** The parts of toml-patch's syntax tree that we read. The package does not export its types. */
interface TomlNode {
  readonly type: string;
  readonly loc: { readonly start: Position };
  readonly raw?: string;
  readonly value?: unknown;
  readonly key?: TomlNode;
  readonly item?: TomlNode;
  readonly items?: readonly TomlNode[];
}

const idOf = (path: KeyPath): string => JSON.stringify(path);

/** Yields each string within a node, with its path. */
function* stringsIn(node: TomlNode, path: KeyPath): Generator<[string, TomlNode]> {
  if (node.type === "String") yield [idOf(path), node];
  if (node.type === "KeyValue")
    yield* stringsIn(node.value as TomlNode, [...path, ...((node.key?.value ?? []) as string[])]);
  for (const [index, child] of (node.items ?? []).entries())
    yield* stringsIn(child.item ?? child, node.type === "InlineArray" ? [...path, index] : path);
}

function* stringsOf(text: string): Generator<[string, TomlNode]> {
  /** For each list of tables, the index of its latest table. A header such as `[venue.address]` means that one. */
  const latest = new Map<string, number>();
  for (const block of new TomlDocument(text).cst as readonly TomlNode[]) {
    const header = (block.key?.item?.value ?? []) as string[];
    const path: (string | number)[] = [];
    for (const [depth, key] of header.entries()) {
      path.push(key);
      const id = idOf(path);
      if (block.type === "TableArray" && depth === header.length - 1)
        latest.set(id, (latest.get(id) ?? -1) + 1);
      if (latest.has(id)) path.push(latest.get(id) as number);
    }
    yield* stringsIn(block, path);
  }
}

/** A string's new source text, in the old one's kind of quotes. Undefined if those cannot hold it as it is. */
function requote({ raw = "", value }: TomlNode, wanted: string): string | undefined {
  const [opening = ""] = /^(?:"""|''')\n?|^["']/.exec(raw) ?? [];
  const closing = opening.trim();
  if (opening === '"') return JSON.stringify(wanted);
  const isVerbatim = raw === opening + value + closing;
  const needsEscapes = closing === '"""' ? wanted.includes("\\") : closing === "'" && wanted.includes("\n");
  const fits = !needsEscapes && !wanted.includes(closing) && !/^\n|[^\P{Cc}\n\t]/u.test(wanted);
  return isVerbatim && fits ? opening + wanted + closing : undefined;
}

/** Applies steps that each replace one text. Returns the new text, and the steps that it could not apply. */
export function replaceTomlStrings(text: string, steps: readonly Step[]): { text: string; rest: Step[] } {
  const strings = new Map(stringsOf(text));
  const lineStarts = [0, ...[...text.matchAll(/\n/g)].map(({ index }) => index + 1)];
  const edits = new Edits();
  const rest = steps.filter((step) => {
    const node = strings.get(idOf(step.path));
    const source = node && step.kind === "set" ? requote(node, String(step.value)) : undefined;
    if (!node?.raw || source === undefined) return true;
    const start = (lineStarts[node.loc.start.line - 1] as number) + node.loc.start.column;
    edits.replace({ start, end: start + node.raw.length }, source);
    return false;
  });
  return { text: edits.applyTo(text), rest };
}

import {
  isCollection,
  isMap,
  isPair,
  isScalar,
  isSeq,
  type Pair,
  type ParsedNode,
  parseDocument,
} from "yaml";
import { type Note, parseYaml } from "../../sources/content/yaml.js";
import { remember } from "../../support/collections.js";
import type { Span } from "../../support/html/edits.js";

export type YamlPair = Pair<ParsedNode, ParsedNode | null>;
export type YamlChild = YamlPair | ParsedNode;

/**
 * Our parser accepts `title: Dune: Part Two`, but the `yaml` library does not. Replaces each such value with
 * as many `x` characters, so that the library can parse the text and all offsets stay the same.
 */
function maskUnquotedText(text: string): string {
  const notes: Note[] = [];
  parseYaml(text, notes);
  const lenient = new Set(notes.filter(({ code }) => code === "unquoted-text").map(({ line }) => line));
  const masked = (line: string): string =>
    line.replace(/(?<=^[^:]*:[ \t]+)\S(.*\S)?/, (value) => "x".repeat(value.length));
  return text
    .split("\n")
    .map((line, index) => (lenient.has(index + 1) ? masked(line) : line))
    .join("\n");
}

/** YAML or JSON text, with the offsets of its keys and values. */
export class YamlSource {
  readonly root: ParsedNode | null;
  readonly #pairs = new Map<ParsedNode, Map<unknown, YamlPair>>();

  constructor(
    readonly text: string,
    isJson: boolean,
  ) {
    const source = isJson ? text.replaceAll("\t", " ") : maskUnquotedText(text);
    this.root = parseDocument(source, { schema: "failsafe", uniqueKeys: false }).contents;
  }

  /** Finds a map's pair by key, or a list's item by index. If a key is repeated, the last one wins. */
  childOf(parent: ParsedNode | null, step: string | number): YamlChild | undefined {
    if (isSeq(parent)) return parent.items[Number(step)] as YamlChild | undefined;
    if (!isMap(parent)) return undefined;
    const byKey = (): Map<unknown, YamlPair> =>
      new Map((parent.items as YamlPair[]).map((pair) => [isScalar(pair.key) && pair.key.value, pair]));
    return remember(this.#pairs, parent, byKey).get(step);
  }

  startOf(child: YamlChild): number {
    return (isPair(child) ? child.key : child).range[0];
  }

  /** The offset just after a node's last character, before any trailing comment. */
  endOf(child: YamlChild): number {
    if (isPair(child))
      return child.value && !this.isEmpty(child.value) ? this.endOf(child.value) : this.afterColon(child);
    const last = isCollection(child) && !child.flow ? child.items.at(-1) : undefined;
    if (last) return this.endOf(last as YamlChild);
    return this.text.slice(0, child.range[1]).trimEnd().length;
  }

  spanOf(child: YamlChild): Span {
    return { start: this.startOf(child), end: this.endOf(child) };
  }

  isEmpty({ range: [start, end] }: ParsedNode): boolean {
    return start === end;
  }

  afterColon({ key }: YamlPair): number {
    return this.text.indexOf(":", key.range[1]) + 1;
  }

  lineStart(offset: number): number {
    return this.text.slice(0, offset).lastIndexOf("\n") + 1;
  }

  lineEnd(offset: number): number {
    const end = this.text.indexOf("\n", offset);
    return end < 0 ? this.text.length : end;
  }

  /** The indentation that reaches the column of `offset`. */
  indentAt(offset: number): string {
    return " ".repeat(offset - this.lineStart(offset));
  }

  with({ start, end }: Span, replacement: string): string {
    return this.text.slice(0, start) + replacement + this.text.slice(end);
  }
}

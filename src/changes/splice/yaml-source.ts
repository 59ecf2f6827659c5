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
import type { Span } from "../../support/html/edits.js";

export type Entry = Pair<ParsedNode, ParsedNode | null>;
export type Part = Entry | ParsedNode;

/** We read `title: Dune: Part Two`, and `yaml` does not. It gets letters of the same length in place of such a value. */
function readable(text: string): string {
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

/** Where the keys and values of some YAML or JSON stand. */
export class YamlSource {
  readonly root: ParsedNode | null;

  constructor(
    readonly text: string,
    isJson: boolean,
  ) {
    const source = isJson ? text.replaceAll("\t", " ") : readable(text);
    this.root = parseDocument(source, { schema: "failsafe", uniqueKeys: false }).contents;
  }

  /** The entry or the item that a key or an index names. Of a repeated key, the last counts. */
  partOf(holder: ParsedNode | null, step: string | number): Part | undefined {
    if (isSeq(holder)) return holder.items[Number(step)] as Part | undefined;
    return isMap(holder)
      ? (holder.items as Entry[]).findLast(({ key }) => isScalar(key) && key.value === step)
      : undefined;
  }

  startOf(part: Part): number {
    return (isPair(part) ? part.key : part).range[0];
  }

  /** After its last character, and before any comment. */
  endOf(part: Part): number {
    if (isPair(part))
      return part.value && !this.isEmpty(part.value) ? this.endOf(part.value) : this.afterColon(part);
    const last = isCollection(part) && !part.flow ? part.items.at(-1) : undefined;
    if (last) return this.endOf(last as Part);
    return this.text.slice(0, part.range[1]).trimEnd().length;
  }

  spanOf(part: Part): Span {
    return { start: this.startOf(part), end: this.endOf(part) };
  }

  isEmpty({ range: [start, end] }: ParsedNode): boolean {
    return start === end;
  }

  afterColon({ key }: Entry): number {
    return this.text.indexOf(":", key.range[1]) + 1;
  }

  lineStart(offset: number): number {
    return this.text.slice(0, offset).lastIndexOf("\n") + 1;
  }

  lineEnd(offset: number): number {
    const end = this.text.indexOf("\n", offset);
    return end < 0 ? this.text.length : end;
  }

  /** Spaces as wide as what stands before an offset on its line. */
  indentAt(offset: number): string {
    return " ".repeat(offset - this.lineStart(offset));
  }

  with({ start, end }: Span, replacement: string): string {
    return this.text.slice(0, start) + replacement + this.text.slice(end);
  }
}

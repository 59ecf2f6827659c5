import { isCollection, isMap, isPair, isScalar, isSeq, type ParsedNode } from "yaml";
import { valueAt } from "../../support/collections.js";
import type { Path } from "../data.js";
import type { Step } from "./steps.js";
import { type Entry, type Part, YamlSource } from "./yaml-source.js";
import { afterMark, inline, isBlockText, itemLines, pairLines } from "./yaml-text.js";

const nodeOf = (part: Part): ParsedNode | null => (isPair(part) ? part.value : part);
const isFlow = (node: ParsedNode | null): boolean => isCollection(node) && node.flow === true;
const partsOf = (node: ParsedNode | null): Part[] => (isCollection(node) ? (node.items as Part[]) : []);

/** Makes one step in the text of some YAML or JSON. */
class YamlStep {
  readonly #source: YamlSource;

  constructor(
    text: string,
    private readonly isJson: boolean,
    /** The whole data, as it is after the step. */
    private readonly data: unknown,
  ) {
    this.#source = new YamlSource(text, isJson);
  }

  take(step: Step): string {
    const source = this.#source;
    const { path } = step;
    let holder = source.root;
    let outer: [ParsedNode | null, Part] | undefined;
    for (const [depth, key] of path.entries()) {
      const part = source.partOf(holder, key);
      const isLast = depth === path.length - 1;
      if (!part && isLast && step.kind !== "remove" && (isMap(holder) || !outer))
        return this.#add(holder, String(key), valueAt(this.data, path));
      // What is edited comes from an alias or a merge, so the nearest value that is written is written out.
      if (!part)
        return outer
          ? this.#replace(...outer, path.slice(0, depth))
          : this.#add(holder, String(key), valueAt(this.data, [key]));
      if (isLast && step.kind === "remove") return this.#remove(holder, part);
      outer = [holder, part];
      holder = nodeOf(part);
    }
    if (step.kind === "arrange" && isSeq(holder)) return this.#arrange(holder, step);
    return outer ? this.#replace(...outer, path) : source.text;
  }

  #replace(holder: ParsedNode | null, part: Part, path: Path): string {
    const source = this.#source;
    const value = valueAt(this.data, path);
    const old = nodeOf(part);
    const isWritten = old !== null && !source.isEmpty(old);
    const isOneLiner = isWritten && (isScalar(old) ? !old.type?.startsWith("BLOCK") : isFlow(old));
    const fitsInLine =
      typeof value === "object"
        ? isFlow(old) && value !== null && partsOf(old).length > 0
        : !isBlockText(value);
    if (isFlow(holder) || (isOneLiner && fitsInLine)) {
      const quote = isWritten ? /^["']/.exec(source.text.charAt(old.range[0]))?.[0] : undefined;
      const text = inline(value, { isJson: this.isJson, isFlow: isFlow(holder), quote });
      const end = source.endOf(part);
      return isWritten ? source.with(source.spanOf(old), text) : source.with({ start: end, end }, ` ${text}`);
    }
    const markAt = isPair(part)
      ? source.startOf(part)
      : source.text.lastIndexOf("-", source.startOf(part) - 1);
    const start = isPair(part) ? source.afterColon(part) : markAt + 1;
    const valueEnd = Math.max(start, source.endOf(part));
    const end = source.lineEnd(valueEnd);
    // A comment on the key's line stays there.
    const restOfLine = source.text.slice(
      isOneLiner ? valueEnd : start,
      isOneLiner ? end : source.lineEnd(start),
    );
    const comment = /[ \t]+#.*/.exec(restOfLine)?.[0] ?? "";
    return source.with(
      { start, end },
      afterMark(value, source.indentAt(markAt)).replace(/\n|$/, (mark) => comment + mark),
    );
  }

  #add(holder: ParsedNode | null, key: string, value: unknown): string {
    const source = this.#source;
    const parts = partsOf(holder);
    if (holder && isFlow(holder)) {
      const style = { isJson: this.isJson, isFlow: true };
      return this.#withFlowParts(holder, [...parts, `${inline(key, style)}: ${inline(value, style)}`]);
    }
    const last = parts.at(-1);
    if (!last) return `${source.text}${pairLines(key, value, "")}\n`;
    const end = source.lineEnd(source.endOf(last));
    return source.with(
      { start: end, end },
      `\n${pairLines(key, value, source.indentAt(source.startOf(last)))}`,
    );
  }

  #remove(holder: ParsedNode | null, part: Part): string {
    const source = this.#source;
    const parts = partsOf(holder) as Entry[];
    if (holder && isFlow(holder))
      return this.#withFlowParts(
        holder,
        parts.filter((other) => other !== part),
      );
    const { start, end } = source.spanOf(part);
    const next = parts[parts.indexOf(part as Entry) + 1];
    const followsDash = source.text.slice(source.lineStart(start), start).trim() !== "";
    if (followsDash) return source.with({ start, end: next ? source.startOf(next) : end }, next ? "" : "{}");
    return source.with({ start: source.lineStart(start), end: source.lineEnd(end) + 1 }, "");
  }

  /** An item that stays takes its comments along. */
  #arrange(list: ParsedNode, { items, sources }: Extract<Step, { kind: "arrange" }>): string {
    const source = this.#source;
    const parts = partsOf(list);
    if (isFlow(list)) {
      const style = {
        isJson: this.isJson,
        isFlow: true,
        quote: /^["']/.exec(source.text.charAt(source.startOf(parts[0] ?? list)))?.[0],
      };
      return this.#withFlowParts(
        list,
        sources.map((from, index) => parts[from ?? -1] ?? inline(items[index], style)),
      );
    }
    const [dash] = list.range;
    const indent = source.indentAt(dash);
    const comments = /(?:^[ \t]*#.*\n)*[ \t]*(?![\s\S])/m.exec(source.text.slice(0, dash))?.[0] ?? "";
    const ends = parts.map((part) => source.lineEnd(source.endOf(part)));
    const start = dash - comments.length;
    const texts = ends.map((end, index) =>
      source.text.slice(index === 0 ? start : (ends[index - 1] as number) + 1, end),
    );
    const arranged = sources.map((from, index) => texts[from ?? -1] ?? itemLines(items[index], indent));
    // A list that starts after another's dash cannot be taken by lines.
    if (start !== source.lineStart(start))
      return source.with({ start: dash, end: ends.at(-1) as number }, inline(items));
    return source.with({ start, end: ends.at(-1) as number }, arranged.join("\n"));
  }

  /** Fills brackets or braces anew, with the spacing that they had. */
  #withFlowParts(collection: ParsedNode, wanted: readonly (Part | string)[]): string {
    const source = this.#source;
    const { text } = source;
    const { start, end } = source.spanOf(collection);
    const spans = partsOf(collection).map((part) => source.spanOf(part));
    const [first, second] = spans;
    const texts = wanted.map((part) =>
      typeof part === "string" ? part : text.slice(source.startOf(part), source.endOf(part)),
    );
    if (!first || texts.length === 0)
      return source.with({ start: start + 1, end: end - 1 }, texts.join(", "));
    const gap = /\s*$/.exec(text.slice(0, (second ?? first).start))?.[0] ?? "";
    return source.with(
      { start: first.start, end: (spans.at(-1) ?? first).end },
      texts.join(`,${second ? gap : gap || " "}`),
    );
  }
}

export function withYamlStep(text: string, step: Step, dataAfter: unknown, isJson: boolean): string {
  return new YamlStep(text, isJson, dataAfter).take(step);
}

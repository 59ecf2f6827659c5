import { isCollection, isMap, isPair, isScalar, isSeq, type ParsedNode } from "yaml";
import type { KeyPath } from "../../schema/values/source.js";
import { valueAt } from "../../support/collections.js";
import { Edits, type Span } from "../../support/html/edits.js";
import type { Step } from "./steps.js";
import { type YamlChild, type YamlPair, YamlSource } from "./yaml-source.js";
import { blockValue, inline, isBlockText, itemLines, pairLines } from "./yaml-text.js";

const valueNodeOf = (child: YamlChild): ParsedNode | null => (isPair(child) ? child.value : child);
const isFlow = (node: ParsedNode | null): boolean => isCollection(node) && node.flow === true;
const childNodesOf = (node: ParsedNode | null): YamlChild[] =>
  isCollection(node) ? (node.items as YamlChild[]) : [];

/** Applies one step to YAML or JSON text, keeping its comments and formatting. */
class YamlStep {
  readonly #source: YamlSource;

  constructor(
    text: string,
    private readonly isJson: boolean,
    /** All of the front matter, with the step already applied. */
    private readonly data: unknown,
  ) {
    this.#source = new YamlSource(text, isJson);
  }

  apply(step: Step): string {
    const source = this.#source;
    const { path } = step;
    let parent = source.root;
    let outer: [ParsedNode | null, YamlChild] | undefined;
    for (const [depth, key] of path.entries()) {
      const child = source.childOf(parent, key);
      const isLast = depth === path.length - 1;
      if (!child && isLast && step.kind !== "remove" && (isMap(parent) || !outer))
        return this.#add(parent, String(key), valueAt(this.data, path));
      // The key is not in the text, so its value comes from an alias or a `<<` merge. Write out the nearest
      // enclosing value in full.
      if (!child)
        return outer
          ? this.#replace(...outer, path.slice(0, depth))
          : this.#add(parent, String(key), valueAt(this.data, [key]));
      if (isLast && step.kind === "remove") return this.#remove(parent, child);
      outer = [parent, child];
      parent = valueNodeOf(child);
    }
    if (step.kind === "arrange" && isSeq(parent)) return this.#arrange(parent, step);
    return outer ? this.#replace(...outer, path) : source.text;
  }

  /** Applies steps that each replace one value. Returns the new text, and the steps whose value is not in the text. */
  replaceAll(steps: readonly Step[]): { text: string; rest: Step[] } {
    const edits = new Edits();
    const rest: Step[] = [];
    for (const step of steps) {
      let parent: ParsedNode | null = null;
      let child: YamlChild | undefined = this.#source.root ?? undefined;
      for (const key of step.path) {
        parent = child ? valueNodeOf(child) : null;
        child = this.#source.childOf(parent, key);
      }
      if (child) edits.replace(...this.#replacement(parent, child, step.path));
      else rest.push(step);
    }
    return { text: edits.applyTo(this.#source.text), rest };
  }

  #replace(parent: ParsedNode | null, child: YamlChild, path: KeyPath): string {
    return this.#source.with(...this.#replacement(parent, child, path));
  }

  #replacement(parent: ParsedNode | null, child: YamlChild, path: KeyPath): [Span, string] {
    const source = this.#source;
    const value = valueAt(this.data, path);
    const old = valueNodeOf(child);
    const isWritten = old !== null && !source.isEmpty(old);
    const isOneLiner = isWritten && (isScalar(old) ? !old.type?.startsWith("BLOCK") : isFlow(old));
    const fitsInLine =
      typeof value === "object"
        ? isFlow(old) && value !== null && childNodesOf(old).length > 0
        : !isBlockText(value);
    if (isFlow(parent) || (isOneLiner && fitsInLine)) {
      const quote = isWritten ? /^["']/.exec(source.text.charAt(old.range[0]))?.[0] : undefined;
      const text = inline(value, { isJson: this.isJson, isFlow: isFlow(parent), quote });
      const end = source.endOf(child);
      return isWritten ? [source.spanOf(old), text] : [{ start: end, end }, ` ${text}`];
    }
    const markAt = isPair(child)
      ? source.startOf(child)
      : source.text.lastIndexOf("-", source.startOf(child) - 1);
    const start = isPair(child) ? source.afterColon(child) : markAt + 1;
    const valueEnd = Math.max(start, source.endOf(child));
    const end = source.lineEnd(valueEnd);
    // Keep a comment that is on the key's line.
    const restOfLine = source.text.slice(
      isOneLiner ? valueEnd : start,
      isOneLiner ? end : source.lineEnd(start),
    );
    const comment = /[ \t]+#.*/.exec(restOfLine)?.[0] ?? "";
    return [
      { start, end },
      blockValue(value, source.indentAt(markAt)).replace(/\n|$/, (mark) => comment + mark),
    ];
  }

  #add(parent: ParsedNode | null, key: string, value: unknown): string {
    const source = this.#source;
    const children = childNodesOf(parent);
    if (parent && isFlow(parent)) {
      const style = { isJson: this.isJson, isFlow: true };
      return this.#withFlowChildren(parent, [...children, `${inline(key, style)}: ${inline(value, style)}`]);
    }
    const last = children.at(-1);
    if (!last) return `${source.text}${pairLines(key, value, "")}\n`;
    const end = source.lineEnd(source.endOf(last));
    return source.with(
      { start: end, end },
      `\n${pairLines(key, value, source.indentAt(source.startOf(last)))}`,
    );
  }

  #remove(parent: ParsedNode | null, child: YamlChild): string {
    const source = this.#source;
    const children = childNodesOf(parent) as YamlPair[];
    if (parent && isFlow(parent))
      return this.#withFlowChildren(
        parent,
        children.filter((other) => other !== child),
      );
    const { start, end } = source.spanOf(child);
    const next = children[children.indexOf(child as YamlPair) + 1];
    const followsDash = source.text.slice(source.lineStart(start), start).trim() !== "";
    if (followsDash) return source.with({ start, end: next ? source.startOf(next) : end }, next ? "" : "{}");
    return source.with({ start: source.lineStart(start), end: source.lineEnd(end) + 1 }, "");
  }

  /** Reorders, adds and removes a list's items. An item's comments move with it. */
  #arrange(list: ParsedNode, { items, sources }: Extract<Step, { kind: "arrange" }>): string {
    const source = this.#source;
    const children = childNodesOf(list);
    if (isFlow(list)) {
      const style = {
        isJson: this.isJson,
        isFlow: true,
        quote: /^["']/.exec(source.text.charAt(source.startOf(children[0] ?? list)))?.[0],
      };
      return this.#withFlowChildren(
        list,
        sources.map((from, index) => children[from ?? -1] ?? inline(items[index], style)),
      );
    }
    const [dash] = list.range;
    const indent = source.indentAt(dash);
    const comments = /(?:^[ \t]*#.*\n)*[ \t]*(?![\s\S])/m.exec(source.text.slice(0, dash))?.[0] ?? "";
    const ends = children.map((child) => source.lineEnd(source.endOf(child)));
    const start = dash - comments.length;
    const texts = ends.map((end, index) =>
      source.text.slice(index === 0 ? start : (ends[index - 1] as number) + 1, end),
    );
    const arranged = sources.map((from, index) => texts[from ?? -1] ?? itemLines(items[index], indent));
    // A nested list (`- - a`) shares its first line with the outer list, so it is rewritten inline.
    if (start !== source.lineStart(start))
      return source.with({ start: dash, end: ends.at(-1) as number }, inline(items));
    return source.with({ start, end: ends.at(-1) as number }, arranged.join("\n"));
  }

  /** Replaces the contents of `[…]` or `{…}`, keeping the spacing between its items. */
  #withFlowChildren(collection: ParsedNode, wanted: readonly (YamlChild | string)[]): string {
    const source = this.#source;
    const { text } = source;
    const { start, end } = source.spanOf(collection);
    const spans = childNodesOf(collection).map((child) => source.spanOf(child));
    const [first, second] = spans;
    const texts = wanted.map((child) =>
      typeof child === "string" ? child : text.slice(source.startOf(child), source.endOf(child)),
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

/** Applies one batch from `inBatches`. `dataAfter` has all its steps applied. */
export function withYamlSteps(
  original: string,
  batch: readonly Step[],
  dataAfter: unknown,
  isJson: boolean,
): string {
  const editorOf = (text: string): YamlStep => new YamlStep(text, isJson, dataAfter);
  const { text, rest } =
    batch.length > 1 ? editorOf(original).replaceAll(batch) : { text: original, rest: batch };
  return rest.reduce((edited, step) => editorOf(edited).apply(step), text);
}

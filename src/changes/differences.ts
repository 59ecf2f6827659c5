import { type Field, fieldsOfRow } from "../interface/site.js";
import { Item } from "../resolve/model/item.js";
import { PostNode } from "../resolve/model/post.js";
import { TermNode } from "../resolve/model/term.js";
import { FileSource } from "../schema/fields/types/file.js";
import { ImageSource } from "../schema/fields/types/image.js";
import { Markup } from "../schema/values/source.js";
import { isRecord, toList, unique } from "../support/collections.js";
import type { Successors } from "./successors.js";

/** One way in which a post or a term differs after a change. */
export interface Difference {
  readonly aspect: "status" | "type" | "title" | "date" | "parent" | "terms" | "translations" | "field";
  /** The aspect in the author's words: "parent", or a taxonomy's or a field's label such as "Regions". */
  readonly label: string;
}

const isHidden = (item: Item | undefined): boolean => item instanceof PostNode && !item.isVisible;

/** The editor may have loaded the site hours ago. A scheduled post whose time has come since then is no side effect. */
function hasComeDue(before: PostNode, after: PostNode): boolean {
  const isSameTime = before.entry.publishAt?.getTime() === after.entry.publishAt?.getTime();
  return before.status === "future" && after.status === "publish" && isSameTime;
}

/** Values that hold paths are rewritten when files move, so only their presence can be compared. */
const holdsPaths = (value: unknown): boolean =>
  value instanceof Markup || value instanceof ImageSource || value instanceof FileSource;

/** Compares a post or a term with what it has become. Its URL, and whether it is published, are compared elsewhere. */
export class ItemComparer {
  /** For each item after the change, the one that it was. New items are missing. */
  readonly #predecessors = new Map<Item | undefined, Item>();

  constructor(private readonly successors: Successors) {
    const { posts, terms } = successors.before;
    for (const item of [...posts, ...terms]) this.#predecessors.set(successors.of(item), item);
  }

  isNew(item: Item): boolean {
    return !this.#predecessors.has(item);
  }

  compare(before: Item, after: Item): Difference[] {
    const found: Difference[] = [];
    const note = (aspect: Difference["aspect"], differs: boolean, label: string = aspect): void => {
      if (differs) found.push({ aspect, label });
    };
    // A term with no file takes its name from whichever post names it first, so its spelling may vary.
    note("title", Boolean(before.entry ?? after.entry) && before.title !== after.title);
    if (before instanceof PostNode && after instanceof PostNode) {
      note("status", before.status !== after.status && !hasComeDue(before, after));
      note("type", before.type !== after.type);
      note("date", before.date?.getTime() !== after.date?.getTime());
      // The model files no terms and looks up no references for a private or trashed post.
      if (isHidden(before) || isHidden(after)) return found;
      for (const name of before.definition.taxonomies) {
        const label = before.site.config.taxonomies[name]?.label;
        note("terms", !this.#isSameSet(before.termsIn(name), after.termsIn(name)), label);
      }
    }
    if (
      (before instanceof PostNode && after instanceof PostNode) ||
      (before instanceof TermNode && after instanceof TermNode)
    ) {
      note("parent", !this.#isSameTarget(before.parent, after.parent));
      note("translations", !this.#hasSameTranslations(before, after));
    }
    // Fast path: nearly every file is unchanged, and then only the posts and terms that it names can differ.
    if (before.entry === after.entry && !before.references) return found;
    for (const name of unique([...Object.keys(before.values), ...Object.keys(after.values)])) {
      const field = before.definition.fields[name];
      note("field", !this.#isSameValue(before.values[name], after.values[name], field), field?.label ?? name);
    }
    return found;
  }

  /** The translations that have a file. Others come and go with the posts that use them. */
  #translationsOf(item: PostNode | TermNode): Item[] {
    const { translations } = item.site;
    const all = item instanceof PostNode ? translations.ofPost(item) : translations.ofTerm(item);
    return all.filter(
      (each) => each !== item && each.entry && !(each instanceof TermNode && each.isBorrowed),
    );
  }

  /** A new translation is no difference. Nor is a translation of a term that only gets its first file. */
  #hasSameTranslations(before: PostNode | TermNode, after: PostNode | TermNode): boolean {
    const olds = this.#translationsOf(before);
    const hadNoFile = (before instanceof TermNode ? before.site.translations.ofTerm(before) : [])
      .filter((each) => each !== before && !olds.includes(each))
      .map((each) => this.successors.of(each));
    const news = this.#translationsOf(after).filter((each) => !this.isNew(each) && !hadNoFile.includes(each));
    return this.#isSameSet(olds, news);
  }

  /** A parent or a reference switches to its target's translation once there is one, which is no change of meaning. */
  #isSameTarget(before: Item | undefined, after: Item | undefined): boolean {
    const expected = this.successors.of(before);
    if (expected === after) return before === undefined || expected !== undefined;
    return (
      expected instanceof PostNode &&
      after instanceof PostNode &&
      this.#translationsOf(expected).includes(after)
    );
  }

  #isSameSet(before: readonly Item[], after: readonly Item[]): boolean {
    const expected = new Set(before.map((item) => this.successors.of(item)));
    return expected.size === after.length && after.every((item) => expected.has(item));
  }

  #isSameValue(before: unknown, after: unknown, field: Field | undefined): boolean {
    // URLs are rewritten when pages move.
    if (before === after || field?.type === "url") return true;
    const [olds, news] = [toList(before), toList(after)];
    if ([...olds, ...news].some((value) => value instanceof Item)) return this.#isSameTargets(olds, news);
    if (Array.isArray(before) && Array.isArray(after))
      return (
        before.length === after.length &&
        before.every((each, index) => this.#isSameValue(each, after[index], field))
      );
    if (isRecord(before) && isRecord(after))
      return unique([...Object.keys(before), ...Object.keys(after)]).every((key) =>
        this.#isSameValue(before[key], after[key], field && fieldsOfRow(field, before)[key]),
      );
    if (before instanceof Date && after instanceof Date) return before.getTime() === after.getTime();
    return holdsPaths(before) && holdsPaths(after);
  }

  /** A reference drops out while its target is unpublished. That is reported with the target, so it is ignored here. */
  #isSameTargets(before: readonly unknown[], after: readonly unknown[]): boolean {
    const itemsIn = (values: readonly unknown[]): Item[] => values.filter((value) => value instanceof Item);
    const olds = itemsIn(before).filter((item) => !isHidden(this.successors.of(item)));
    const news = itemsIn(after).filter((item) => !isHidden(this.#predecessors.get(item)));
    const isPairwiseSame =
      olds.length === news.length && olds.every((item, index) => this.#isSameTarget(item, news[index]));
    return isPairwiseSame || this.#isSameSet(olds, news);
  }
}

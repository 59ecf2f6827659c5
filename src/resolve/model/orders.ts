import { typeForValue } from "../../schema/fields/field-types.js";
import { FileSource } from "../../schema/fields/types/file.js";
import { ImageSource } from "../../schema/fields/types/image.js";
import { Markup } from "../../schema/values/source.js";
import { compareText, isRecord, lazy, remember } from "../../support/collections.js";
import type { PostNode } from "./post.js";
import type { FieldPresenter } from "./presenter.js";
import { presented } from "./presenter.js";
import type { TermNode } from "./term.js";

const POST_KEYS = ["title", "slug", "date", "modified", "order"] as const;

export function isPostKey(key: string): key is (typeof POST_KEYS)[number] {
  return (POST_KEYS as readonly string[]).includes(key);
}

/** The field that a query key names: `price` for both `price` and `fields.price`. */
export function fieldName(key: string): string {
  return key.replace(/^fields\./, "");
}

/**
 * Follows a dotted key such as `tiers.price`. If the path crosses a list of rows, returns the value from each row.
 */
function valuesAt(holder: unknown, [step, ...rest]: readonly string[]): unknown {
  if (step === undefined) return holder ?? undefined;
  if (Array.isArray(holder)) return holder.flatMap((row) => valuesAt(row, [step, ...rest]) ?? []);
  return isRecord(holder) && Object.hasOwn(holder, step) ? valuesAt(holder[step], rest) : undefined;
}

/**
 * Returns a function that reads a `where` or `orderBy` key from a post. Without a presenter, Markdown gives its
 * source and an image or file its written path.
 */
export function valueReader(key: string, presenter?: FieldPresenter): (post: PostNode) => unknown {
  if (isPostKey(key)) return (post) => post[key];
  const name = fieldName(key);
  const steps = name.split(".");
  const readOne = (value: unknown, post: PostNode): unknown => {
    if (presenter) return presented(value, post, presenter);
    if (value instanceof Markup) return value.text;
    return value instanceof ImageSource || value instanceof FileSource ? value.href : value;
  };
  const read = (post: PostNode): unknown => {
    const value =
      name in post.values || steps.length === 1 ? post.values[name] : valuesAt(post.values, steps);
    return Array.isArray(value) ? value.map((each) => readOne(each, post)) : readOne(value, post);
  };
  return key === "sticky" || key === "id" ? (post) => read(post) ?? post[key] : read;
}

/** Converts a number, or numeric text such as `"19.90"`, to a number. Returns undefined for anything else. */
export function asNumber(value: unknown): number | undefined {
  if (typeof value === "number") return value;
  return typeof value === "string" && /^-?\d+(\.\d+)?$/.test(value) ? Number(value) : undefined;
}

type SortValue = number | string | undefined;

function sortValueReader(key: string): (post: PostNode) => SortValue {
  const read = valueReader(key);
  const name = isPostKey(key) ? undefined : fieldName(key);
  return (post) => {
    const whole = read(post);
    const value: unknown = Array.isArray(whole) ? whole[0] : whole;
    if (value === undefined || value === null) return undefined;
    const field = name === undefined ? undefined : post.definition.fields[name];
    // An undeclared `19.90` is read as text to keep its last zero, but it still sorts as a number.
    const undeclaredNumber = name !== undefined && !field ? asNumber(value) : undefined;
    return undeclaredNumber ?? typeForValue(value, field).sortValue(value);
  };
}

/** Sorts posts and terms, and caches each sorted list, since many pages ask for the same one. */
export class Orders {
  readonly #collator: () => Intl.Collator;
  readonly #sortedPosts = new WeakMap<readonly PostNode[], Map<string, readonly PostNode[]>>();
  readonly #sortedTerms = new Map<readonly TermNode[], readonly TermNode[]>();

  constructor(language: string) {
    this.#collator = lazy(
      () => new Intl.Collator([language, "en"], { numeric: true, sensitivity: "accent" }),
    );
  }

  /** Compares text by the language's rules. Ignores case, and puts "Chapter 2" before "Chapter 10". */
  compareText(a: string, b: string): number {
    return this.#collator().compare(a, b);
  }

  /** Sorts posts into the site's base order: newest first, with undated posts last. */
  newestFirst(posts: readonly PostNode[]): PostNode[] {
    const dated = posts.map((post) => ({ post, time: post.date?.getTime() ?? -Number.MAX_VALUE }));
    dated.sort(
      (a, b) =>
        b.time - a.time ||
        a.post.order - b.post.order ||
        this.compareText(a.post.title, b.post.title) ||
        compareText(a.post.source, b.post.source),
    );
    return dated.map(({ post }) => post);
  }

  /**
   * A cached `sort`. The cache is keyed on the array, so `posts` must be one of the model's lists, which are newest
   * first and never change.
   */
  sorted(posts: readonly PostNode[], orderBy: readonly string[]): readonly PostNode[] {
    const name = orderBy.join();
    if (posts.length < 2 || name === "-date") return posts;
    const known = this.#sortedPosts.get(posts) ?? new Map<string, readonly PostNode[]>();
    this.#sortedPosts.set(posts, known);
    return remember(known, name, () => this.sort(posts, orderBy));
  }

  sort(posts: readonly PostNode[], orderBy: readonly string[]): PostNode[] {
    const directions = orderBy.map((key) => (key.startsWith("-") ? -1 : 1));
    const readers = orderBy.map((key) => sortValueReader(key.replace(/^-/, "")));
    const rows = posts.map((post) => ({ post, values: readers.map((read) => read(post)) }));
    rows.sort((a, b) => {
      for (let index = 0; index < directions.length; index++) {
        const order = this.compare(a.values[index], b.values[index], directions[index] ?? 1);
        if (order !== 0) return order;
      }
      return a.post.rank - b.post.rank;
    });
    return rows.map(({ post }) => post);
  }

  sortedTerms(terms: readonly TermNode[]): readonly TermNode[] {
    return remember(this.#sortedTerms, terms, () =>
      terms.toSorted(
        (a, b) =>
          a.order - b.order || this.compareText(a.name, b.name) || compareText(a.slugPath, b.slugPath),
      ),
    );
  }

  /**
   * Compares two sort values. In ascending order numbers come before text. A missing value comes last in either
   * direction.
   */
  compare(a: SortValue, b: SortValue, direction: number): number {
    if (a === undefined || b === undefined) return Number(a === undefined) - Number(b === undefined);
    if (typeof a === "number") return direction * (typeof b === "number" ? a - b : -1);
    return direction * (typeof b === "string" ? this.compareText(a, b) : 1);
  }
}

// Rebuilds nested fields from WordPress's flat post meta. For example, ACF stores the `text` cell in the
// first row of the repeater `steps` as `steps_0_text`.

import { isEmpty } from "../../schema/values/plain.js";
import { groupBy, toList, unique, valueAt } from "../../support/collections.js";
import { OWN_META } from "../internal-names.js";
import { unserialize } from "../php.js";
import { type AcfField, type AcfFields, isGroupClone, layoutsOf } from "../plugins/acf.js";
import type { Meta } from "../wxr.js";

export interface Row {
  readonly layout?: string;
  readonly cells: StoredField[];
}

/** One custom field of one post, with its value or its rows. */
export interface StoredField {
  readonly name: string;
  /** The full meta key, such as `steps_0_text` for the cell whose `name` is `text`. */
  readonly key: string;
  readonly definition: AcfField | undefined;
  /** True if ACF saved the value, even if the export lacks the field's definition. */
  readonly isAcf: boolean;
  /** The value, with serialized PHP decoded. A meta key that occurs several times gives a list. */
  readonly value?: unknown;
  readonly shape?: "group" | "repeater" | "layouts";
  readonly rows?: readonly Row[];
}

const SHAPES = new Map<string | undefined, StoredField["shape"]>([
  ["group", "group"],
  ["repeater", "repeater"],
  ["flexible_content", "layouts"],
]);
const CELL = /^(\d{1,4})_./;

/** Whether a meta pair is ACF's pointer from a value to its definition, such as `_price: field_5a1`. */
const isFieldKeyPair = ([key, value]: Meta[number]): boolean =>
  key.startsWith("_") && /^field_[\w-]+$/.test(value);

class MetaTree {
  readonly #fieldKeys: Map<string, string>;
  /** The meta values that no field has consumed yet, by key. */
  readonly #unread = new Map<string, unknown>();

  constructor(
    meta: Meta,
    private readonly acf: AcfFields,
  ) {
    this.#fieldKeys = new Map(meta.filter(isFieldKeyPair).map(([key, value]) => [key.slice(1), value]));
    const own = meta.filter((pair) => pair[0] !== "" && !OWN_META.test(pair[0]) && !isFieldKeyPair(pair));
    for (const [key, pairs] of groupBy(own, ([name]) => name)) {
      const values = unique(pairs.map(([, value]) => value))
        .map(unserialize)
        .filter((value) => !isEmpty(value));
      this.#unread.set(key, values.length > 1 ? values : values[0]);
    }
  }

  /**
   * Consumes and returns the fields whose keys start with `prefix`. In a row, `expected` defines its
   * sub-fields.
   */
  take(prefix: string, expected?: readonly AcfField[]): StoredField[] {
    const keys = this.#keysFrom(prefix);
    const byKey = new Map<string, StoredField | undefined>();
    // Shortest keys first, so that a repeater consumes its cells before they are read as separate fields.
    for (const key of keys.toSorted((a, b) => a.length - b.length))
      if (this.#unread.has(key)) byKey.set(key, this.#field(key, key.slice(prefix.length), expected));
    return keys.flatMap((key) => byKey.get(key) ?? []);
  }

  #keysFrom(prefix: string): string[] {
    return [...this.#unread.keys()].filter((key) => key.startsWith(prefix));
  }

  #field(key: string, name: string, expected: readonly AcfField[] | undefined): StoredField | undefined {
    const value = this.#unread.get(key);
    this.#unread.delete(key);
    const fieldKey = this.#fieldKeys.get(key);
    const named = expected ? expected.find((each) => each.name === name) : this.acf.byName(name);
    const keyed = this.acf.byKey(fieldKey);
    // A clone's copy of a field has the key of the original, but a label and a position of its own.
    const isNamed = keyed ? keyed.key === named?.key : fieldKey === undefined || expected !== undefined;
    const definition = isNamed ? named : keyed;
    const field = { name, key, definition, isAcf: fieldKey !== undefined || definition !== undefined };
    let shape = SHAPES.get(definition && isGroupClone(definition) ? "group" : definition?.type);
    if (!definition && field.isAcf) shape = this.#shapeOf(key, value);
    if (!shape) return value === undefined ? undefined : { ...field, value };
    const rows =
      shape === "group" ? [this.#group(key, definition)] : this.#rows(key, value, shape, definition);
    const filled = rows.filter(({ cells, layout }) => cells.length > 0 || layout);
    return filled.length > 0 ? { ...field, shape, rows: filled } : undefined;
  }

  /**
   * Guesses the shape of an ACF field that has no definition. If keys such as `<key>_0_…` exist, a count
   * means a repeater, and a list of names means flexible content.
   */
  #shapeOf(key: string, value: unknown): StoredField["shape"] {
    if (!this.#keysFrom(`${key}_`).some((other) => CELL.test(other.slice(key.length + 1)))) return undefined;
    if (Array.isArray(value)) return "layouts";
    return /^\d*$/.test(String(value ?? "")) ? "repeater" : undefined;
  }

  #group(key: string, { children = [] }: Partial<AcfField> = {}): Row {
    const present = children.filter(({ name }) => this.#unread.has(`${key}_${name}`));
    return { cells: present.flatMap(({ name }) => this.#field(`${key}_${name}`, name, children) ?? []) };
  }

  #rows(key: string, value: unknown, shape: StoredField["shape"], definition: AcfField | undefined): Row[] {
    const numbers = this.#keysFrom(`${key}_`).flatMap(
      (other) => CELL.exec(other.slice(key.length + 1))?.[1] ?? [],
    );
    const layouts = shape === "layouts" ? toList(value).map(String) : undefined;
    const indexes = unique([...(layouts?.keys() ?? []), ...numbers.map(Number)]).sort((a, b) => a - b);
    const rows = indexes.map((index) => {
      const layout = layouts?.[index];
      const holder =
        layouts && definition ? layoutsOf(definition).find(({ name }) => name === layout) : definition;
      return { layout, cells: this.take(`${key}_${index}_`, holder?.children ?? []) };
    });
    // ACF may leave the cells of a deleted row in the meta, so ignore rows beyond the stored count.
    const count = layouts?.length ?? Number(value ?? 0);
    const disabled = toList(valueAt(this.#unread.get(`_${key}_layout_meta`), ["disabled"])).map(Number);
    return rows.filter(
      (_, at) => (indexes[at] as number) < count && !disabled.includes(indexes[at] as number),
    );
  }
}

/** A post's custom fields, without WordPress's internal meta and ACF's field keys. */
export function storedFields(meta: Meta, acf: AcfFields): StoredField[] {
  return new MetaTree(meta, acf).take("");
}

/**
 * A field's name in front matter. Reserved names get the suffix `_field`: the theme reads `comments` and
 * `seo`, and `layout` holds the layout's name in a flexible content row.
 */
export function fieldName({ name }: Pick<StoredField, "name">, row?: Row): string {
  const isTaken = row ? row.layout !== undefined && name === "layout" : /^(comments|seo)$/.test(name);
  return isTaken || name === "__proto__" ? `${name}_field` : name;
}

import { groupBy, isRecord } from "../../support/collections.js";
import { unserialize } from "../php.js";
import type { WxrItem } from "../wxr.js";

export interface AcfField {
  readonly key: string;
  readonly name: string;
  readonly label: string;
  readonly type: string;
  readonly settings: Readonly<Record<string, unknown>>;
  readonly children: AcfField[];
  /** The field's position among all fields, in the order of ACF's forms. */
  rank: number;
}

const MAX_DEPTH = 10;

const recordsIn = (value: unknown): Record<string, unknown>[] =>
  typeof value === "object" && value !== null ? Object.values(value).filter(isRecord) : [];

/**
 * Reads a field of ACF 4, which stores each field and its sub-fields in one meta value of the field group.
 */
function fromVersion4(settings: Record<string, unknown>, layout?: unknown): AcfField {
  const [key = "", name = "", label = "", type = ""] = ["key", "name", "label", "type"].map((each) =>
    String(settings[each] ?? ""),
  );
  const children = [settings, ...recordsIn(settings.layouts)].flatMap((holder) =>
    recordsIn(holder.sub_fields).map((child) =>
      fromVersion4(child, holder === settings ? undefined : holder.name),
    ),
  );
  return { key, name, label, type, settings: { ...settings, parent_layout: layout }, children, rank: 0 };
}

/** The Advanced Custom Fields definitions in an export. Often empty, as many sites define fields in PHP. */
export class AcfFields {
  /** The fields that are not sub-fields, by name. */
  readonly #topLevel = new Map<string, AcfField>();
  readonly #byKey = new Map<string, AcfField>();

  constructor(byType: ReadonlyMap<string, readonly WxrItem[]>) {
    const inOrder = (type: string): WxrItem[] =>
      (byType.get(type) ?? []).filter(({ status }) => status !== "trash").sort((a, b) => a.order - b.order);
    const items = inOrder("acf-field");
    const byParent = groupBy(items, ({ parent }) => parent);
    const fieldOf = ({ id, slug, excerpt, title, body }: WxrItem, depth = 0): AcfField => {
      const written = unserialize(body);
      const settings = isRecord(written) ? written : {};
      const children =
        depth < MAX_DEPTH ? (byParent.get(id) ?? []).map((child) => fieldOf(child, depth + 1)) : [];
      return {
        key: slug,
        name: excerpt,
        label: title,
        type: String(settings.type),
        settings,
        children,
        rank: 0,
      };
    };
    const ids = new Set(items.map(({ id }) => id));
    const groups = inOrder("acf-field-group").map(({ id }) => id);
    const roots = items
      .filter(({ parent }) => !ids.has(parent))
      .sort((a, b) => groups.indexOf(a.parent) - groups.indexOf(b.parent));
    const older = inOrder("acf").flatMap(({ meta }) =>
      recordsIn(meta.filter(([key]) => key.startsWith("field_")).map(([, value]) => unserialize(value))).sort(
        (a, b) => Number(a.order_no) - Number(b.order_no),
      ),
    );
    for (const field of [...roots.map((item) => fieldOf(item)), ...older.map((each) => fromVersion4(each))]) {
      if (!this.#topLevel.has(field.name)) this.#topLevel.set(field.name, field);
      this.#add(field);
    }
  }

  get all(): AcfField[] {
    return [...this.#byKey.values()];
  }

  /**
   * Finds a definition by its field key, such as `field_5a1`, which ACF stores in the meta `_price` beside
   * the value `price`. A cloned field has several keys joined by `_`, and the last one is its own.
   */
  byKey(fieldKey: string | undefined): AcfField | undefined {
    return fieldKey === undefined
      ? undefined
      : (this.#byKey.get(fieldKey) ?? this.#byKey.get(fieldKey.replace(/^.*_(?=field_)/, "")));
  }

  /** Finds a top-level definition by name, for a value that another importer saved without its field key. */
  byName(name: string): AcfField | undefined {
    return name === "" ? undefined : this.#topLevel.get(name);
  }

  #add(field: AcfField): void {
    field.rank = this.#byKey.size;
    this.#byKey.set(field.key, field);
    for (const child of field.children) this.#add(child);
  }
}

/** The layouts of a flexible content field, each with its sub-fields. */
export function layoutsOf({
  settings,
  children,
}: AcfField): { name: string; label: string; children: AcfField[] }[] {
  return recordsIn(settings.layouts).map(({ key, name, label }) => ({
    name: String(name),
    label: String(label ?? ""),
    children: children.filter(
      ({ settings: own }) => own.parent_layout === (key ?? name) || own.parent_layout === name,
    ),
  }));
}

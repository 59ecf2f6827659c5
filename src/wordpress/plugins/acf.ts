import { groupBy, isRecord, toList } from "../../support/collections.js";
import { unserialize } from "../php.js";
import type { WxrItem } from "../wxr.js";

export interface AcfField {
  readonly key: string;
  readonly name: string;
  readonly label: string;
  readonly type: string;
  readonly settings: Readonly<Record<string, unknown>>;
  /** The sub-fields. A clone among them is replaced with the fields that it copies. */
  readonly children: AcfField[];
  readonly isCloned?: boolean;
  /** The field's position among all fields, in the order of ACF's forms. */
  rank: number;
}

const MAX_DEPTH = 10;
const MAX_CLONE_DEPTH = 4;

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

/** The fields that a clone can copy: one field by its key, or all fields of a field group by the group's key. */
type Cloneable = ReadonlyMap<string, readonly AcfField[]>;

/** Whether a clone is stored like a group: with a meta key of its own, which also starts the keys of its values. */
export function isGroupClone({ type, settings }: AcfField): boolean {
  return type === "clone" && settings.display === "group" && Number(settings.prefix_name) === 1;
}

/** Changes a field's list of sub-fields in place, because the field's clones share that list. */
function setChildren({ children }: AcfField, next: readonly AcfField[]): void {
  children.splice(0, children.length, ...next);
}

function targetsOf({ settings }: AcfField, cloneable: Cloneable): AcfField[] {
  return toList(settings.clone).flatMap((key) => cloneable.get(String(key)) ?? []);
}

function copyInto(clone: AcfField, target: AcfField, prefix: string): AcfField {
  return {
    ...target,
    name: prefix + target.name,
    label: Number(clone.settings.prefix_label) === 1 ? `${clone.label} ${target.label}` : target.label,
    settings: { ...target.settings, parent_layout: clone.settings.parent_layout },
    rank: clone.rank,
    isCloned: true,
  };
}

/** The fields that stand in a clone's place. `within` has the keys of the clones that led here, to stop at a loop. */
function withoutClone(field: AcfField, cloneable: Cloneable, within: readonly string[] = []): AcfField[] {
  if (field.type !== "clone" || isGroupClone(field)) return [field];
  if (within.includes(field.key) || within.length > MAX_CLONE_DEPTH) return [];
  const prefix = Number(field.settings.prefix_name) === 1 ? `${field.name}_` : "";
  return targetsOf(field, cloneable).flatMap((target) =>
    withoutClone(copyInto(field, target, prefix), cloneable, [...within, field.key]),
  );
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
    const cloneable = new Map(this.all.map((field) => [field.key, [field]]));
    for (const { id, slug } of inOrder("acf-field-group"))
      cloneable.set(
        slug,
        (byParent.get(id) ?? []).flatMap((item) => this.#byKey.get(item.slug) ?? []),
      );
    for (const field of this.all) {
      const own = isGroupClone(field)
        ? targetsOf(field, cloneable).map((each) => copyInto(field, each, ""))
        : field.children;
      setChildren(
        field,
        own.flatMap((child) => withoutClone(child, cloneable)),
      );
    }
  }

  /**
   * Keeps a cloned field outside its group if a site has declared it there, as `hero_street` and not as `street` in
   * `hero`. An earlier release imported clones in that way, and an update must not rename a field that templates use.
   */
  keepDeclaredNames(declared: readonly string[]): void {
    for (const field of this.all.filter((each) => each.type === "group" || isGroupClone(each))) {
      const isOutside = ({ name, isCloned }: AcfField): boolean =>
        isCloned === true && declared.some((each) => `_${each}`.endsWith(`_${field.name}_${name}`));
      setChildren(
        field,
        field.children.filter((child) => !isOutside(child)),
      );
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

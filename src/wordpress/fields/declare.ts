import type { FieldOptions, Fields } from "../../interface/options.js";
import { dictionary, groupBy, unique } from "../../support/collections.js";
import { SETTING_META } from "../internal-names.js";
import type { LiveSite } from "../live/findings.js";
import type { NewType } from "../new-content.js";
import type { Notes } from "../notes.js";
import { layoutsOf } from "../plugins/acf.js";
import { currencyIn, isProduct, productFields } from "../plugins/woocommerce.js";
import type { Survey } from "../survey.js";
import type { Targets } from "../targets.js";
import { isSecret, soundsSecret } from "./secrets.js";
import { fieldName, type Row, type StoredField, storedFields } from "./stored.js";
import { FieldTypes } from "./types.js";

/** One field's values across all the posts, or all the repeater rows, that have it. */
type Column = readonly [StoredField, ...StoredField[]];

function columnsOf(rows: readonly Row[], isTop = false): [name: string, column: Column][] {
  const cells = rows.flatMap((row) =>
    row.cells
      .filter((cell) => !isSecret(cell))
      .map((cell) => ({ cell, name: fieldName(cell, isTop ? undefined : row) })),
  );
  const rankOf = (column: Column): number =>
    column.find(({ definition }) => definition)?.definition?.rank ?? Infinity;
  return [...groupBy(cells, ({ name }) => name)]
    .map(([name, same]): [string, Column] => [name, same.map(({ cell }) => cell) as unknown as Column])
    .sort(([, a], [, b]) => rankOf(a) - rankOf(b) || 0);
}

/** Drops unset options, and shortens `{ type: "date" }` to `"date"`. */
function shortForm(field: FieldOptions): Fields[string] {
  const given = Object.entries(field).filter(([, value]) => value !== undefined);
  return given.length === 1 && field.type ? field.type : Object.fromEntries(given);
}

/** Declares each post type's fields in the config, and decides which of them its pages show. */
export class FieldDeclarer {
  readonly #types: FieldTypes;

  constructor(
    private readonly survey: Survey,
    targets: Targets,
    private readonly live: LiveSite | undefined,
    private readonly notes: Notes,
  ) {
    this.#types = new FieldTypes(targets);
  }

  declare(type: NewType): void {
    const posts = type.posts.map(({ item }) => ({ cells: storedFields(item.meta, this.survey.acf) }));
    const fields: Fields = Object.assign(dictionary(), this.#shopFields(type));
    const hidden: string[] = [];
    for (const [name, column] of columnsOf(posts, true)) {
      const isSetting = SETTING_META.test(name) && !column.some(({ isAcf }) => isAcf);
      const field = isSetting || name in fields ? undefined : this.#field(name, column, type);
      if (!field) continue;
      const isShown = field.show !== false && this.#wasSeen(column, type);
      fields[name] = shortForm({ ...field, show: isShown ? undefined : false });
      if (!isShown) hidden.push(name);
    }
    if (Object.keys(fields).length === 0) return;
    type.options.fields = fields;
    if (type.privateBecause) return;
    const shown = Object.keys(fields).filter((name) => !hidden.includes(name));
    if (shown.length > 0)
      this.notes.assume(`The pages of "${type.name}" show these fields: ${shown.join(", ")}.`);
    for (const name of hidden)
      this.notes.change(
        "Kept but not shown, since nothing says that readers saw them. To show one, remove its show: false",
        `${type.name}.${name}`,
      );
  }

  #shopFields(type: NewType): Fields {
    if (!type.posts.some(({ item }) => isProduct(item))) return {};
    const currency = this.live?.currency ?? currencyIn(this.survey);
    if (!currency) this.notes.addTask("currency", type.name);
    return productFields(currency);
  }

  /**
   * Whether readers probably saw a field: ACF manages it, a body prints it, or it is on a live page. Most
   * other meta is plugins' internal data, and must not be shown.
   */
  #wasSeen(column: Column, { oldName }: NewType): boolean {
    const [{ key }] = column;
    const isOnPages = this.live?.seenFields.has(`${oldName} ${key}`) ?? false;
    return isOnPages || this.survey.printedFields.has(key) || column.some(({ isAcf }) => isAcf);
  }

  #field(name: string, column: Column, type: NewType): FieldOptions | undefined {
    const definition = column.find((cell) => cell.definition)?.definition;
    const shape = column.find((cell) => cell.shape)?.shape;
    const values = column.map(({ value }) =>
      type.isSensitive ? this.survey.redactor.value(value, true) : value,
    );
    const isAcf = column.some((cell) => cell.isAcf);
    const typed = shape
      ? this.#group(
          column.filter((cell) => cell.shape === shape),
          type,
        )
      : this.#types.of({ name, definition, isAcf, values });
    return (
      typed && { ...typed, label: definition?.label || undefined, ...(soundsSecret(name) && { show: false }) }
    );
  }

  #group(column: readonly StoredField[], type: NewType): FieldOptions {
    const { shape, definition } = column[0] as StoredField;
    const rows = column.flatMap((cell) => cell.rows ?? []);
    const fieldsOf = (some: readonly Row[]): Fields =>
      dictionary(
        columnsOf(some).flatMap(([name, cells]) => {
          const field = this.#field(name, cells, type);
          return field ? [[name, shortForm(field)] as const] : [];
        }),
      );
    if (shape !== "layouts")
      return { type: "group", list: shape === "repeater" || undefined, fields: fieldsOf(rows) };
    const defined = definition ? layoutsOf(definition) : [];
    const names = unique([...defined.map(({ name }) => name), ...rows.map(({ layout = "" }) => layout)]);
    const layouts = names.flatMap((name) => {
      const own = rows.filter(({ layout }) => layout === name);
      const label = defined.find((each) => each.name === name)?.label || undefined;
      return own.length > 0 ? [[name, { label, fields: fieldsOf(own) }] as const] : [];
    });
    return { type: "group", layouts: dictionary(layouts) };
  }
}

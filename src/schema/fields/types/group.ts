import { type Field, fieldsOfRow } from "../../../interface/site.js";
import { dictionary, isRecord } from "../../../support/collections.js";
import { listOf, suggest } from "../../../support/diagnostics/suggest.js";
import { InvalidValue } from "../../values/invalid.js";
import { isEmpty, stringify } from "../../values/plain.js";
import { formatAsText, sortAsText } from "../defaults.js";
import type { FieldTypeDefinition, ReadContext } from "../field-type.js";
import { NO_LIMITS } from "../limits.js";

type Row = Record<string, unknown>;

const isLayoutKey = (key: string): boolean => key.toLowerCase() === "layout";

/** The values by their declared names, since an author may write a key in any case. */
function byDeclaredName(
  given: readonly [string, unknown][],
  declared: Field["fields"],
): Map<string, unknown> {
  const names = new Map(Object.keys(declared).map((name) => [name.toLowerCase(), name]));
  return new Map(
    given.map(([key, value]) => [declared[key] ? key : (names.get(key.toLowerCase()) ?? key), value]),
  );
}

function readRow(written: unknown, { field, readInner }: ReadContext): Row | InvalidValue {
  const { layouts } = field;
  if (!isRecord(written)) {
    const keys = layouts ? ["layout"] : Object.keys(field.fields);
    return new InvalidValue(
      "is not a set of keys",
      `Indent "name: value" lines under it, for ${listOf(keys)}.`,
    );
  }
  const given = Object.entries(written);
  if (!layouts) return readInner(byDeclaredName(given, field.fields), field.fields);

  const layoutName = given.find(([key]) => isLayoutKey(key))?.[1];
  const layout = layouts[stringify(layoutName)] ?? layouts[stringify(layoutName).toLowerCase()];
  if (!layout) return unknownLayout(layoutName, Object.keys(layouts));
  const values = byDeclaredName(
    given.filter(([key]) => !isLayoutKey(key)),
    layout.fields,
  );
  return Object.assign(dictionary<unknown>([["layout", layout.name]]), readInner(values, layout.fields));
}

function unknownLayout(written: unknown, names: readonly string[]): InvalidValue {
  if (isEmpty(written))
    return new InvalidValue("names no layout", `Add "layout:" with one of ${listOf(names, "or")}.`);
  const hint = suggest(stringify(written), names);
  return new InvalidValue("is not one of its layouts", hint, { key: "layout", value: written });
}

/** Fields within a field. With `list: true` it is ACF's repeater, and with `layouts` its flexible content. */
export const groupType: FieldTypeDefinition<Row> = {
  writtenAs: "text",
  hasCommas: "rarely",
  isName: false,
  isTranslated: false,
  pointsAt: "nothing",
  limits: NO_LIMITS,
  sveltiaInput: "group",
  checkDeclaration({ name, fields, layouts }) {
    if (Object.keys(layouts ?? fields).length > 0) return undefined;
    return {
      option: "fields",
      message: `The group "${name}" has no fields.`,
      hint: 'Add fields: { name: "string" }.',
    };
  },
  read: readRow,
  format: formatAsText,
  sortValue: sortAsText,
  toJson: (row, field, api) => ({
    ...(field.layouts && { layout: row.layout }),
    ...api.fields(row, fieldsOfRow(field, row)),
  }),
  searchTexts: (row, field, search) => search.fields(row, fieldsOfRow(field, row)),
};

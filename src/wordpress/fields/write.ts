import type { FieldOptions, Fields } from "../../interface/options.js";
import { stringify } from "../../schema/values/plain.js";
import { isExactNumber } from "../../sources/content/yaml.js";
import { isRecord } from "../../support/collections.js";
import { escapeHtml } from "../../support/html/escape.js";
import type { FileConverter } from "../file-converter.js";
import { frontMatterName, type NewPost } from "../new-content.js";
import type { Notes } from "../notes.js";
import { looksSerialized } from "../php.js";
import type { Survey } from "../survey.js";
import type { Targets } from "../targets.js";
import { isSecret } from "./secrets.js";
import { fieldName, type Row, type StoredField } from "./stored.js";
import { isLink, isMapLocation } from "./types.js";

/**
 * Longer values are skipped. Page builders store whole layouts in a field, which would swamp the front
 * matter.
 */
const LONGEST_FIELD = 100_000;

/** Turns text into a number if nothing is lost: "12" becomes 12, and "007" stays text. */
export const asNumber = (text: unknown): unknown =>
  typeof text === "string" && isExactNumber(text) ? Number(text) : text;

interface Context {
  readonly survey: Survey;
  readonly targets: Targets;
  readonly notes: Notes;
  readonly post?: NewPost;
}

/** Converts the stored fields of one post or term to front matter values, using their declared types. */
export class FieldWriter {
  /** The values that were left out because the live site hides them from visitors, each as `key: value`. */
  readonly withheld: string[] = [];

  constructor(
    private readonly converter: FileConverter,
    private readonly context: Context,
  ) {}

  /**
   * Converts a set of fields. The result has the declared fields first, in the order of their declaration.
   */
  all(
    cells: readonly StoredField[],
    declared: Fields = {},
    row?: Row,
    isShown = true,
  ): Record<string, unknown> {
    const order = Object.keys(declared);
    const written = cells.flatMap((cell) => {
      const name = fieldName(cell, row);
      const given = Object.hasOwn(declared, name) ? declared[name] : undefined;
      const field = typeof given === "string" ? { type: given } : given;
      const value = this.#field(cell, field, isShown && field !== undefined && field.show !== false);
      const position = order.includes(name) ? order.indexOf(name) : order.length;
      return value === undefined ? [] : { name, value, position };
    });
    return Object.fromEntries(
      written.sort((a, b) => a.position - b.position).map(({ name, value }) => [name, value]),
    );
  }

  #field(cell: StoredField, field: FieldOptions | undefined, isShown: boolean): unknown {
    const { notes, post, survey } = this.context;
    const where = `${cell.key} in ${this.converter.file}`;
    if (isSecret(cell)) {
      notes.skip("Fields that look like passwords, keys or addresses", where);
      return undefined;
    }
    if (cell.rows) return this.#rows(cell, field, isShown);
    // The field is a group in other posts. Here it has no rows, only a leftover row count.
    if (field?.type === "group") return undefined;
    if (JSON.stringify(cell.value).length > LONGEST_FIELD) {
      notes.skip("Fields too long for front matter", where);
      return undefined;
    }
    if (isShown && this.#isUnseen(cell, field)) {
      this.withheld.push(`${cell.key}: ${stringify(cell.value)}`);
      return undefined;
    }
    const isPublished = isShown && this.converter.isPublic;
    const value = isPublished ? cell.value : survey.redactor.value(cell.value, post?.type.isSensitive);
    if (typeof value === "string" && looksSerialized(value))
      notes.change("Serialized PHP that is past mending was kept as text", where);
    // A redacted address reads "(removed)", which an e-mail field would reject, so drop the value.
    if (field?.type === "email" && JSON.stringify(value) !== JSON.stringify(cell.value)) return undefined;
    const converter = isShown ? this.converter : this.converter.unpublished();
    const convert = (each: unknown): unknown =>
      field ? this.#value(each, field, cell, converter) : asNumber(each);
    return Array.isArray(value) ? value.map(convert).filter((each) => each !== undefined) : convert(value);
  }

  /** Whether the live page hides a field. Only types that themes print verbatim can be checked one by one. */
  #isUnseen({ key, value, definition, isAcf }: StoredField, field: FieldOptions | undefined): boolean {
    const servedPost = this.context.post?.servedPost;
    const isId = definition?.type === "user" || (field?.type === "url" && /^\d+$/.test(String(value)));
    const isLiteral = /^(string|text|markdown|email|number|url)$/.test(field?.type ?? "") && !isId;
    return (
      servedPost !== undefined &&
      ((isAcf && servedPost.hidesFields === true) || (isLiteral && servedPost.unseenFields.has(key)))
    );
  }

  #rows({ rows = [], shape }: StoredField, field: FieldOptions | undefined, isShown: boolean): unknown {
    const written = rows.map((row) => {
      const declared = row.layout === undefined ? field?.fields : field?.layouts?.[row.layout]?.fields;
      return {
        ...(row.layout !== undefined && { layout: row.layout }),
        ...this.all(row.cells, declared, row, isShown),
      };
    });
    return shape === "group" ? written[0] : written;
  }

  #value(
    value: unknown,
    { type }: FieldOptions,
    { definition }: StoredField,
    converter: FileConverter,
  ): unknown {
    const { targets, post, survey } = this.context;
    if (isLink(value))
      return value.url
        ? converter.markdown(`<a href="${escapeHtml(value.url)}">${value.title || escapeHtml(value.url)}</a>`)
        : undefined;
    if (isMapLocation(value)) return value.address;
    if (isRecord(value) || Array.isArray(value) || value === null) return undefined;
    const text = String(value).trim();
    if (text === "") return undefined;
    if (definition?.type === "user") return targets.authorByLogin(survey.loginById.get(text) ?? "")?.name;
    switch (type) {
      case "image":
        return /^\d+$/.test(text) ? converter.image(text) : converter.link(text);
      case "markdown":
        return converter.markdown(text);
      case "boolean":
        return text === "1" || text === "true";
      case "date":
        return text.replace(/^(\d{4})(\d\d)(\d\d)$/, "$1-$2-$3");
      case "reference": {
        const target = targets.postById(text);
        return target === post || target?.introducesArchive ? undefined : target?.file;
      }
      case "term": {
        const term = targets.termById(String(definition?.settings.taxonomy), text);
        return term && frontMatterName(term);
      }
      case "url": {
        const url = /^\d+$/.test(text) ? targets.attachmentById(text)?.attachmentUrl : text;
        return url && converter.urlPath(url);
      }
      default:
        return asNumber(text);
    }
  }
}

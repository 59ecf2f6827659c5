import { type Field, fieldsOfRow } from "../../interface/site.js";
import { allFields } from "../../schema/fields/declare.js";
import { FIELD_TYPES, pointsAtItem } from "../../schema/fields/field-types.js";
import type { KeyPath } from "../../schema/values/source.js";
import { append, dictionary, isRecord, remember, toList, unique } from "../../support/collections.js";
import type { Place, Problems } from "../../support/diagnostics/diagnostic.js";
import type { Item } from "./item.js";
import { PostNode } from "./post.js";
import type { SiteModel } from "./site.js";
import { TermNode } from "./term.js";

/** Replaces the names in one item's `reference` and `term` fields with the posts and terms, inside groups too. */
class ReferenceResolver {
  constructor(
    private readonly site: SiteModel,
    private readonly item: Item,
    private readonly problems: Problems,
    private readonly missing: Map<PostNode, PostNode>,
  ) {}

  value(written: unknown, field: Field, path: KeyPath): unknown {
    if (field.type !== "group" && !pointsAtItem(field)) return written;
    const found = toList(written).flatMap((each, index): unknown[] => {
      const own = field.list ? [...path, index] : path;
      if (isRecord(each)) return [this.#row(each, field, own)];
      const name = String(each).normalize("NFC");
      if (FIELD_TYPES[field.type].pointsAt === "post") return this.#posts(name, field, own);
      const vocabulary = this.site.vocabularies.get(field.to[0] ?? "");
      return [...toList(vocabulary?.namedInField(name, () => this.#placeOf(own)))];
    });
    return field.list ? unique(found) : found[0];
  }

  #row(row: Record<string, unknown>, group: Field, path: KeyPath): Record<string, unknown> {
    const fields = fieldsOfRow(group, row);
    return dictionary(
      Object.entries(row).map(([name, value]) => [
        name,
        fields[name] ? this.value(value, fields[name], [...path, name]) : value,
      ]),
    );
  }

  #placeOf(path: KeyPath): Place {
    return this.item.entry?.source.placeOfKey(...path) ?? {};
  }

  #posts(reference: string, field: Field, path: KeyPath): PostNode[] {
    const { site, item, problems } = this;
    const translation = item.entry?.translation;
    const isInherited =
      translation?.inheritedFields.has(String(path[0])) || (item instanceof TermNode && item.isBorrowed);
    const from = (isInherited && translation?.original?.name) || item.entry?.name;
    const search = { reference, types: field.to, from, isInDefaultLanguage: isInherited };
    const found = site.finder.find(search);
    const [target] = found;
    if (!target || found.length > 1) {
      // A mistake in an inherited value is reported once, at the original's file.
      if (!isInherited && (found.length > 0 || !site.finder.mayBeUnreadable(search))) {
        const explanation = site.finder.explain(`In the field "${field.name}", the reference`, search, found);
        problems.error({ code: "reference", ...this.#placeOf(path), ...explanation });
      }
      return [];
    }
    if (target.isVisible) {
      if (item instanceof PostNode && item.isVisible) append(site.referrers, target, { post: item, field });
      return [target];
    }
    // An unpublished post is left out as if it had never been named.
    const causes = site.unpublished.causesOf(target);
    if (item instanceof PostNode && causes.length > 0) this.missing.set(item, target);
    if (field.required && !target.hasErrors && !isInherited) {
      const message = `The required field "${field.name}" points at ${target.entry.source.label}, which is not published.`;
      const hint = "Templates get nothing for it. Publish that post, or name another.";
      const problem = { code: "unpublished-reference", ...this.#placeOf(path), message, hint };
      site.unpublished.problems.push({ problem, causes });
    }
    return [];
  }
}

/**
 * Looks up the reference and term fields of `items`, and records for each post which posts reference it. Returns
 * the posts that reference an unpublished post, each with one such target.
 */
export function resolveReferences(
  site: SiteModel,
  items: readonly Item[],
  problems: Problems,
): Map<PostNode, PostNode> {
  const missing = new Map<PostNode, PostNode>();
  const relevant = new Map<unknown, Field[]>();
  const holdsNames = (field: Field): boolean =>
    [...allFields({ field })].some(([inner]) => pointsAtItem(inner));
  for (const item of items) {
    const fields = remember(relevant, item.definition, () =>
      Object.values(item.definition.fields).filter(holdsNames),
    );
    if (fields.length === 0) continue;
    const resolver = new ReferenceResolver(site, item, problems, missing);
    item.references = new Map(
      fields.map((field) => [
        field.name,
        resolver.value(item.writtenFields[field.name], field, [field.name]),
      ]),
    );
  }
  return missing;
}

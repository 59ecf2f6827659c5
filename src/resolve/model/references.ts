import { type Field, fieldsOfRow } from "../../interface/site.js";
import { allFields } from "../../schema/fields/declare.js";
import type { KeyPath } from "../../schema/values/source.js";
import { append, dictionary, isRecord, remember, toList, unique } from "../../support/collections.js";
import type { Place, Problems } from "../../support/diagnostics/diagnostic.js";
import type { Item } from "./item.js";
import { PostNode } from "./post.js";
import type { SiteModel } from "./site.js";
import { TermNode } from "./term.js";

const namesOthers = ({ type }: Field): boolean => type === "reference" || type === "term";

/** Looks up what the reference and term fields of one item name, at any depth. */
class Lookup {
  constructor(
    private readonly site: SiteModel,
    private readonly item: Item,
    private readonly problems: Problems,
  ) {}

  value(written: unknown, field: Field, path: KeyPath): unknown {
    if (field.type !== "group" && !namesOthers(field)) return written;
    const found = toList(written).flatMap((each, index): unknown[] => {
      const own = field.list ? [...path, index] : path;
      if (isRecord(each)) return [this.#row(each, field, own)];
      const name = String(each).normalize("NFC");
      if (field.type === "reference") return this.#posts(name, field, own);
      return [
        ...toList(
          this.site.vocabularies.get(field.to[0] ?? "")?.namedInField(name, () => this.#placeOf(own)),
        ),
      ];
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
    const isTaken =
      translation?.takenFields.has(String(path[0])) || (item instanceof TermNode && item.isBorrowed);
    const from = (isTaken && translation?.original?.name) || item.entry?.name;
    const search = { reference, types: field.to, from, isInDefaultLanguage: isTaken };
    const found = site.finder.find(search);
    const [target] = found;
    if (!target || found.length > 1) {
      // What is wrong with a value from the original is said there.
      if (!isTaken && (found.length > 0 || !site.finder.mayBeUnreadable(search))) {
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
    if (field.required && !target.hasErrors && !isTaken) {
      const message = `The required field "${field.name}" points at ${target.entry.source.label}, which is not published.`;
      const hint = "Templates get nothing for it. Publish that post, or name another.";
      problems.warn({ code: "unpublished-reference", ...this.#placeOf(path), message, hint });
    }
    return [];
  }
}

/** Looks up the reference and term fields of `items`, and notes on each post what points at it. */
export function resolveReferences(site: SiteModel, items: readonly Item[], problems: Problems): void {
  const relevant = new Map<unknown, Field[]>();
  const holdsNames = (field: Field): boolean =>
    [...allFields({ field })].some(([inner]) => namesOthers(inner));
  for (const item of items) {
    const fields = remember(relevant, item.definition, () =>
      Object.values(item.definition.fields).filter(holdsNames),
    );
    if (fields.length === 0) continue;
    const lookup = new Lookup(site, item, problems);
    item.references = new Map(
      fields.map((field) => [field.name, lookup.value(item.writtenFields[field.name], field, [field.name])]),
    );
  }
}

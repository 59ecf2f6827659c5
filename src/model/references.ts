import { append, toList, unique } from "../collections.js";
import type { Problems } from "../diagnostics/diagnostic.js";
import type { Field } from "../interface/site.js";
import type { Item } from "./item.js";
import { PostNode } from "./post.js";
import type { SiteModel } from "./site.js";

function targetsOf(site: SiteModel, item: Item, field: Field, problems: Problems): PostNode[] {
  const references = toList(item.writtenFields[field.name]).map((value) => String(value).normalize("NFC"));
  return references.flatMap((reference) => {
    const search = { reference, types: field.to, from: item.entry?.name };
    const found = site.finder.find(search);
    const [target] = found;
    if (target && found.length === 1) {
      if (target.isVisible) return target;
      // An unpublished post is left out as if it had never been named.
      if (field.required && !target.hasErrors) {
        const message = `The required field "${field.name}" points at ${target.source}, which is not published.`;
        const hint = "Templates get nothing for it. Publish that post, or name another.";
        problems.warn({
          code: "unpublished-reference",
          ...item.entry?.source.placeOfKey(field.name),
          message,
          hint,
        });
      }
      return [];
    }
    if (found.length > 0 || !site.finder.mayBeUnreadable(search)) {
      const explanation = site.finder.explain(`In the field "${field.name}", the reference`, search, found);
      problems.error({ code: "reference", ...item.entry?.source.placeOfKey(field.name), ...explanation });
    }
    return [];
  });
}

/** Looks up the reference fields of `items`, and notes on each target what points at it. */
export function resolveReferences(site: SiteModel, items: readonly Item[], problems: Problems): void {
  const types = [...Object.values(site.config.postTypes), ...Object.values(site.config.taxonomies)];
  const fieldsOf = new Map(
    types.map((type) => [
      type.name,
      Object.values(type.fields).filter((field) => field.type === "reference"),
    ]),
  );
  if ([...fieldsOf.values()].every((fields) => fields.length === 0)) return;
  for (const item of items) {
    for (const field of fieldsOf.get(item.definition.name) ?? []) {
      const targets = unique(targetsOf(site, item, field, problems));
      item.references ??= new Map();
      item.references.set(field.name, field.list ? targets : targets[0]);
      if (!(item instanceof PostNode && item.isVisible)) continue;
      for (const target of targets) {
        if (site.referrersOf(target).at(-1) !== item) append(site.referrers, target, item);
      }
    }
  }
}

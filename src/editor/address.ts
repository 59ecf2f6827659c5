import type { Item } from "../resolve/model/item.js";
import { TermNode, termNameOf } from "../resolve/model/term.js";
import { fileOf } from "../sources/content/file-names.js";
import type { FormAddress } from "./protocol.js";

/** The address of the form for a post or term. A term that has no file opens as a new term. */
export function addressOf(item: Item): FormAddress {
  if (item instanceof TermNode && (!item.entry || item.isBorrowed)) {
    const language = item.site.hasLanguages ? item.site.config.language : undefined;
    const original = item.entry && fileOf(item.entry.name);
    return original
      ? { new: item.taxonomy, translates: original, language }
      : { new: item.taxonomy, term: termNameOf(item), language };
  }
  return { file: fileOf(item.entry?.name ?? "") };
}

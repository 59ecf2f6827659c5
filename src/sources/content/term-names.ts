import { RESERVED_KEYS } from "../../schema/keys/lookup.js";
import { termKeysOf, writtenNames } from "../../schema/keys/terms.js";
import { suggest } from "../../support/diagnostics/suggest.js";
import type { PostType, Taxonomy } from "../config/config.js";
import type { DocumentKeys } from "./document-keys.js";
import type { TermNames } from "./entry.js";

/** Collapses white space and normalises Unicode. One ASCII word, the usual case, needs neither. */
function normalizeName(name: string): string {
  return /^[!-~]+$/.test(name) ? name : name.trim().replace(/\s+/g, " ").normalize("NFC");
}

function readNames(value: unknown, key: string, keys: DocumentKeys): string[] {
  const names = writtenNames(value, key);
  if (names.some((item) => typeof item === "object")) {
    const message = `A value in "${key}" has no name, and is left out.`;
    const hint = 'Write a name, and put it in quotes if it has a colon: "Dune: Part Two".';
    keys.problems.warn({ code: "term-value", ...keys.place(key), message, hint });
  }
  return names.filter((item) => typeof item !== "object").map((item) => normalizeName(String(item)));
}

/** Takes the terms that a post names, under each taxonomy's own keys or in the `terms:` block. */
export function takeTermNames(
  keys: DocumentKeys,
  type: PostType,
  taxonomies: readonly Taxonomy[],
): TermNames[] {
  const found: TermNames[] = [];
  function add(taxonomy: Taxonomy, key: string, value: unknown): void {
    const names = readNames(value, key, keys);
    if (names.length === 0) return;
    if (type.taxonomies.includes(taxonomy.name)) {
      found.push({ taxonomy, key, names });
      return;
    }
    keys.problems.warn({
      code: "unattached-taxonomy",
      ...keys.place(key),
      message: `The type "${type.name}" does not have the taxonomy "${taxonomy.name}", so "${key}" files it nowhere.`,
      hint: `Add taxonomies: ["${taxonomy.name}"] to postTypes.${type.name} in the config.`,
    });
  }

  for (const taxonomy of taxonomies) {
    for (const key of termKeysOf(taxonomy)) {
      if (type.fields[key] || RESERVED_KEYS.has(key)) continue;
      // Where the taxonomy is not attached, the key stays as a custom field.
      const value = type.taxonomies.includes(taxonomy.name) ? keys.take(key) : keys.peek(key);
      if (value !== undefined) add(taxonomy, key, keys.asNames(value, key));
    }
  }
  for (const [key, value] of keys.block("terms")) {
    const taxonomy = taxonomies.find((candidate) => termKeysOf(candidate).includes(key.toLowerCase()));
    if (taxonomy) {
      add(taxonomy, key, keys.asNames(value, "terms", key));
    } else {
      const message = `Unknown taxonomy "${key}".`;
      const hint = suggest(
        key,
        taxonomies.map(({ name }) => name),
      );
      keys.problems.error({ code: "unknown-taxonomy", ...keys.place("terms", key), message, hint });
    }
  }
  return found;
}

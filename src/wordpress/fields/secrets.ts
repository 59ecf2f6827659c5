import { SECRET_META } from "../internal-names.js";
import type { StoredField } from "./stored.js";

/** A name that ends in "pass" is as likely a ticket (`day_pass`) or a mountain road as a password. */
const VAGUE = /(^|[_-])pass$/i;

/** Whether a field must be left out of the import. An ACF definition overrides the guess from the name. */
export function isSecret({ name, definition, value }: StoredField): boolean {
  if (definition) return definition.type === "password";
  return SECRET_META.test(name) && !(VAGUE.test(name) && /\S\s+\S/.test(String(value)));
}

/**
 * Whether a field's name suggests a secret. If ACF defines it as ordinary text, it is imported but not shown.
 */
export function soundsSecret(name: string): boolean {
  return SECRET_META.test(name) && !VAGUE.test(name);
}

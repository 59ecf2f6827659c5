/** Keys with a meaning of their own. A custom field of such a name goes in the `fields:` block. */
export const CORE_KEYS: ReadonlySet<string> = new Set(
  (
    "type taxonomy title slug date modified status draft published password parent terms order sticky " +
    "template excerpt image id guid permalink aliases redirect_from fields"
  ).split(" "),
);

const PLURAL_KEYS: Readonly<Record<string, string>> = {
  category: "categories",
  tag: "tags",
  author: "authors",
};

/** The front matter keys that name a taxonomy's terms. */
export function keysFor({ name }: { readonly name: string }): string[] {
  return Object.hasOwn(PLURAL_KEYS, name) ? [name, PLURAL_KEYS[name] as string] : [name];
}

/** Splits a list into pages of `size` items. An empty list, or a size of -1, gives one page. */
export function paginate<T>(items: readonly T[], size: number): (readonly T[])[] {
  if (size < 0 || items.length === 0) return [items];
  return Array.from({ length: Math.ceil(items.length / size) }, (_, page) =>
    items.slice(page * size, (page + 1) * size),
  );
}

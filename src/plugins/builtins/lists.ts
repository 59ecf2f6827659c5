/** A list in parts of one size. An empty list, or a size of -1, gives one part. */
export function pagesOf<T>(items: readonly T[], size: number): (readonly T[])[] {
  if (size < 0 || items.length === 0) return [items];
  return Array.from({ length: Math.ceil(items.length / size) }, (_, page) =>
    items.slice(page * size, (page + 1) * size),
  );
}

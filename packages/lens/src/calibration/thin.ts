/** At most `limit` items, evenly spread. */
export function thin<Item>(items: readonly Item[], limit: number): readonly Item[] {
  if (items.length <= limit) return items;
  return Array.from(
    { length: limit },
    (_, index) => items[Math.floor(((index + 0.5) * items.length) / limit)]!,
  );
}

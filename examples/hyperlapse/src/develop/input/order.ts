const COUNTER_LIMIT = 10_000;

/** Sorts file names as a person would (2 before 10), and follows a camera's counter from 9999 round to 0001. */
export function inShootingOrder(names: readonly string[]): string[] {
  const { compare } = new Intl.Collator("en", { numeric: true });
  const sorted = names.toSorted((one, other) => compare(one, other) || (one < other ? -1 : 1));
  const series = new Map<string, { name: string; counter: number }[]>();
  for (const name of sorted) {
    const [, prefix, digits] = /^(.*\D|)(\d{4,5})\D*\.\w+$/.exec(name) ?? [];
    const key = digits ? `counted ${prefix!.toLowerCase()}` : `single ${name}`;
    if (!series.has(key)) series.set(key, []);
    series.get(key)!.push({ name, counter: Number(digits) });
  }
  return [...series.values()].flatMap((files) => {
    // The shoot starts after the widest gap in the circle of numbers.
    let start = 0;
    const last = files.at(-1)!.counter;
    let widest = last < COUNTER_LIMIT ? files[0]!.counter + COUNTER_LIMIT - last : Number.POSITIVE_INFINITY;
    for (let i = 1; i < files.length; i++) {
      const gap = files[i]!.counter - files[i - 1]!.counter;
      if (gap > widest && gap > COUNTER_LIMIT / 10) [start, widest] = [i, gap];
    }
    return [...files.slice(start), ...files.slice(0, start)].map(({ name }) => name);
  });
}

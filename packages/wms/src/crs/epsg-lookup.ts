let decoded: Map<string, number[]> | undefined;

/** Whether a normalized identifier is an EPSG code in one of the generated tables. */
export function inEpsgTable(table: string, name: string): boolean {
  decoded ??= new Map();
  const runs = decoded.get(table) ?? table.split(",").map((run) => Number.parseInt(run, 36));
  decoded.set(table, runs);
  let remaining = Number(/^EPSG:(\d+)$/.exec(name)?.[1] ?? 0);
  for (let index = 0; index < runs.length; index++) {
    remaining -= runs[index]!;
    if (remaining < 0) return index % 2 === 1;
  }
  return false;
}

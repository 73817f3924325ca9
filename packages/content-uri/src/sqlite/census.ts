import { quote } from "./column.js";
import type { Connection } from "./connection.js";

/** The number of stored values, by `table.column`. */
export type Census = Map<string, number>;

/** Ordinary tables only: virtual ones, such as spatial indexes, hold derived data. */
export function storedTables(connection: Connection): string[] {
  const sql =
    "SELECT name FROM pragma_table_list WHERE schema = 'main' AND type = 'table' AND name NOT GLOB 'sqlite_*'";
  return connection.all(sql).map(([name]) => String(name));
}

export function takeCensus(connection: Connection): Census {
  const census: Census = new Map();
  for (const table of storedTables(connection)) {
    const columns = connection
      .all("SELECT name FROM pragma_table_info(?)", [table])
      .map(([name]) => String(name));
    const counts = connection.get(
      `SELECT ${columns.map((column) => `count(${quote(column)})`).join()} FROM ${quote(table)}`,
    )!;
    for (const [index, column] of columns.entries()) census.set(`${table}.${column}`, Number(counts[index]));
  }
  return census;
}

/**
 * Describes values that are gone, or gives null. A column may lose values only if another gained as many, as happens
 * in a rename, a rebuild or a move to an archive table.
 */
export function findLoss(before: Census, after: Census): string | null {
  const surplus = (more: Census, less: Census) =>
    [...more]
      .map(([name, count]) => ({ name, count: count - (less.get(name) ?? 0) }))
      .filter(({ count }) => count > 0)
      .sort((a, b) => b.count - a.count);
  const columnName = ({ name }: { name: string }) => name.slice(name.lastIndexOf(".") + 1);
  const gains = surplus(after, before);
  const claim = (index: number) => index >= 0 && gains.splice(index, 1).length > 0;
  // Namesakes pair first, so that the column which is named is the one that was lost.
  const lost = surplus(before, after)
    .filter(
      (loss) =>
        !claim(gains.findIndex((gain) => columnName(gain) === columnName(loss) && gain.count >= loss.count)),
    )
    .filter((loss) => !claim(gains.findIndex((gain) => gain.count >= loss.count)));
  return lost.length > 0 ? lost.map(({ name, count }) => `${count} of ${name}`).join(", ") : null;
}

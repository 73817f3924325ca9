import type { Column } from "./column.js";
import type { SqlValue } from "./connection.js";

/** Beyond this many URIs for one route, a write notifies their common ancestor. */
export const MAX_EXACT_URIS = 64;

/** For some columns, every value that the changed rows had or now have. Other columns could hold anything. */
export type Touched = Map<Column, Set<SqlValue>>;

export function touch(touched: Touched, column: Column, value: SqlValue): void {
  const values = touched.get(column);
  if (values && values.add(value).size > MAX_EXACT_URIS) touched.delete(column);
}

/** Starts to track `columns`, and knows those of `scope` already. */
export function startTouched(columns: Column[], scope: Map<Column, SqlValue>): Touched {
  const touched: Touched = new Map(columns.map((column) => [column, new Set()]));
  for (const [column, value] of scope) touched.set(column, new Set([value]));
  return touched;
}

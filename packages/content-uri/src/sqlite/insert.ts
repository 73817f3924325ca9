import { ContentUriError, show } from "../error.js";
import type { InsertOptions } from "../resolver/provider.js";
import type { Row } from "../resolver/query.js";
import { type Column, fromSql, readExpression } from "./column.js";
import type { Connection, SqlValue } from "./connection.js";
import type { Target } from "./routes.js";
import { type Clause, compileWhere, joinTerms, SOURCE } from "./selection.js";
import type { Table } from "./sources.js";
import { startTouched, type Touched, touch } from "./touched.js";
import { createRowEncoder } from "./values.js";

/** A call into the driver costs more than a row, so rows go in groups. Powers of two keep the statements few. */
const MAX_ROWS_PER_STATEMENT = 64;
const MAX_VALUES_PER_STATEMENT = 8192;

type OnConflict = NonNullable<InsertOptions["onConflict"]>;

export function conflictRule({ onConflict = "abort" }: InsertOptions): OnConflict {
  if (onConflict === "abort" || onConflict === "ignore" || onConflict === "update") return onConflict;
  throw new ContentUriError(
    "invalid-argument",
    `onConflict is "abort", "ignore" or "update", not ${show(onConflict)}.`,
  );
}

/** An upsert changes only the columns that the row gives. */
function updatedColumns({ columns, id }: Table, row: Row): Column[] {
  const given: string[] = [];
  for (const name in row) if (row[name] !== undefined) given.push(name);
  return [...columns.values()].filter((column) => column !== id && given.includes(column.name));
}

/** Unlike INSERT OR IGNORE and OR REPLACE, these hide no other failure and delete no row. */
function conflictClause(target: Target<Table>, rule: OnConflict, updated: Column[]): Clause {
  if (rule === "abort") return { sql: "", values: [] };
  if (updated.length === 0) return { sql: "ON CONFLICT DO NOTHING", values: [] };
  const scope = compileWhere(target, undefined);
  const assignments = updated.map(({ sql }) => `${sql} = excluded.${sql}`);
  const differs = updated.map(({ sql }) => `${SOURCE}${sql} IS NOT excluded.${sql}`);
  return {
    sql: `ON CONFLICT DO UPDATE SET ${assignments.join(", ")} WHERE ${scope.sql} AND ${joinTerms(differs, "OR")}`,
    values: scope.values,
  };
}

function insertSql({ from, columns }: Table, rowCount: number, conflict: Clause): string {
  const names = [...columns.values()].map((column) => column.sql);
  const tuple = `(${names.map(() => "?").join()})`;
  return `INSERT INTO ${from} AS source (${names.join()}) VALUES ${Array(rowCount).fill(tuple).join()} ${conflict.sql}`;
}

/** The id of the row, within the URI's scope, that shares a unique key with `values`. */
function findRival(connection: Connection, target: Target<Table>, values: SqlValue[]): unknown[] | undefined {
  const { source: table } = target;
  const columns = [...table.columns.values()];
  const scope = compileWhere(target, undefined);
  for (const key of [[table.id], ...table.unique]) {
    const sameKey = key.map(({ sql }) => `${sql} = ?`).join(" AND ");
    const rival = connection.get(
      `SELECT ${readExpression(table.id)} FROM ${table.from} AS source WHERE ${sameKey} AND ${scope.sql}`,
      [...key.map((column) => values[columns.indexOf(column)]!), ...scope.values],
    );
    if (rival) return rival;
  }
  return undefined;
}

export function insertRow(connection: Connection, target: Target<Table>, row: Row, rule: OnConflict) {
  const { source: table } = target;
  const values: SqlValue[] = [];
  createRowEncoder(target)(row, values);
  const rival = rule === "abort" ? undefined : findRival(connection, target, values);
  if (rival) return { id: fromSql(table.id, rival[0]) as number | bigint, isNew: false };
  // RETURNING, because libsql rounds lastInsertRowid to a double.
  const [id] = connection.get(
    `${insertSql(table, 1, { sql: "", values: [] })} RETURNING ${readExpression(table.id)}`,
    values,
  )!;
  return { id: fromSql(table.id, id) as number | bigint, isNew: true };
}

/** Inserts rows as they come. `tracked` lists the columns whose values the result's `touched` should know. */
export function insertRows(
  connection: Connection,
  target: Target<Table>,
  rows: Iterable<Row>,
  rule: OnConflict,
  tracked: Column[],
): { count: number; touched: Touched } {
  const { source: table, scope } = target;
  const columns = [...table.columns.values()];
  const encode = createRowEncoder(target);
  // An upsert overwrites values unseen, so only columns that are part of every unique key are sure to have stayed.
  const isSure = (column: Column) => rule !== "update" || table.unique.every((key) => key.includes(column));
  const watched = tracked.filter((column) => column !== table.id && !scope.has(column) && isSure(column));
  const touched = startTouched(watched, scope);
  let groupRows = MAX_ROWS_PER_STATEMENT;
  while (groupRows > 1 && groupRows * columns.length > MAX_VALUES_PER_STATEMENT) groupRows /= 2;

  let updated: Column[] = [];
  let conflict = conflictClause(target, rule, updated);
  const sqlByRowCount = new Map<number, string>();
  let pending: SqlValue[] = [];
  let count = 0;

  function flush(): void {
    for (const column of watched) {
      for (let at = columns.indexOf(column); at < pending.length; at += columns.length) {
        touch(touched, column, pending[at]!);
      }
    }
    for (let rowCount = groupRows; pending.length > 0; rowCount /= 2) {
      if (pending.length < rowCount * columns.length) continue;
      if (!sqlByRowCount.has(rowCount)) sqlByRowCount.set(rowCount, insertSql(table, rowCount, conflict));
      const values = pending.splice(0, rowCount * columns.length);
      values.push(...conflict.values);
      count += connection.run(sqlByRowCount.get(rowCount)!, values);
    }
  }

  function followShape(row: Row): void {
    // A row found by its id can have had any unique key.
    if (row.id !== undefined) for (const column of watched) touched.delete(column);
    const next = updatedColumns(table, row);
    if (next.length === updated.length && next.every((column, index) => column === updated[index])) return;
    const own = pending.splice(-columns.length);
    flush();
    pending = own;
    updated = next;
    conflict = conflictClause(target, rule, updated);
    sqlByRowCount.clear();
  }

  let index = 0;
  for (const row of rows) {
    try {
      encode(row, pending);
    } catch (error) {
      if (!(error instanceof ContentUriError)) throw error;
      throw new ContentUriError(error.code, `Row ${index}: ${error.message}`, { cause: error });
    }
    index++;
    if (rule === "update") followShape(row);
    if (pending.length === groupRows * columns.length) flush();
  }
  flush();
  return { count, touched };
}

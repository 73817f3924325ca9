import { isRecord } from "../checks.js";
import { ContentUriError, show } from "../error.js";
import type { Row } from "../resolver/query.js";
import { type Column, toSql } from "./column.js";
import type { SqlValue } from "./connection.js";
import type { Target } from "./routes.js";
import { columnOf, type Table } from "./sources.js";

function checkRow(row: unknown): asserts row is Row {
  if (isRecord(row)) return;
  throw new ContentUriError("invalid-argument", `A row is an object of column values, not ${show(row)}.`);
}

/** A write through a URI stays within that URI's rows, which is what makes a grant on it safe. */
function checkScope({ uri, scope }: Target, column: Column, value: SqlValue): void {
  if (!scope.has(column) || scope.get(column) === value) return;
  throw new ContentUriError(
    "invalid-value",
    `${column.label} is ${show(value)}, but ${show(uri.toString())} fixes it at ${show(scope.get(column))}.`,
  );
}

/** The columns that a row gives, checked. `undefined` counts as left out. */
export function givenValues(target: Target<Table>, row: unknown): Map<Column, SqlValue> {
  checkRow(row);
  const given = new Map<Column, SqlValue>();
  for (const name in row) {
    const value = row[name];
    const column = columnOf(target.source, name);
    if (value === undefined) continue;
    const stored = toSql(column, value);
    checkScope(target, column, stored);
    given.set(column, stored);
  }
  return given;
}

/** Returns a function that checks a row and appends one value for each of the table's columns. */
export function createRowEncoder(target: Target<Table>) {
  const columns = [...target.source.columns.values()];
  const positions = new Map(columns.map((column, position) => [column.name, position]));
  const fallbacks = columns.map((column) => target.scope.get(column) ?? column.fallback);
  const isScoped = columns.map((column) => target.scope.has(column));

  return (row: unknown, values: SqlValue[]): void => {
    checkRow(row);
    const start = values.length;
    for (let position = 0; position < columns.length; position++)
      values.push(fallbacks[position] as SqlValue);
    for (const name in row) {
      const position = positions.get(name);
      if (position === undefined) columnOf(target.source, name);
      else if (row[name] !== undefined) {
        const column = columns[position]!;
        const stored = toSql(column, row[name]);
        if (isScoped[position]) checkScope(target, column, stored);
        values[start + position] = stored;
      }
    }
    const missing = values.indexOf(undefined as never, start);
    if (missing >= 0) {
      throw new ContentUriError(
        "invalid-value",
        `${columns[missing - start]!.label} is required, but is missing.`,
      );
    }
  };
}

import { ContentUriError, show } from "../error.js";
import type { Row } from "../resolver/query.js";
import { type Column, toSql } from "./column.js";
import type { SqlValue } from "./connection.js";
import { type Clause, joinTerms, SOURCE } from "./selection.js";
import { columnOf, type Source } from "./sources.js";

interface SortKey {
  column: Column;
  descending: boolean;
}

function parseSortTerm(source: Source, term: unknown): SortKey {
  const [name = "", direction = "asc", ...rest] = typeof term === "string" ? term.trim().split(/\s+/) : [];
  if (name === "" || rest.length > 0 || !/^(asc|desc)$/i.test(direction)) {
    throw new ContentUriError(
      "invalid-argument",
      `A sort term is a column, then optionally asc or desc, not ${show(term)}. Put several in an array.`,
    );
  }
  return { column: columnOf(source, name), descending: direction.toLowerCase() === "desc" };
}

/** Ends with `id`, so that equal rows keep one order. It follows the last direction, which an index can then serve. */
export function compileSortKeys(source: Source, sortOrder: unknown, isPaged: boolean): SortKey[] {
  const keys = [sortOrder ?? []].flat().map((term) => parseSortTerm(source, term));
  // Sorting a view that nobody asked to sort could steer SQLite away from the view's own index.
  if (source.kind === "view" && keys.length === 0 && !isPaged) return keys;
  if (source.id) keys.push({ column: source.id, descending: keys[keys.length - 1]?.descending ?? false });
  return keys.filter(({ column }, index) => keys.findIndex((key) => key.column === column) === index);
}

export function orderBySql(keys: SortKey[]): string {
  const terms = keys.map(({ column, descending }) => SOURCE + column.sql + (descending ? " DESC" : ""));
  return terms.length > 0 ? `ORDER BY ${terms.join(", ")}` : "";
}

/** The rows that sort after `row`. Null sorts below every value. */
export function compileAfter(keys: SortKey[], row: Row): Clause {
  if (keys.length === 0)
    throw new ContentUriError("invalid-argument", "after needs a sortOrder, or an id column.");
  const bounds = keys.map(({ column }) => {
    if (row[column.name] !== undefined) return toSql(column, row[column.name]);
    throw new ContentUriError(
      "invalid-argument",
      `after lacks ${column.name}. Pass the last row of the page before, read with that column.`,
    );
  });
  const values: SqlValue[] = [];

  function beyond(index: number, orEqual: boolean): string {
    const { column, descending } = keys[index]!;
    const name = SOURCE + column.sql;
    if (bounds[index] === null) {
      if (descending) return orEqual ? `${name} IS NULL` : "0";
      return orEqual ? "1" : `${name} IS NOT NULL`;
    }
    values.push(bounds[index]!);
    const term = `${name} ${descending ? "<" : ">"}${orEqual ? "=" : ""} ?`;
    return descending && column.nullable ? `(${term} OR ${name} IS NULL)` : term;
  }

  // "a >= ? AND (a > ? OR …)" starts with a plain range, which lets SQLite seek in an index.
  function from(index: number): string {
    if (index === keys.length - 1) return beyond(index, false);
    return joinTerms([beyond(index, true), joinTerms([beyond(index, false), from(index + 1)], "OR")], "AND");
  }

  return { sql: from(0), values };
}

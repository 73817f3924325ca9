import { ContentUriError, show } from "../error.js";
import type { Cursor, QueryOptions, Row } from "../resolver/query.js";
import { type Column, fromSql, readExpression } from "./column.js";
import type { Connection } from "./connection.js";
import { compileAfter, compileSortKeys, orderBySql } from "./order.js";
import type { Target } from "./routes.js";
import { compileWhere, SOURCE } from "./selection.js";
import { columnOf, type Source } from "./sources.js";

const PAGE_ROWS = 256;
const NO_LIMIT = -1;

function compileProjection(source: Source, projection: unknown): Column[] {
  if (projection === undefined) return [...source.columns.values()];
  if (Array.isArray(projection) && projection.length > 0) {
    return [...new Set(projection)].map((name) => columnOf(source, name));
  }
  throw new ContentUriError(
    "invalid-argument",
    `A projection is an array of one or more column names, not ${show(projection)}.`,
  );
}

function checkRowCount(name: string, count: number | undefined): void {
  if (count === undefined || (Number.isSafeInteger(count) && count >= 0)) return;
  throw new ContentUriError("invalid-argument", `${name} is a whole number from 0, not ${show(count)}.`);
}

/** Cuts a comma-separated list into JSON arrays of a page each. */
function* pagesOf(ids: string): Iterable<string> {
  for (let start = 0; start < ids.length; ) {
    let end = start;
    for (let count = 0; count < PAGE_ROWS && end >= 0; count++) end = ids.indexOf(",", end + 1);
    if (end < 0) end = ids.length;
    yield `[${ids.slice(start, end)}]`;
    start = end + 1;
  }
}

/** Checks a query at once, and reads it when asked. */
export function readRows(connection: Connection, target: Target, options: QueryOptions): Cursor {
  const { source, fromValues } = target;
  checkRowCount("limit", options.limit);
  checkRowCount("offset", options.offset);
  const { limit = NO_LIMIT, offset = 0 } = options;
  const columns = compileProjection(source, options.projection);
  const keys = compileSortKeys(source, options.sortOrder, Boolean(options.after) || limit !== NO_LIMIT);
  const where = compileWhere(target, options.selection);
  const after = options.after ? compileAfter(keys, options.after) : { sql: "1", values: [] };

  const list = columns.map((column) => readExpression(column, SOURCE)).join(", ");
  // The keyset bound comes first: given two bounds on a column, SQLite seeks to the first.
  const selected = `FROM ${source.from} AS source WHERE ${after.sql} AND ${where.sql}`;
  const sorted = `${selected} ${orderBySql(keys)} LIMIT ? OFFSET ?`;
  const values = [...fromValues, ...after.values, ...where.values];
  const atMost = (rows: number) => [...values, limit === NO_LIMIT ? rows : Math.min(rows, limit), offset];

  function toRow(stored: unknown[]): Row {
    const row: Row = {};
    for (let index = 0; index < columns.length; index++) {
      const column = columns[index]!;
      row[column.name] = fromSql(column, stored[index]);
    }
    return row;
  }

  const toArray = () => connection.all(`SELECT ${list} ${sorted}`, [...values, limit, offset]).map(toRow);

  /**
   * Notes the ids of a long result, then fetches their rows page by page. No statement stays open between pages, so
   * writes and checkpoints go on, no row comes twice, and the sort runs once even without an index.
   */
  function* stream(id: Column): Iterator<Row> {
    const head = connection.all(`SELECT ${list} ${sorted}`, atMost(PAGE_ROWS + 1));
    if (head.length <= PAGE_ROWS) {
      yield* head.map(toRow);
      return;
    }
    const [ids] = connection.get(`SELECT group_concat(id) FROM (SELECT ${SOURCE}${id.sql} AS id ${sorted})`, [
      ...values,
      limit,
      offset,
    ])!;
    const pageSql =
      `SELECT ${list} FROM json_each(?) AS page CROSS JOIN ${source.from} AS source ` +
      `ON ${SOURCE}${id.sql} = page.value WHERE ${where.sql} ORDER BY page.key`;
    for (const page of pagesOf(String(ids ?? ""))) {
      for (const stored of connection.all(pageSql, [page, ...fromValues, ...where.values]))
        yield toRow(stored);
    }
  }

  return {
    [Symbol.iterator]: () => (source.id ? stream(source.id) : toArray()[Symbol.iterator]()),
    toArray,
    first() {
      const stored = connection.get(`SELECT ${list} ${sorted}`, atMost(1));
      return stored ? toRow(stored) : null;
    },
    count() {
      const count = Math.max(0, Number(connection.get(`SELECT count(*) ${selected}`, values)![0]) - offset);
      return limit === NO_LIMIT ? count : Math.min(count, limit);
    },
  };
}

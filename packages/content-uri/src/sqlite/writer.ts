import { ContentUriError, show } from "../error.js";
import type { ContentProvider, ProviderContext } from "../resolver/provider.js";
import type { Row } from "../resolver/query.js";
import { buildContentUri } from "../uri/content-uri.js";
import type { Uri } from "../uri/parse.js";
import { createAnnouncer } from "./announce.js";
import { type Column, fromSql, readExpression, toSql } from "./column.js";
import type { Connection, SqlValue } from "./connection.js";
import { conflictRule, insertRow, insertRows } from "./insert.js";
import type { Routes, Target } from "./routes.js";
import { type Clause, compileWhere, SOURCE } from "./selection.js";
import type { Source, Table } from "./sources.js";
import { MAX_EXACT_URIS, startTouched, type Touched, touch } from "./touched.js";
import { givenValues } from "./values.js";

type Writer = Required<Pick<ContentProvider, "insert" | "bulkInsert" | "update" | "delete">>;

/** The provider's writes: each changes rows, then announces where they appear. */
export function createWriter(connection: Connection, routes: Routes, sources: Source[]): Writer {
  const { announce, trackedColumns } = createAnnouncer(routes, sources);

  function write<Result>(uri: Uri, work: (target: Target<Table>) => Result): Result {
    const target = routes.resolve(uri);
    if (target.source.kind === "table") return connection.atomically(() => work(target as Target<Table>));
    throw new ContentUriError(
      "unsupported-operation",
      `${show(uri.toString())} is the view ${target.source.name}, which is read-only. Write to a table's URI.`,
    );
  }

  /** Looks at the selected rows before they change. */
  function touchedBy({ source: table, scope }: Target<Table>, where: Clause): Touched {
    const tracked = trackedColumns(table);
    const list = tracked.map((column) => readExpression(column, SOURCE)).join(", ");
    const rows = connection.all(
      `SELECT ${list} FROM ${table.from} AS source WHERE ${where.sql} LIMIT ${MAX_EXACT_URIS + 1}`,
      where.values,
    );
    const touched = startTouched(rows.length > MAX_EXACT_URIS ? [] : tracked, scope);
    for (const row of rows) {
      for (const [index, column] of tracked.entries()) {
        if (!scope.has(column)) touch(touched, column, toSql(column, fromSql(column, row[index])));
      }
    }
    return touched;
  }

  function update(
    target: Target<Table>,
    given: Map<Column, SqlValue>,
    where: Clause,
    context: ProviderContext,
  ) {
    const touched = touchedBy(target, where);
    const assignments = [...given.keys()].map(({ sql }) => `${sql} = ?`).join(", ");
    const count = connection.run(
      `UPDATE ${target.source.from} AS source SET ${assignments} WHERE ${where.sql}`,
      [...given.values(), ...where.values],
    );
    for (const [column, value] of given) touch(touched, column, value);
    if (count > 0) announce(target.source, touched, "update", context);
    return count;
  }

  /** Gives an existing row the values of an upsert, unless it has them already. */
  function overwrite(target: Target<Table>, id: number | bigint, row: Row, context: ProviderContext): number {
    const given = givenValues(target, row);
    given.delete(target.source.id);
    if (given.size === 0) return 0;
    const columns = [...given.keys()].map(({ sql }) => SOURCE + sql);
    const sql = `${SOURCE}id = ? AND (${columns.join()}) IS NOT (${columns.map(() => "?").join()})`;
    return update(target, given, { sql, values: [id, ...given.values()] }, context);
  }

  /** The row's URI: under the URI it was inserted through if a route allows, else by any route that needs only `id`. */
  function rowUri({ uri, route, source }: Target<Table>, id: number | bigint): Uri {
    if (route.isItem) return uri;
    const below = buildContentUri(routes.authority, [...uri.pathSegments, id]);
    const byId = ({ fixed }: { fixed: Column[] }) => fixed[fixed.length - 1] === source.id;
    const belowRoute = routes.find(below);
    if (belowRoute && byId(belowRoute)) return below;
    const direct = routes.all.find((other) => other.fixed.length === 1 && byId(other));
    return direct ? routes.build(direct.path, { id }) : below;
  }

  return {
    insert: (uri, row, options, context) =>
      write(uri, (target) => {
        const { source: table, scope } = target;
        const rule = conflictRule(options);
        const { id, isNew } = insertRow(connection, target, row, rule);
        if (!isNew) {
          return {
            uri: rowUri(target, id),
            id,
            count: rule === "update" ? overwrite(target, id, row, context) : 0,
          };
        }
        const given = givenValues(target, row).set(table.id, id);
        const touched = startTouched(trackedColumns(table), scope);
        for (const column of trackedColumns(table)) {
          if (!scope.has(column))
            touch(touched, column, given.has(column) ? given.get(column)! : column.fallback!);
        }
        announce(table, touched, "insert", context);
        return { uri: rowUri(target, id), id, count: 1 };
      }),

    bulkInsert: (uri, rows, options, context) =>
      write(uri, (target) => {
        const rule = conflictRule(options);
        const { count, touched } = insertRows(connection, target, rows, rule, trackedColumns(target.source));
        if (count > 0) announce(target.source, touched, "insert", context);
        if (count > 0 && rule === "update") announce(target.source, touched, "update", context);
        return count;
      }),

    update: (uri, row, { selection }, context) =>
      write(uri, (target) => {
        const given = givenValues(target, row);
        if (given.size === 0)
          throw new ContentUriError("invalid-argument", "An update needs at least one value.");
        return update(target, given, compileWhere(target, selection), context);
      }),

    delete: (uri, { selection }, context) =>
      write(uri, (target) => {
        const where = compileWhere(target, selection);
        const touched = touchedBy(target, where);
        const count = connection.run(
          `DELETE FROM ${target.source.from} AS source WHERE ${where.sql}`,
          where.values,
        );
        if (count > 0) announce(target.source, touched, "delete", context);
        return count;
      }),
  };
}

import { ContentUriError } from "../error.js";
import { translateDriverError } from "./driver-error.js";

/** The part of a better-sqlite3 statement that is used. Values are passed as one array. */
export interface SqliteStatement {
  run(...values: unknown[]): { changes: number };
  get(...values: unknown[]): unknown;
  all(...values: unknown[]): unknown[];
  raw(enabled?: boolean): SqliteStatement;
}

/** The part of a better-sqlite3 database that is used. libsql has the same shape. Needs SQLite 3.37 or later. */
export interface SqliteDatabase {
  readonly inTransaction: boolean;
  readonly open?: boolean;
  prepare(sql: string): SqliteStatement;
  exec(sql: string): unknown;
  close(): unknown;
}

/** What every driver can bind. libsql aborts the process on anything else, such as a boolean. */
export type SqlValue = null | number | bigint | string | Uint8Array;

type Method = "run" | "get" | "all";

const MAX_CACHED_STATEMENTS = 128;
/** SQLite's default limit. */
const MAX_BOUND_VALUES = 32_766;

export type Connection = ReturnType<typeof connect>;

/** Caches statements, nests transactions and translates errors, alike for every driver. */
export function connect(database: SqliteDatabase) {
  // Apart for each method: in libsql, get() after all() on one statement ignores its new values.
  const caches: Record<Method, Map<string, SqliteStatement>> = {
    run: new Map(),
    get: new Map(),
    all: new Map(),
  };
  let blockedRead: { statement: SqliteStatement; values: SqlValue[] } | null = null;
  let depth = 0;
  let isClosed = false;

  // libsql keeps running prepared statements after close(), and aborts the process if asked for inTransaction.
  const isOpen = () => !isClosed && database.open !== false;

  function checkUsable(): void {
    if (!isOpen()) throw new ContentUriError("closed", "The database is closed. Open it again.");
    if (depth > 0 && !database.inTransaction) {
      throw new ContentUriError(
        "transaction-aborted",
        "The transaction ended early, as it does when the disk is full. Run all of it again.",
      );
    }
  }

  /** libsql leaves a read that met a lock running, and it would hold the next lock for ever. Only its end stops it. */
  function finishBlockedRead(): void {
    try {
      blockedRead?.statement.all(blockedRead.values);
    } catch (error) {
      const translated = translateDriverError(error);
      if (translated.code === "busy") throw translated;
    }
    blockedRead = null;
  }

  function exec(sql: string): void {
    checkUsable();
    finishBlockedRead();
    try {
      database.exec(sql);
    } catch (error) {
      throw translateDriverError(error);
    }
  }

  function execute(method: Method, sql: string, values: SqlValue[]): unknown {
    checkUsable();
    finishBlockedRead();
    if (values.length > MAX_BOUND_VALUES) {
      throw new ContentUriError(
        "limit-exceeded",
        `The selection holds more than ${MAX_BOUND_VALUES} values. Split it into several calls.`,
      );
    }
    const statements = caches[method];
    let statement = statements.get(sql);
    try {
      if (!statement) {
        // Raw rows are arrays: libsql adds a _metadata field to rows that are objects.
        statement = method === "run" ? database.prepare(sql) : database.prepare(sql).raw(true);
        if (statements.size >= MAX_CACHED_STATEMENTS) statements.delete(statements.keys().next().value!);
        statements.set(sql, statement);
      }
      return statement[method](values);
    } catch (error) {
      // After a failure libsql can run the statement again with its old values.
      statements.delete(sql);
      const translated = translateDriverError(error);
      if (translated.code === "busy" && depth === 0 && statement) blockedRead = { statement, values };
      throw translated;
    }
  }

  /** Runs `work` between `begin` and a commit, or in a savepoint when a transaction is open. */
  function within<Result>(begin: string, work: () => Result): Result {
    checkUsable();
    const isOutermost = depth === 0;
    if (isOutermost && database.inTransaction) {
      throw new ContentUriError(
        "invalid-argument",
        "The database is in a transaction that the provider did not start. Use resolver.transaction instead.",
      );
    }
    exec(isOutermost ? begin : "SAVEPOINT nested");
    depth++;
    try {
      const result = work();
      exec(isOutermost ? "COMMIT" : "RELEASE nested");
      return result;
    } catch (error) {
      // SQLite rolls back by itself on a full disk, and a second rollback would hide that cause.
      if (isOpen() && database.inTransaction)
        exec(isOutermost ? "ROLLBACK" : "ROLLBACK TO nested; RELEASE nested");
      throw error;
    } finally {
      depth--;
    }
  }

  return {
    database,
    exec,
    /** Returns the number of rows changed. */
    run: (sql: string, values: SqlValue[] = []) =>
      Number((execute("run", sql, values) as { changes: number }).changes),
    get: (sql: string, values: SqlValue[] = []) => execute("get", sql, values) as unknown[] | undefined,
    all: (sql: string, values: SqlValue[] = []) => execute("all", sql, values) as unknown[][],
    /** Takes the write lock first, because a reader that later writes fails at once instead of waiting. */
    transaction: <Result>(work: () => Result) => within("BEGIN IMMEDIATE", work),
    /** Joins the open transaction, or starts one. */
    atomically: <Result>(work: () => Result) => (depth > 0 ? work() : within("BEGIN IMMEDIATE", work)),

    close(): void {
      if (!isOpen()) return;
      try {
        // libsql holds the file until its statements are collected, so closing alone leaves commits in the log.
        database.exec(`${database.inTransaction ? "ROLLBACK;" : ""} PRAGMA busy_timeout = 0`);
        database.exec("PRAGMA wal_checkpoint(TRUNCATE)");
      } catch {
        // The log stays valid, and the next connection reads it.
      }
      isClosed = true;
      for (const statements of Object.values(caches)) statements.clear();
      database.close();
    },
  };
}

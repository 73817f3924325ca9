import { ContentUriError, show } from "../error.js";
import type { ParamsArgument } from "../matching/router.js";
import { dirMimeType, itemMimeType } from "../mime.js";
import type { ContentProvider } from "../resolver/provider.js";
import { checkDeclaration } from "./check-declaration.js";
import { type Connection, connect, type SqliteDatabase } from "./connection.js";
import type { PathParams, PathUri, SqliteDeclaration } from "./declaration.js";
import { migrate } from "./migrate.js";
import { readRows } from "./read.js";
import { compileRoutes } from "./routes.js";
import { compileSources } from "./sources.js";
import { createWriter } from "./writer.js";

export interface SqliteProvider<Declaration extends SqliteDeclaration = SqliteDeclaration>
  extends Required<ContentProvider> {
  /** Builds a declared route's URI. The resolver infers row and value types from it. */
  uri<Path extends keyof Declaration["routes"] & string>(
    path: Path,
    ...params: ParamsArgument<PathParams<Declaration, Path>>
  ): PathUri<Declaration, Path>;
  /** Moves the write-ahead log into the main file and closes the database. */
  close(): void;
}

function setJournalMode(connection: Connection, mode: string): void {
  try {
    if (connection.get("PRAGMA journal_mode")![0] !== mode) connection.exec(`PRAGMA journal_mode = ${mode}`);
  } catch (error) {
    // A read-only file still serves queries. A busy one is as safe in its old mode, and SQLite gives up at once when
    // another process is making the same switch.
    if (!(error instanceof ContentUriError && (error.code === "read-only" || error.code === "busy")))
      throw error;
  }
}

/**
 * A provider over declared tables. It creates or upgrades the schema, then sets the connection to sync every commit
 * to disk. A file that it refuses is left as it was, so leave pragmas that write, such as `journal_mode`, to it.
 */
export function createSqliteProvider<const Declaration extends SqliteDeclaration>(
  database: SqliteDatabase,
  declaration: Declaration,
): SqliteProvider<Declaration> {
  if (typeof database?.prepare !== "function" || !("inTransaction" in database)) {
    throw new ContentUriError(
      "invalid-argument",
      `The database must be an open better-sqlite3 or libsql Database, not ${show(database)}.`,
    );
  }
  checkDeclaration(declaration);
  const { authority, journalMode = "wal", timeoutMs = 5000 } = declaration;
  const sources = compileSources(declaration);
  const routes = compileRoutes(declaration, sources);

  const connection = connect(database);
  connection.exec(`PRAGMA busy_timeout = ${timeoutMs}`);
  connection.exec("PRAGMA synchronous = FULL; PRAGMA foreign_keys = ON");
  migrate(connection, declaration, sources);
  setJournalMode(connection, journalMode);

  return {
    authority,
    uri: routes.build as unknown as SqliteProvider<Declaration>["uri"],
    query: (uri, options) => readRows(connection, routes.resolve(uri), options),
    ...createWriter(connection, routes, sources),
    getType(uri) {
      const route = routes.find(uri);
      if (!route) return null;
      const { name, mimeSubtype = `vnd.${authority}.${name}` } = route.source;
      return route.isItem ? itemMimeType(mimeSubtype) : dirMimeType(mimeSubtype);
    },
    transaction: connection.transaction,
    close: connection.close,
  };
}

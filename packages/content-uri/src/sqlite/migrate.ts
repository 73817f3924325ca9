import { ContentUriError, messageOf } from "../error.js";
import { storedTables } from "./census.js";
import { invalidSchema } from "./check-declaration.js";
import type { Connection } from "./connection.js";
import type { SqliteDeclaration } from "./declaration.js";
import { runGuarded, runStep, stepFailure } from "./migration-step.js";
import { findAdditions } from "./schema-changes.js";
import { SOURCE } from "./selection.js";
import { type Source, type Table, tablesOf } from "./sources.js";

function foreignDatabase({ authority }: SqliteDeclaration, tables: string[]): ContentUriError {
  return new ContentUriError(
    "foreign-database",
    `The file is not a database of ${authority}: its tables are ${tables.join(", ") || "none"}. ` +
      "It is unchanged; choose another file.",
  );
}

function readVersion(connection: Connection, declaration: SqliteDeclaration): number {
  const stored = Number(connection.get("PRAGMA user_version")![0]);
  if (stored <= declaration.version) return stored;
  throw new ContentUriError(
    "unsupported-version",
    `The database has version ${stored}, but this program knows only up to ${declaration.version}. ` +
      "It is unchanged; open it with a newer release.",
  );
}

function checkOwnership(connection: Connection, declaration: SqliteDeclaration, tables: Table[]): void {
  const stored = storedTables(connection);
  const isDeclared = (name: string) =>
    tables.some((table) => table.name.toLowerCase() === name.toLowerCase());
  if (stored.length > 0 && !stored.some(isDeclared)) throw foreignDatabase(declaration, stored);
}

function checkViews({ database }: Connection, sources: Source[]): void {
  for (const { kind, name, columns, from } of sources) {
    if (kind !== "view") continue;
    try {
      database.prepare(
        `SELECT ${[...columns.values()].map(({ sql }) => SOURCE + sql)} FROM ${from} AS source`,
      );
    } catch (error) {
      throw invalidSchema(`view ${name}: ${messageOf(error)}`);
    }
  }
}

function upgrade(connection: Connection, declaration: SqliteDeclaration, sources: Source[]): void {
  const tables = tablesOf(sources);
  const { version, migrations = {}, setup } = declaration;
  // Read again under the write lock: another process may have upgraded meanwhile.
  const stored = readVersion(connection, declaration);
  if (stored === version) return;
  const existing = storedTables(connection);
  if (stored <= 0 && existing.length > 0 && migrations[1] === undefined)
    throw foreignDatabase(declaration, existing);
  if (existing.length > 0) {
    for (const [target, migration] of Object.entries(migrations)) {
      if (Number(target) > stored) runGuarded(connection, `Migration ${target}`, migration, stored);
    }
    checkOwnership(connection, declaration, tables);
  }
  for (const { what, sql } of findAdditions(connection, tables))
    runStep(connection, `Adding ${what}`, sql, stored);
  if (setup !== undefined) runGuarded(connection, "The setup", setup, stored);
  const [orphan] = connection.all(`SELECT "table", parent FROM pragma_foreign_key_check LIMIT 1`);
  if (orphan)
    throw stepFailure("The upgrade", `A row of ${orphan[0]} refers to a missing row of ${orphan[1]}.`);
  checkViews(connection, sources);
  connection.exec(`PRAGMA user_version = ${version}`);
}

/** Brings the file to the declared version, or throws and leaves it as it was. */
export function migrate(connection: Connection, declaration: SqliteDeclaration, sources: Source[]): void {
  if (readVersion(connection, declaration) < declaration.version) {
    // With foreign keys on, rebuilding a table would delete its children.
    connection.exec("PRAGMA foreign_keys = OFF");
    try {
      connection.transaction(() => upgrade(connection, declaration, sources));
    } finally {
      connection.exec("PRAGMA foreign_keys = ON");
    }
    return;
  }
  const tables = tablesOf(sources);
  checkOwnership(connection, declaration, tables);
  const missing = findAdditions(connection, tables).map(({ what }) => what);
  if (missing.length > 0) {
    throw new ContentUriError(
      "schema-mismatch",
      `The file has version ${declaration.version} but lacks ${missing.join(", ")}. Raise version to have that added.`,
    );
  }
  checkViews(connection, sources);
}

export type { SqliteDatabase, SqliteStatement } from "./connection.js";
export type {
  ColumnOptions,
  ColumnType,
  Migration,
  SqliteDeclaration,
  SqliteRow,
  TableDeclaration,
  ViewDeclaration,
} from "./declaration.js";
export { createSqliteProvider, type SqliteProvider } from "./provider.js";

import type { ParameterNames } from "../matching/route-path.js";
import type { TypedUri } from "../resolver/query.js";
import type { SqliteDatabase } from "./connection.js";

interface ValueTypes {
  /** A whole number below 2^53. */
  integer: number;
  /** A signed 64-bit whole number. */
  bigint: bigint;
  real: number;
  text: string;
  blob: Uint8Array;
  boolean: boolean;
  json: unknown;
}

export type ValueType = keyof ValueTypes;

/** A trailing `?` allows `null`. */
export type ColumnType = ValueType | `${ValueType}?`;

export interface ColumnOptions {
  readonly type: ColumnType;
  /** Used when an insert leaves the column out, and for old rows when an upgrade adds it. */
  readonly default?: unknown;
  /** The table whose `id` this column holds. */
  readonly references?: string;
  /** What deleting the referenced row does to this one. Default: "restrict". */
  readonly onDelete?: "restrict" | "cascade" | "set null";
}

export type ColumnDeclarations = Readonly<Record<string, ColumnType | ColumnOptions>>;

export interface TableDeclaration {
  /** Every table also has the key `id`, which is never reused. Declare `id: "bigint"` to use all 64 bits. */
  readonly columns: ColumnDeclarations;
  /** Each entry lists the columns of one unique key. */
  readonly unique?: readonly (readonly string[])[];
  readonly indexes?: readonly (readonly string[])[];
  /** Of its dir and item MIME types. Default: `vnd.<authority>.<table>`. */
  readonly mimeSubtype?: string;
}

/** A read-only source of rows, defined by your own SELECT. */
export interface ViewDeclaration {
  /** One SELECT. `:name` stands for a parameter, whose value comes from the route and is bound. */
  readonly sql: string;
  /** The columns it gives. With a unique whole-number `id` among them, its rows stream. */
  readonly columns: Readonly<Record<string, ColumnType>>;
  readonly parameters?: Readonly<Record<string, Exclude<ValueType, "blob" | "json">>>;
  /** The tables whose changes reach its observers. Default: all. */
  readonly tables?: readonly string[];
  readonly mimeSubtype?: string;
}

/**
 * SQL, or a synchronous function. It runs inside the upgrade's transaction, with foreign keys checked at the end.
 * `fromVersion` is the version that the file had when it was opened: 0 for a new one.
 */
export type Migration = string | ((database: SqliteDatabase, upgrade: { fromVersion: number }) => void);

export interface SqliteDeclaration {
  readonly authority: string;
  /** From 1. Stored as the file's `user_version`. Raise it with every change to `tables` or `setup`. */
  readonly version: number;
  readonly tables: Readonly<Record<string, TableDeclaration>>;
  readonly views?: Readonly<Record<string, ViewDeclaration>>;
  /** Maps a path to a table or view. Each `:name` is one of its columns or parameters, and fixes that value. */
  readonly routes: Readonly<Record<string, string>>;
  /** By the version each leads to. They run on older files, before declared tables, columns and indexes are added. */
  readonly migrations?: Readonly<Record<number, Migration>>;
  /** Runs last, on a new file and after every upgrade: for triggers, virtual tables and back-fills. */
  readonly setup?: Migration;
  /** Default: "wal". */
  readonly journalMode?: "wal" | "delete";
  /** How long to wait for another connection's lock. Default: 5000. */
  readonly timeoutMs?: number;
}

type Flatten<T> = { [Key in keyof T]: T[Key] } & {};
type TypeOf<Column> = Column extends { type: infer Type } ? Type : Column;
type ValueOf<Column> =
  TypeOf<Column> extends `${infer Type extends ValueType}?`
    ? ValueTypes[Type] | null
    : ValueTypes[TypeOf<Column> & ValueType];
type Shape<Columns> = { -readonly [Name in keyof Columns]: ValueOf<Columns[Name]> };
type OptionalNames<Columns> = {
  [Name in keyof Columns]: Columns[Name] extends `${string}?` | { type: `${string}?` } | { default: unknown }
    ? Name
    : never;
}[keyof Columns];

type ColumnsOf<Declaration extends SqliteDeclaration, Name> = Name extends keyof Declaration["tables"]
  ? Omit<{ id: "integer" }, keyof Declaration["tables"][Name]["columns"]> &
      Declaration["tables"][Name]["columns"]
  : Declaration extends { views: Record<Name & string, { columns: infer Columns }> }
    ? Columns
    : never;
type ViewParameters<Declaration, Name> = Declaration extends {
  views: Record<Name & string, { parameters: infer Parameters }>;
}
  ? Shape<Parameters>
  : unknown;
type WithOptional<Values, Names> = Flatten<
  Omit<Values, Names & keyof Values> & Partial<Pick<Values, Names & keyof Values>>
>;

/** A row of a declared table or view. */
export type SqliteRow<Declaration extends SqliteDeclaration, Name extends string> = Flatten<
  Shape<ColumnsOf<Declaration, Name>>
>;

export type PathParams<
  Declaration extends SqliteDeclaration,
  Path extends keyof Declaration["routes"] & string,
> = {
  [Name in ParameterNames<Path>]: ViewParameters<Declaration, Declaration["routes"][Path]> &
    SqliteRow<Declaration, Declaration["routes"][Path]> extends Record<Name, infer Value>
    ? NonNullable<Value>
    : never;
};

export type PathUri<
  Declaration extends SqliteDeclaration,
  Path extends keyof Declaration["routes"] & string,
> = TypedUri<
  SqliteRow<Declaration, Declaration["routes"][Path]>,
  Declaration["routes"][Path] extends keyof Declaration["tables"]
    ? WithOptional<
        SqliteRow<Declaration, Declaration["routes"][Path]>,
        "id" | ParameterNames<Path> | OptionalNames<ColumnsOf<Declaration, Declaration["routes"][Path]>>
      >
    : never
>;

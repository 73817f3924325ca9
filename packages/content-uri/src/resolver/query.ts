import type { Uri } from "../uri/parse.js";

export type Row = Record<string, unknown>;

/** A URI that knows, at compile time only, the rows it gives and the values it takes. */
export interface TypedUri<TRow, TValues> extends Uri {
  readonly "~types": { row: TRow; values: TValues };
}

export type RowOf<TUri> = TUri extends { "~types": { row: infer TRow } } ? TRow : Row;
export type ValuesOf<TUri> = TUri extends { "~types": { values: infer TValues } } ? TValues : Row;

/** All given operators must hold. `null` is a value like any other for `eq`, `ne`, `in` and `notIn`. */
export interface Comparison<Value> {
  eq?: Value;
  ne?: Value;
  lt?: NonNullable<Value>;
  lte?: NonNullable<Value>;
  gt?: NonNullable<Value>;
  gte?: NonNullable<Value>;
  in?: readonly Value[];
  notIn?: readonly Value[];
  /** Literal text, ignoring the case of ASCII letters. */
  startsWith?: string;
  /** Literal text, ignoring the case of ASCII letters. */
  contains?: string;
}

/** Conditions that must all hold. A plain value means `eq`. */
export type RowSelection<TRow = Row> = {
  [Column in keyof TRow]?: TRow[Column] | Comparison<TRow[Column]>;
} & {
  $and?: readonly RowSelection<TRow>[];
  $or?: readonly RowSelection<TRow>[];
  $not?: RowSelection<TRow>;
};

export type SortTerm<TRow = Row> = `${keyof TRow & string}${"" | " asc" | " desc" | " ASC" | " DESC"}`;

export interface SelectionOptions<TRow = Row> {
  selection?: RowSelection<TRow>;
}

export interface QueryOptions<TRow = Row, Column extends keyof TRow = keyof TRow>
  extends SelectionOptions<TRow> {
  /** Columns to read. Default: all. */
  projection?: readonly Column[];
  sortOrder?: SortTerm<TRow> | readonly SortTerm<TRow>[];
  limit?: number;
  offset?: number;
  /** The last row of the page before, with its `id` and the columns of `sortOrder`. */
  after?: Partial<TRow> | null;
}

/** The rows of a query. Nothing is read until one of these is used, and each use reads afresh. */
export interface Cursor<TRow = Row> extends Iterable<TRow> {
  toArray(): TRow[];
  first(): TRow | null;
  count(): number;
}

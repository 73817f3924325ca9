import type { Uri, UriLike } from "../uri/parse.js";
import type { NotifyOptions } from "./observers.js";
import type { Cursor, QueryOptions, Row, SelectionOptions } from "./query.js";

export interface InsertOptions {
  /** When a unique key is taken: throw (the default), keep the stored row, or give it the new values. */
  onConflict?: "abort" | "ignore" | "update";
}

export interface InsertResult<Id = number | bigint> {
  /** The new row, or after a conflict the row that was there. */
  uri: Uri;
  id: Id;
  /** 1, or 0 when a conflict left everything as it was. */
  count: number;
}

export interface ProviderContext {
  /** The name of the calling client, or `null` for the resolver's owner. */
  readonly caller: string | null;
  /** Tells observers, once the running transaction has committed. */
  notifyChange(uris: UriLike | readonly UriLike[], options?: NotifyOptions): void;
}

/** Serves one authority. Methods are synchronous and optional; the resolver calls them with URIs free of user ids. */
export interface ContentProvider {
  readonly authority: string;
  /** An array or generator will do. Methods of `Cursor` that the result has are used as short cuts. */
  query?(uri: Uri, options: QueryOptions, context: ProviderContext): Iterable<Row> & Partial<Cursor>;
  insert?(uri: Uri, values: Row, options: InsertOptions, context: ProviderContext): InsertResult;
  /** Default: `insert` for each row. */
  bulkInsert?(uri: Uri, rows: Iterable<Row>, options: InsertOptions, context: ProviderContext): number;
  update?(uri: Uri, values: Row, options: SelectionOptions, context: ProviderContext): number;
  delete?(uri: Uri, options: SelectionOptions, context: ProviderContext): number;
  getType?(uri: Uri): string | null;
  /** Runs `work` and undoes it if it throws. The resolver wraps every write in it, and calls nest. */
  transaction?<Result>(work: () => Result): Result;
  close?(): void;
}

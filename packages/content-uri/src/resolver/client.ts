import { checkArray, checkOptions } from "../checks.js";
import { ContentUriError, show } from "../error.js";
import type { Uri, UriLike } from "../uri/parse.js";
import { type BatchOperation, type BatchResult, runBatch } from "./batch.js";
import { createCursor } from "./cursor.js";
import type { HostedProvider } from "./hosted-provider.js";
import type { NotifyOptions, ObserveOptions, Observer } from "./observers.js";
import { type Access, type Caller, isAtOrBelow } from "./permissions.js";
import type { ContentProvider, InsertOptions, InsertResult, ProviderContext } from "./provider.js";
import type { Cursor, QueryOptions, Row, RowOf, SelectionOptions, ValuesOf } from "./query.js";
import { localUri, type Registry } from "./registry.js";

type IdOf<TRow> = TRow extends { id: infer Id } ? Id : number | bigint;

/** Reads, writes and observes providers. Every call is synchronous: a write that returns has committed. */
export interface ContentClient {
  query<TUri extends UriLike, Column extends keyof RowOf<TUri> = keyof RowOf<TUri>>(
    uri: TUri,
    options?: QueryOptions<RowOf<TUri>, Column>,
  ): Cursor<Pick<RowOf<TUri>, Column>>;
  insert<TUri extends UriLike>(
    uri: TUri,
    values: ValuesOf<TUri>,
    options?: InsertOptions,
  ): InsertResult<IdOf<RowOf<TUri>>>;
  /** Inserts all rows in one transaction, and returns how many changed. `rows` may be a generator. */
  bulkInsert<TUri extends UriLike>(
    uri: TUri,
    rows: Iterable<ValuesOf<TUri>>,
    options?: InsertOptions,
  ): number;
  /** Returns the number of rows selected. */
  update<TUri extends UriLike>(
    uri: TUri,
    values: Partial<ValuesOf<TUri>>,
    options?: SelectionOptions<RowOf<TUri>>,
  ): number;
  /** Returns the number of rows deleted. */
  delete<TUri extends UriLike>(uri: TUri, options?: SelectionOptions<RowOf<TUri>>): number;
  /** The MIME type, or `null` for an unknown authority or URI. Needs no permission. */
  getType(uri: UriLike): string | null;
  /** Applies operations on one authority, all or none. */
  applyBatch(operations: readonly BatchOperation[]): BatchResult[];
  /** Runs synchronous `work` so that its writes to `authority` commit together, or not at all if it throws. */
  transaction<Result>(authority: string, work: () => Result): Result;
  /** Calls `observer` once after each commit that concerns `uri`. Returns the function that unsubscribes. */
  observe(uri: UriLike, observer: Observer, options?: ObserveOptions): () => void;
  /** Tells observers of a change; inside a transaction, once it has committed. */
  notifyChange(uris: UriLike | readonly UriLike[], options?: NotifyOptions): void;
  checkUriPermission(uri: UriLike, access: Access): boolean;
}

function supporting<Method extends keyof ContentProvider>({ provider }: HostedProvider, method: Method) {
  if (provider[method]) return provider as ContentProvider & Required<Pick<ContentProvider, Method>>;
  throw new ContentUriError(
    "unsupported-operation",
    `The provider of ${provider.authority} has no ${method} method.`,
  );
}

function toNotifications(uris: UriLike | readonly UriLike[], options: NotifyOptions = {}) {
  const { kind, skipDescendants, syncToNetwork, observer } = options;
  const list: readonly UriLike[] = Array.isArray(uris) ? uris : [uris as UriLike];
  return list.map((uri) => ({ uri: localUri(uri), kind, skipDescendants, syncToNetwork, observer }));
}

/** `caller` is null for the resolver's owner, who may do everything. */
export function createClient(registry: Registry, caller: Caller | null): ContentClient {
  function open(target: UriLike, access: Access): [Uri, HostedProvider, ProviderContext] {
    const uri = localUri(target);
    const host = registry.get(uri);
    registry.enforce(caller, uri, access);
    const context: ProviderContext = {
      caller: caller?.name ?? null,
      notifyChange: (uris, options) => host.notify(toNotifications(uris, options)),
    };
    return [uri, host, context];
  }

  const client = {
    query(target: UriLike, options: QueryOptions = {}) {
      checkOptions(options, ["projection", "selection", "sortOrder", "limit", "offset", "after"], "query");
      return createCursor(() => {
        const [uri, host, context] = open(target, "read");
        return supporting(host, "query").query(uri, options, context);
      });
    },

    insert(target: UriLike, values: Row, options: InsertOptions = {}) {
      checkOptions(options, ["onConflict"], "insert");
      const [uri, host, context] = open(target, "write");
      return host.write(() => supporting(host, "insert").insert(uri, values, options, context));
    },

    bulkInsert(target: UriLike, rows: Iterable<Row>, options: InsertOptions = {}) {
      checkOptions(options, ["onConflict"], "bulkInsert");
      if (typeof rows?.[Symbol.iterator] !== "function") {
        throw new ContentUriError(
          "invalid-argument",
          `bulkInsert takes an array or a synchronous iterable of rows, not ${show(rows)}.`,
        );
      }
      const [uri, host, context] = open(target, "write");
      return host.write(() => {
        if (host.provider.bulkInsert) return host.provider.bulkInsert(uri, rows, options, context);
        const provider = supporting(host, "insert");
        let count = 0;
        for (const row of rows) count += provider.insert(uri, row, options, context).count;
        return count;
      });
    },

    update(target: UriLike, values: Row, options: SelectionOptions = {}) {
      checkOptions(options, ["selection"], "update");
      const [uri, host, context] = open(target, "write");
      return host.write(() => supporting(host, "update").update(uri, values, options, context));
    },

    delete(target: UriLike, options: SelectionOptions = {}) {
      checkOptions(options, ["selection"], "delete");
      const [uri, host, context] = open(target, "write");
      return host.write(() => supporting(host, "delete").delete(uri, options, context));
    },

    getType(target: UriLike) {
      const uri = localUri(target);
      return registry.find(uri)?.provider.getType?.(uri) ?? null;
    },

    applyBatch(operations: readonly BatchOperation[]): BatchResult[] {
      const authorities = Array.from(
        new Set(checkArray("A batch", operations).map((operation) => localUri(operation?.uri).authority!)),
      );
      if (authorities.length === 0) return [];
      if (authorities.length > 1) {
        throw new ContentUriError(
          "invalid-argument",
          `A batch is atomic within one authority, but this one spans ${authorities.join(" and ")}. Split it.`,
        );
      }
      return client.transaction(authorities[0]!, () => runBatch(client as ContentClient, operations));
    },

    transaction<Result>(authority: string, work: () => Result) {
      if (typeof work !== "function") {
        throw new ContentUriError(
          "invalid-argument",
          `A transaction takes an authority and a function, not ${show(work)}.`,
        );
      }
      // Once started, an async function would go on writing after its first await, outside the transaction.
      if (work.constructor?.name === "AsyncFunction") {
        throw new ContentUriError("invalid-argument", "A transaction cannot be async. Await its data first.");
      }
      const host = registry.get(localUri(`content://${authority}`));
      supporting(host, "transaction");
      return host.write(work);
    },

    observe(target: UriLike, observer: Observer, options: ObserveOptions = {}) {
      checkOptions(options, ["descendants", "selfNotifications"], "observe");
      if (typeof observer !== "function") {
        throw new ContentUriError("invalid-argument", `An observer is a function, not ${show(observer)}.`);
      }
      const { descendants = true, selfNotifications = false } = options;
      const uri = localUri(target);
      registry.checkOpen();
      registry.enforce(caller, uri, "read");
      const mayHear = (changed: Uri) =>
        registry.allows(caller, isAtOrBelow(uri, changed) ? uri : changed, "read");
      return registry.observers.add(uri, { observer, descendants, selfNotifications, mayHear });
    },

    notifyChange(uris: UriLike | readonly UriLike[], options: NotifyOptions = {}) {
      checkOptions(options, ["kind", "skipDescendants", "syncToNetwork", "observer"], "notifyChange");
      const notifications = toNotifications(uris, options);
      for (const { uri } of notifications) registry.enforce(caller, uri, "write");
      for (const host of new Set(notifications.map(({ uri }) => registry.find(uri)))) {
        const own = notifications.filter(({ uri }) => registry.find(uri) === host);
        if (host) host.notify(own);
        else registry.observers.dispatch(own);
      }
    },

    checkUriPermission(uri: UriLike, access: Access) {
      if (access === "read" || access === "write") return registry.allows(caller, localUri(uri), access);
      throw new ContentUriError("invalid-argument", `Access is "read" or "write", not ${show(access)}.`);
    },
  };
  // Row types exist only at compile time, where typed URIs carry them.
  return client as ContentClient;
}

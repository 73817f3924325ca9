import { checkOptions } from "../checks.js";
import { ContentUriError, show } from "../error.js";
import type { Uri, UriLike } from "../uri/parse.js";
import type { ContentClient } from "./client.js";
import type { InsertOptions } from "./provider.js";
import type { Row, SelectionOptions } from "./query.js";

/** Maps a column to the index of an earlier operation, and takes that one's `id`, or else its `count`. */
export type BackReferences = Readonly<Record<string, number>>;

interface Writing {
  backReferences?: BackReferences;
}

interface Selecting extends SelectionOptions {
  selectionBackReferences?: BackReferences;
}

export type BatchOperation = {
  uri: UriLike;
  /** Undoes the batch unless exactly this many rows are changed, or for `assert` found. */
  expectedCount?: number;
} & (
  | ({ type: "insert"; values: object } & Writing & InsertOptions)
  | ({ type: "bulkInsert"; rows: Iterable<object> } & Writing & InsertOptions)
  | ({ type: "update"; values: object } & Writing & Selecting)
  | ({ type: "delete" } & Selecting)
  | ({ type: "assert"; expectedCount: number } & Selecting)
);

/** `uri` and `id` are present for an insert. */
export interface BatchResult {
  count: number;
  uri?: Uri;
  id?: number | bigint;
}

const FIELDS = {
  insert: ["values", "backReferences", "onConflict"],
  bulkInsert: ["rows", "backReferences", "onConflict"],
  update: ["values", "backReferences", "selection", "selectionBackReferences"],
  delete: ["selection", "selectionBackReferences"],
  assert: ["selection", "selectionBackReferences"],
};

function lookUp(references: BackReferences | undefined, results: BatchResult[]): Row {
  const entries = Object.entries(references ?? {}).map(([column, index]) => {
    const result = typeof index === "number" ? results[index] : undefined;
    if (result) return [column, result.id ?? result.count];
    throw new ContentUriError(
      "invalid-argument",
      `${column} refers back to operation ${show(index)}, which is not an earlier one.`,
    );
  });
  return Object.fromEntries(entries);
}

function* withValues(rows: Iterable<object>, values: Row): Iterable<Row> {
  for (const row of rows) yield { ...row, ...values };
}

function selectionOf(
  { selection, selectionBackReferences }: Selecting,
  results: BatchResult[],
): SelectionOptions {
  if (!selectionBackReferences) return { selection };
  return { selection: { $and: [selection ?? {}, lookUp(selectionBackReferences, results)] } };
}

function run(client: ContentClient, operation: BatchOperation, results: BatchResult[]): BatchResult {
  const { uri } = operation;
  switch (operation.type) {
    case "insert": {
      const values = { ...operation.values, ...lookUp(operation.backReferences, results) };
      return client.insert(uri, values, { onConflict: operation.onConflict });
    }
    case "bulkInsert": {
      const { rows, backReferences, onConflict } = operation;
      const filled = backReferences
        ? withValues(rows, lookUp(backReferences, results))
        : (rows as Iterable<Row>);
      return { count: client.bulkInsert(uri, filled, { onConflict }) };
    }
    case "update": {
      const values = { ...operation.values, ...lookUp(operation.backReferences, results) };
      return { count: client.update(uri, values, selectionOf(operation, results)) };
    }
    case "delete":
      return { count: client.delete(uri, selectionOf(operation, results)) };
    case "assert":
      return { count: client.query(uri, selectionOf(operation, results)).count() };
  }
}

function checkOperation(operation: BatchOperation): void {
  const { type, expectedCount } = operation;
  if (!Object.keys(FIELDS).includes(type)) {
    throw new ContentUriError(
      "invalid-argument",
      `The type is not one of ${Object.keys(FIELDS).join(", ")}.`,
    );
  }
  checkOptions(operation, ["type", "uri", "expectedCount", ...FIELDS[type]], type);
  if (type === "assert" && expectedCount === undefined) {
    throw new ContentUriError("invalid-argument", "An assert needs an expectedCount.");
  }
}

/** Runs the operations in order. The caller holds the transaction. */
export function runBatch(client: ContentClient, operations: readonly BatchOperation[]): BatchResult[] {
  const results: BatchResult[] = [];
  for (const operation of operations) {
    try {
      checkOperation(operation);
      const result = run(client, operation, results);
      const { expectedCount = result.count } = operation;
      if (result.count !== expectedCount) {
        throw new ContentUriError("unexpected-count", `Expected ${expectedCount} rows, not ${result.count}.`);
      }
      results.push(result);
    } catch (error) {
      if (!(error instanceof ContentUriError)) throw error;
      throw new ContentUriError(
        error.code,
        `Operation ${results.length} (${operation.type}) failed, so the batch is undone. ${error.message}`,
        { cause: error },
      );
    }
  }
  return results;
}

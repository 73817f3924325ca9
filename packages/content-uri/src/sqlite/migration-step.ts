import { ContentUriError, messageOf } from "../error.js";
import { findLoss, takeCensus } from "./census.js";
import type { Connection } from "./connection.js";
import type { Migration } from "./declaration.js";
import { hasCommitOrRollback } from "./sql-text.js";

export function stepFailure(step: string, problem: string, cause?: unknown): ContentUriError {
  return new ContentUriError("migration-failed", `${step} failed, so the database is unchanged. ${problem}`, {
    cause,
  });
}

export function runStep(
  connection: Connection,
  step: string,
  migration: Migration,
  fromVersion: number,
): void {
  try {
    if (typeof migration === "string") connection.exec(migration);
    else if ((migration(connection.database, { fromVersion }) as unknown) instanceof Promise) {
      throw new TypeError("It returned a promise, but must be synchronous.");
    }
  } catch (error) {
    if (error instanceof ContentUriError && error.code === "disk-full") throw error;
    throw stepFailure(step, messageOf(error), error);
  }
}

function readUsedIds(connection: Connection): unknown[][] {
  const hasCounters = connection.get("SELECT 1 FROM sqlite_schema WHERE name = 'sqlite_sequence'");
  return hasCounters ? connection.all("SELECT name, CAST(seq AS TEXT) FROM sqlite_sequence") : [];
}

/** Runs the app's own code, and refuses its result if values went missing. */
export function runGuarded(
  connection: Connection,
  step: string,
  migration: Migration,
  fromVersion: number,
): void {
  if (typeof migration === "string" && hasCommitOrRollback(migration)) {
    throw stepFailure(step, "It already runs in a transaction: remove its BEGIN, COMMIT and ROLLBACK.");
  }
  const before = takeCensus(connection);
  const usedIds = readUsedIds(connection);
  runStep(connection, step, migration, fromVersion);
  if (!connection.database.inTransaction) {
    throw new ContentUriError(
      "migration-failed",
      `${step} ended the upgrade's transaction. Remove its COMMIT or ROLLBACK.`,
    );
  }
  const loss = findLoss(before, takeCensus(connection));
  if (loss)
    throw stepFailure(
      step,
      `It would drop stored values (${loss}). Keep them, or move them to another table.`,
    );
  // A rebuilt table forgets the ids of its deleted rows, and would give them out again.
  for (const [table, highest] of usedIds) {
    connection.run("UPDATE sqlite_sequence SET seq = max(seq, ?) WHERE name = ?", [
      BigInt(String(highest)),
      String(table),
    ]);
  }
}

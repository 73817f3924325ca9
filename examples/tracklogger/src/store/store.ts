import { mkdirSync, statSync, writeFileSync } from "node:fs";
import { dirname, resolve } from "node:path";
import { ContentUriError, createResolver } from "@ediza/content-uri";
import { createSqliteProvider } from "@ediza/content-uri/sqlite";
import Database from "libsql";
import { describeFailure, TrackloggerError } from "../failure.js";
import { schema } from "./schema.js";

export type Store = ReturnType<typeof openStore>;

function createPrivateFile(path: string): void {
  mkdirSync(dirname(path), { recursive: true });
  try {
    writeFileSync(path, "", { flag: "wx", mode: 0o600 });
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code !== "EEXIST") throw error;
  }
}

/** Why a path is no database to open. SQLite would make one of a missing or empty file. */
function faultOf(path: string, create: boolean): string | undefined {
  const stats = statSync(path, { throwIfNoEntry: false });
  if (!stats) return "There is no such file. Check --db.";
  if (stats.isDirectory()) return "It is a folder. Name a file.";
  return stats.size === 0 && !create ? "The file is empty." : undefined;
}

function openProvider(file: string, create: boolean) {
  // An absolute path, since libsql would take some names for a remote server or for memory.
  const path = resolve(file);
  let database: Database.Database | undefined;
  try {
    if (create) createPrivateFile(path);
    const fault = faultOf(path, create);
    if (fault) throw new TrackloggerError("cannot-open", fault);
    database = new Database(path);
    return createSqliteProvider(database, schema);
  } catch (cause) {
    database?.close();
    // The provider's advice on a mismatch is for whoever wrote the schema.
    const isForeign = cause instanceof ContentUriError && cause.code === "schema-mismatch";
    const reason = isForeign
      ? "Its tables are another program's. Choose another file."
      : describeFailure(cause);
    throw new TrackloggerError("cannot-open", `Cannot open the database ${file}. ${reason}`, { cause });
  }
}

/** The database behind its content provider. A write that returns is on disk. */
export function openStore(file: string, { create = true } = {}) {
  const provider = openProvider(file, create);
  const resolver = createResolver({
    providers: [provider],
    onObserverError: (error) => console.error(`tracklogger: ${describeFailure(error)}`),
  });
  const commitsByOthers = () => resolver.query(provider.uri("commits")).first()!.byOthers;
  let seenCommits = commitsByOthers();

  return {
    resolver,
    uri: provider.uri,
    transaction: <Result>(work: () => Result): Result => resolver.transaction(schema.authority, work),
    /** Tells every observer if another process, such as `tracklogger import`, has written since the last call. */
    noticeOtherWriters(): void {
      const commits = commitsByOthers();
      if (commits === seenCommits) return;
      seenCommits = commits;
      resolver.notifyChange(`content://${schema.authority}`);
    },
    close: () => resolver.close(),
  };
}

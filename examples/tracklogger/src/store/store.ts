import { existsSync, mkdirSync, statSync, writeFileSync } from "node:fs";
import { dirname, resolve } from "node:path";
import { createResolver } from "@ediza/content-uri";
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

function openProvider(file: string, create: boolean) {
  // An absolute path, since libsql would take some names for a remote server or for memory.
  const path = resolve(file);
  let database: Database.Database | undefined;
  try {
    if (create) createPrivateFile(path);
    if (!existsSync(path)) throw new TrackloggerError("not-found", "There is no such file. Check --db.");
    if (statSync(path).isDirectory())
      throw new TrackloggerError("cannot-open", "It is a folder. Name a file.");
    database = new Database(path);
    return createSqliteProvider(database, schema);
  } catch (cause) {
    database?.close();
    const reason = cause instanceof Error ? cause.message : String(cause);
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

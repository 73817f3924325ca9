import { ContentUriError, type ContentUriErrorCode, messageOf } from "../error.js";

function explain(driverCode: string): [ContentUriErrorCode, string] {
  if (driverCode.startsWith("SQLITE_CONSTRAINT_FOREIGNKEY")) {
    return ["constraint", "A referenced row is missing, or a row to delete is still referenced."];
  }
  switch (driverCode.split("_")[1]) {
    case "CONSTRAINT":
      return ["constraint", "Nothing was changed."];
    case "FULL":
      return ["disk-full", "Free some space and try again; what was committed before is safe."];
    case "BUSY":
    case "LOCKED":
      return ["busy", "Another connection holds the database. Try again, or raise timeoutMs."];
    case "READONLY":
      return ["read-only", "Check the permissions of the file and of its folder."];
    case "CORRUPT":
    case "NOTADB":
      return ["corrupt", "The file is damaged or is not a SQLite database."];
    case "IOERR":
      return ["database-error", "Check that the disk is attached and has space."];
    default:
      return ["database-error", ""];
  }
}

export function translateDriverError(error: unknown): ContentUriError {
  const [code, advice] = explain(String((error as { code?: unknown } | null)?.code));
  return new ContentUriError(code, `SQLite: ${messageOf(error)}. ${advice}`.trim(), { cause: error });
}

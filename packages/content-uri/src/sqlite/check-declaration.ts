import * as z from "zod";
import { ContentUriError } from "../error.js";
import type { SqliteDeclaration } from "./declaration.js";

function createDeclarationSchema() {
  const scalars = ["integer", "bigint", "real", "text", "boolean"];
  const types = [...scalars, "blob", "json"];
  const columnType = z.enum([...types, ...types.map((type) => `${type}?`)]);
  const name = z.string().regex(/^(?!__proto__$|sqlite_)[A-Za-z_]\w*$/i, 'a name is letters, digits and "_"');
  const keys = z.array(z.array(z.string()).min(1)).optional();
  const mimeSubtype = z.string().min(1).optional();
  const migration = z.custom((value) => typeof value === "string" || typeof value === "function", {
    message: "expected SQL or a function",
  });
  // Expanding the short form, instead of a union, lets an error name the field at fault.
  const column = z.preprocess(
    (value) => (typeof value === "string" ? { type: value } : value),
    z.strictObject({
      type: columnType,
      default: z.unknown().optional(),
      references: z.string().optional(),
      onDelete: z.enum(["restrict", "cascade", "set null"]).optional(),
    }),
  );
  const table = z.strictObject({ columns: z.record(name, column), unique: keys, indexes: keys, mimeSubtype });
  const view = z.strictObject({
    sql: z.string(),
    columns: z.record(name, columnType),
    parameters: z.record(name, z.enum(scalars)).optional(),
    tables: z.array(z.string()).optional(),
    mimeSubtype,
  });
  return z.strictObject({
    authority: z.string(),
    version: z.int32().min(1),
    tables: z.record(name, table),
    views: z.record(name, view).optional(),
    routes: z.record(z.string(), z.string()),
    migrations: z.record(z.string().regex(/^[1-9]\d*$/, "expected a version from 1"), migration).optional(),
    setup: migration.optional(),
    journalMode: z.enum(["wal", "delete"]).optional(),
    timeoutMs: z.int32().min(0).optional(),
  });
}

let declarationSchema: z.ZodType | undefined;

export function invalidSchema(problem: string): ContentUriError {
  return new ContentUriError("invalid-schema", `The declaration is invalid: ${problem}.`);
}

/** Checks the declaration's shape. How its parts refer to each other is checked as they are compiled. */
export function checkDeclaration(declaration: SqliteDeclaration): void {
  declarationSchema ??= createDeclarationSchema();
  const problems = declarationSchema.safeParse(declaration).error?.issues.map((issue) => {
    const { message } = issue.code === "invalid_key" ? issue.issues[0]! : issue;
    return issue.path.length > 0 ? `${issue.path.join(".")}: ${message}` : message;
  });
  if (problems) throw invalidSchema(problems.join("; "));
  const ahead = Object.keys(declaration.migrations ?? {}).find(
    (version) => Number(version) > declaration.version,
  );
  if (ahead)
    throw invalidSchema(`migration ${ahead} would never run, because version is ${declaration.version}`);
}

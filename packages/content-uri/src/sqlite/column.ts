import { isRecord } from "../checks.js";
import { ContentUriError, messageOf, show } from "../error.js";
import { fitsInt64 } from "../uri/int64.js";
import type { SqlValue } from "./connection.js";
import type { ColumnOptions, ColumnType, ValueType } from "./declaration.js";

export interface Column extends Pick<ColumnOptions, "references" | "onDelete"> {
  name: string;
  /** `table.column`, for messages. */
  label: string;
  /** The quoted name. */
  sql: string;
  type: ValueType;
  nullable: boolean;
  /** What an insert stores when the column is left out. `undefined` means that it is required. */
  fallback: SqlValue | undefined;
}

/** Declared names are plain identifiers, but names read from a file can hold anything. */
export const quote = (name: string) => `"${name.replace(/"/g, '""')}"`;

export function createColumn(owner: string, name: string, declared: ColumnType | ColumnOptions): Column {
  const options: ColumnOptions = typeof declared === "string" ? { type: declared } : declared;
  const nullable = options.type.endsWith("?");
  const column: Column = {
    name,
    label: `${owner}.${name}`,
    sql: quote(name),
    type: options.type.replace("?", "") as ValueType,
    nullable,
    fallback: nullable || name === "id" ? null : undefined,
    references: options.references,
    onDelete: options.onDelete,
  };
  if (options.default !== undefined) column.fallback = toSql(column, options.default);
  return column;
}

const EXPECTED: Record<ValueType, string> = {
  integer: "a whole number below 2^53",
  bigint: "a 64-bit whole number",
  real: "a finite number",
  text: "a string without NUL characters or half surrogate pairs",
  blob: "a Uint8Array",
  boolean: "true or false",
  json: "plain JSON data",
};

/** libsql cuts text at a NUL when reading, and UTF-8 cannot hold half a pair. */
function survivesStorage(text: string): boolean {
  if (text.includes("\0")) return false;
  return (
    !/[\ud800-\udfff]/.test(text) ||
    !/[\ud800-\udfff]/.test(text.replace(/[\ud800-\udbff][\udc00-\udfff]/g, ""))
  );
}

/** A `JSON.stringify` replacer that throws on what would come back changed, such as NaN, a Date or a Map. */
function keepPlainData(this: Record<string, unknown>, key: string): unknown {
  const value = this[key];
  const isPlain =
    typeof value === "object"
      ? value === null || Array.isArray(value) || isRecord(value)
      : typeof value === "string" ||
        typeof value === "boolean" ||
        Number.isFinite(value) ||
        (value === undefined && !Array.isArray(this));
  if (isPlain) return value;
  throw new TypeError(`${key === "" ? "it" : show(key)} is ${show(value)}`);
}

function toJson(column: Column, value: unknown): string {
  try {
    return JSON.stringify(value, keepPlainData);
  } catch (cause) {
    throw new ContentUriError(
      "invalid-value",
      `${column.label} takes ${EXPECTED.json}, but ${messageOf(cause)}.`,
      {
        cause,
      },
    );
  }
}

/** Checks a value against its column and gives the form that is bound. */
export function toSql(column: Column, value: unknown): SqlValue {
  switch (column.type) {
    case "real":
      if (Number.isFinite(value)) return value as number;
      break;
    case "integer":
      if (Number.isSafeInteger(value)) return value as number;
      if (typeof value === "bigint" && Number.isSafeInteger(Number(value))) return Number(value);
      break;
    case "text":
      if (typeof value === "string" && survivesStorage(value)) return value;
      break;
    case "bigint":
      if (typeof value === "bigint" && fitsInt64(value)) return value;
      if (Number.isSafeInteger(value)) return BigInt(value as number);
      break;
    case "boolean":
      if (typeof value === "boolean") return Number(value);
      break;
    case "blob":
      // Copied, because rows wait to be bound while a generator may refill its buffer.
      if (value instanceof Uint8Array) return new Uint8Array(value);
      break;
    case "json":
      if (value !== undefined && !(value === null && column.nullable)) return toJson(column, value);
  }
  if (value === null && column.nullable) return null;
  throw new ContentUriError(
    "invalid-value",
    `${column.label} takes ${EXPECTED[column.type]}${column.nullable ? " or null" : ""}, not ${show(value)}.`,
  );
}

/** The expression that reads a column. 64-bit values travel as text, which no driver rounds. */
export function readExpression(column: Column, prefix = ""): string {
  return column.type === "bigint" ? `CAST(${prefix}${column.sql} AS TEXT)` : prefix + column.sql;
}

export function fromSql(column: Column, stored: unknown): unknown {
  if (stored === null) return null;
  switch (column.type) {
    case "text":
      return stored;
    case "real":
      return Number(stored);
    case "integer": {
      const value = Number(stored);
      if (Number.isSafeInteger(value)) return value;
      throw new ContentUriError(
        "invalid-value",
        `${column.label} holds about ${value}, which is not ${EXPECTED.integer}. Declare it as "bigint" or "real".`,
      );
    }
    case "boolean":
      return Number(stored) !== 0;
    case "blob":
      // Drivers give a Buffer or an ArrayBuffer.
      return new Uint8Array(stored as Uint8Array);
    default:
      try {
        return column.type === "json" ? JSON.parse(stored as string) : BigInt(stored as string);
      } catch (cause) {
        throw new ContentUriError(
          "invalid-value",
          `${column.label} holds ${show(stored)}, which is not ${EXPECTED[column.type]}.`,
          { cause },
        );
      }
  }
}

import { checkString } from "./checks.js";

const DIR_PREFIX = "vnd.android.cursor.dir/";
const ITEM_PREFIX = "vnd.android.cursor.item/";

/** The type of a folder in a documents provider. */
export const DIRECTORY_MIME_TYPE = "vnd.android.document/directory";
/** The type of a root in a documents provider. */
export const ROOT_MIME_TYPE = "vnd.android.document/root";

/** The type of a list of rows. By convention `subtype` is `vnd.<company>.<type>`. */
export function dirMimeType(subtype: string): string {
  return DIR_PREFIX + checkString("A subtype", subtype);
}

/** The type of one row. */
export function itemMimeType(subtype: string): string {
  return ITEM_PREFIX + checkString("A subtype", subtype);
}

export interface CursorMimeType {
  kind: "dir" | "item";
  subtype: string;
}

/** Splits a dir or item type. Any other type gives `null`. */
export function parseCursorMimeType(type: string | null | undefined): CursorMimeType | null {
  if (type === null || type === undefined) return null;
  checkString("A MIME type", type);
  if (type.startsWith(DIR_PREFIX)) return { kind: "dir", subtype: type.slice(DIR_PREFIX.length) };
  if (type.startsWith(ITEM_PREFIX)) return { kind: "item", subtype: type.slice(ITEM_PREFIX.length) };
  return null;
}

/** Lower-cases a type and drops its parameters, like `Intent.normalizeMimeType`. */
export function normalizeMimeType(type: string): string {
  return checkString("A MIME type", type).split(";", 1)[0]!.trim().toLowerCase();
}

/**
 * Whether a type passes any of the filters: an exact type, or one with a wildcard for its subtype or for both parts.
 * Both sides are normalized first, a step that Android leaves to its callers. An unknown type passes none.
 */
export function matchesMimeType(
  type: string | null | undefined,
  filters: string | readonly string[],
): boolean {
  if (type === null || type === undefined) return false;
  const normalized = normalizeMimeType(type);
  return [filters]
    .flat()
    .map(normalizeMimeType)
    .some(
      (filter) =>
        filter === "*/*" ||
        filter === normalized ||
        (filter.endsWith("/*") && normalized.startsWith(filter.slice(0, -1))),
    );
}

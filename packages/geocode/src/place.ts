/** Leaves out what a source gave as null, undefined or empty text. */
export function withoutBlanks<T extends object>(object: { [Key in keyof T]: T[Key] | null | undefined }): T {
  return Object.fromEntries(Object.entries(object).filter(([, value]) => (value ?? "") !== "")) as T;
}

/** Joins the parts of a label, without the repeats of a place that is also its own city or state. */
export const joinLabel = (...parts: (string | null | undefined)[]): string =>
  [...new Set(parts.filter(Boolean))].join(", ");

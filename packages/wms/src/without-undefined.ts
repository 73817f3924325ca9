/** Unknown is absent, so that results compare equal after JSON and spread safely over defaults. */
export function withoutUndefined<T extends object>(object: T): T {
  const result: Partial<T> = {};
  for (const key in object) if (object[key] !== undefined) result[key] = object[key];
  return result as T;
}

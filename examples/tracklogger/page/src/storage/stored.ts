import type { Signal } from "@preact/signals";
import type * as z from "zod/mini";
import { warn } from "../ui/notices.js";
import { formats } from "./formats.js";
import { createStoredValue } from "./stored-value.js";

type Values = { [Name in keyof typeof formats]: z.infer<(typeof formats)[Name]> };
const schemas: { [Name in keyof Values]: z.ZodMiniType<Values[Name]> } = formats;

function browserStorage(): Storage | undefined {
  try {
    return localStorage;
  } catch {
    return undefined;
  }
}

/** A signal that outlasts the page. With `shared`, it also follows the page's other tabs. */
export function stored<Name extends keyof Values>(
  name: Name,
  initial: Values[Name],
  { shared = true } = {},
): Signal<Values[Name]> {
  const key = `tracklogger.${name}`;
  const { value, reload } = createStoredValue(key, {
    schema: schemas[name],
    initial,
    storage: browserStorage(),
    onProblem: warn,
  });
  if (shared) addEventListener("storage", (event) => event.key === key && reload());
  return value;
}

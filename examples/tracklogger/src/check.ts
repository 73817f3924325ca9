import type * as z from "zod";
import { invalid, quote } from "./failure.js";

const KINDS: Record<string, string> = {
  string: "text",
  number: "a number",
  int: "a whole number",
  boolean: "true or false",
  array: "a list",
};

function show(value: unknown): string {
  if (typeof value === "string") return quote(value);
  if (typeof value !== "object" || value === null) return String(value);
  return Array.isArray(value) ? "a list" : "an object";
}

/** The rest of a sentence that begins with the value's name. A schema's own message must read that way too. */
function predicateOf(issue: z.core.$ZodRawIssue): string {
  const not = `, not ${show(issue.input)}`;
  if (issue.input === undefined) return "is missing";
  switch (issue.code) {
    case "invalid_type":
      return `must be ${KINDS[issue.expected] ?? "an object"}${not}`;
    case "too_big":
      return issue.origin === "string"
        ? `may have up to ${issue.maximum} characters`
        : `must be at most ${issue.maximum}${not}`;
    case "too_small":
      if (issue.origin === "string" || issue.origin === "array") return "is empty";
      return `must be ${issue.inclusive ? "at least" : "above"} ${issue.minimum}${not}`;
    case "invalid_value":
      return `must be ${issue.values.map(show).join(" or ")}${not}`;
    case "unrecognized_keys":
      return `cannot take ${issue.keys.slice(0, 3).map(quote).join(" or ")}`;
    default:
      return `cannot be ${show(issue.input)}`;
  }
}

interface Wording {
  /** What to call the whole value. */
  subject?: string;
  /** What the user calls a field. */
  nameOf?(field: string): string;
}

/** Checks a value from outside. A refusal names the fields at fault. */
export function check<Output>(
  schema: z.ZodType<Output>,
  value: unknown,
  { subject = "The request", nameOf = String }: Wording = {},
): Output {
  const result = schema.safeParse(value, { error: predicateOf });
  if (result.success) return result.data;
  const clauses = result.error.issues
    .slice(0, 3)
    .map(
      ({ path, message }) => `${path.length > 0 ? nameOf(path.join(".").slice(0, 80)) : subject} ${message}`,
    );
  throw invalid(`${clauses.join("; ")}.`);
}

export type ProblemCode =
  | "unknown-layer"
  | "unknown-style"
  | "unsupported-crs"
  | "unsupported-format"
  | "too-large"
  | "too-many-layers"
  | "fixed-size"
  | "not-queryable"
  | "missing-dimension"
  | "invalid-dimension-value"
  | "unknown-dimension"
  | "outside-extent"
  | "out-of-scale";

export interface RequestProblem {
  code: ProblemCode;
  /** A server refuses an `error`. After a `warning` it answers, but not with the map that was wanted. */
  severity: "error" | "warning";
  /** The option at fault. */
  field: string;
  message: string;
  /** Values to use instead, best first. */
  suggestions: string[];
}

const WARNINGS: readonly ProblemCode[] = ["unknown-dimension", "outside-extent", "out-of-scale"];

export function problem(
  code: ProblemCode,
  field: string,
  fact: string,
  suggestions: string[] = [],
): RequestProblem {
  const advice = suggestions.length
    ? ` Did you mean ${suggestions.map((text) => `"${text}"`).join(" or ")}?`
    : "";
  return {
    code,
    severity: WARNINGS.includes(code) ? "warning" : "error",
    field,
    message: fact + advice,
    suggestions,
  };
}

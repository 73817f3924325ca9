import { ContentUriError, show } from "../error.js";
import { parseInt64 } from "../uri/int64.js";

/** A zod schema, or any other synchronous Standard Schema. It receives the decoded segment as a string. */
export interface ParameterSchema<Output = unknown> {
  readonly "~standard": {
    readonly validate: (value: unknown) => unknown;
    readonly types?: { readonly output: Output } | undefined;
  };
}

interface BuiltInTypes {
  integer: number;
  bigint: bigint;
  real: number;
  boolean: boolean;
  text: string;
}

export type ParameterType = keyof BuiltInTypes | ParameterSchema;

export type ParameterValue<Type> = Type extends keyof BuiltInTypes
  ? BuiltInTypes[Type]
  : Type extends ParameterSchema
    ? NonNullable<Type["~standard"]["types"]>["output"]
    : string;

/** Why a segment does not fit its parameter. */
export class Misfit {
  readonly reason: string;

  constructor(reason: string) {
    this.reason = reason;
  }
}

export interface ParameterCodec {
  /** Lower is more specific, and is tried first. */
  rank: number;
  /** The value, or a `Misfit`. */
  read(segment: string): unknown;
  write(value: unknown): string;
}

export const SCHEMA_RANK = 4;
export const TEXT_RANK = 5;

function readInteger(segment: string) {
  const value = /^-?\d+$/.test(segment) ? Number(segment) : Number.NaN;
  return Number.isSafeInteger(value) ? value : new Misfit("expected a whole number below 2^53");
}

function readBigint(segment: string) {
  return (
    (/^-?\d+$/.test(segment) ? parseInt64(segment) : null) ?? new Misfit("expected a 64-bit whole number")
  );
}

function readReal(segment: string) {
  const value = /^-?\d+(?:\.\d+)?(?:[eE][+-]?\d+)?$/.test(segment) ? Number(segment) : Number.NaN;
  return Number.isFinite(value) ? value : new Misfit("expected a decimal number");
}

function readBoolean(segment: string) {
  return segment === "true" || segment === "false"
    ? segment === "true"
    : new Misfit("expected true or false");
}

type SchemaResult = { value?: unknown; issues?: readonly { message: string }[] };
type Reversible = { safeEncode?(value: unknown): { success: boolean; data?: unknown } };

function schemaCodec(schema: ParameterSchema): ParameterCodec {
  const standard = schema["~standard"];
  return {
    rank: SCHEMA_RANK,
    read(segment) {
      const result = standard.validate(segment) as SchemaResult | Promise<unknown>;
      if (result instanceof Promise) {
        throw new ContentUriError(
          "invalid-route",
          "A route's schema is asynchronous. Use a synchronous one.",
        );
      }
      return result.issues
        ? new Misfit(result.issues.map((issue) => issue.message).join("; "))
        : result.value;
    },
    write(value) {
      try {
        const encoded = (schema as Reversible).safeEncode?.(value);
        return String(encoded?.success ? encoded.data : value);
      } catch {
        // zod throws on a one-way transform. The caller checks that the plain text reads back.
        return String(value);
      }
    },
  };
}

export function parameterCodec(type: ParameterType): ParameterCodec {
  switch (type) {
    case "boolean":
      return { rank: 0, read: readBoolean, write: String };
    case "integer":
      return { rank: 1, read: readInteger, write: String };
    case "bigint":
      return { rank: 2, read: readBigint, write: String };
    case "real":
      return { rank: 3, read: readReal, write: String };
    case "text":
      return { rank: TEXT_RANK, read: (segment) => segment, write: String };
  }
  if (type?.["~standard"]) return schemaCodec(type);
  throw new ContentUriError(
    "invalid-route",
    `A parameter's type is a zod schema, "integer", "bigint", "real", "boolean" or "text", not ${show(type)}.`,
  );
}

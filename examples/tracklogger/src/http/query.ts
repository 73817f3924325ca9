// The values of a query, which all come as text.

import type { FastifyRequest } from "fastify";
import * as z from "zod";
import { check } from "../check.js";
import { decimal } from "../values.js";

export const wholeNumber = decimal.pipe(z.int().min(0));
export const decimals = z
  .string()
  .transform((text) => (text === "" ? [] : text.split(",")))
  .pipe(z.array(decimal));
export const idList = decimals.pipe(z.array(z.int().min(0)));
const degrees = z.number().min(-1e6).max(1e6);
export const bbox = decimals
  .pipe(z.tuple([degrees, degrees, degrees, degrees], "must be west,south,east,north"))
  .refine(
    ([west, south, east, north]) => south < north && west !== east && west - east < 360,
    "must enclose an area",
  );
const rangeEnd = z
  .string()
  .transform((text) => (/^-?\d{1,15}$/.test(text) ? Number(text) : text))
  .optional();
/** For `parseRange`. */
export const rangeEnds = { from: rangeEnd, to: rangeEnd };

/** Give it a strict schema: a mistyped name, such as `track` for `tracks`, must not pass for an absent one. */
export function queryOf<Output>({ query }: FastifyRequest, schema: z.ZodType<Output>): Output {
  const { token: _, ...parameters } = query as Record<string, unknown>;
  return check(schema, parameters);
}

export const idOf = ({ params }: FastifyRequest) =>
  check(wholeNumber, (params as { id: string }).id, { subject: "The id" });

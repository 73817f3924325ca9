import * as z from "zod";
import { NOT_IN_A_NAME } from "./conventions.js";

/** The last instant of the year 9999, after which no track format can write a time. */
export const MAX_TIME = 253_402_300_799_999;

export const latitude = z.number().min(-90).max(90);
export const longitude = z.number().min(-180).max(180);

/** A number in a query or a flag. `z.coerce.number` would read an empty one as 0. */
export const decimal = z
  .string()
  .trim()
  .refine((text) => text !== "" && Number.isFinite(Number(text)), "must be a number")
  .transform(Number);

/** One line of text that every track format can hold. */
export const name = z
  .string()
  .trim()
  .min(1)
  .max(200)
  .refine((text) => text.search(NOT_IN_A_NAME) < 0, "must be one line, without control characters");

/** Text of any length as every track format gives it back: with plain line ends, and no other control characters. */
export function plainText(text: string): string {
  return text
    .replace(/\r\n?/g, "\n")
    .replace(/(?![\n\t])[\p{Cc}\p{Cs}\uFFFE\uFFFF]/gu, " ")
    .trim();
}

export const speedUnit = z.enum(["knots", "m/s", "km/h", "mph"]);

export const webAddress = z.url({ protocol: /^https?$/, error: "must be an http or https address" });

/** Leaves out what is null or undefined. */
export function present<Values extends object>(values: Values) {
  const kept: Record<string, unknown> = {};
  for (const key in values) {
    const value = values[key];
    if (value !== null && value !== undefined) kept[key] = value;
  }
  return kept as { [Key in keyof Values]?: NonNullable<Values[Key]> };
}

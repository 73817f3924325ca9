import * as z from "zod";

/** Renames keys and keywords to the schema's own letter case, without spaces around them. */
export function matchCase(schema: z.core.$ZodType, value: unknown): unknown {
  const find = (names: Iterable<unknown>, name: unknown) =>
    [...names].find(
      (known) => typeof name === "string" && String(known).toLowerCase() === name.trim().toLowerCase(),
    );
  if (schema instanceof z.ZodDefault || schema instanceof z.ZodOptional)
    return matchCase(schema.unwrap(), value);
  if (schema instanceof z.ZodEnum) return find(schema.options, value) ?? value;
  if (schema instanceof z.ZodLiteral)
    return typeof schema.def.values[0] === "string" ? (find(schema.values, value) ?? value) : value;
  if (typeof value !== "object" || value === null || Array.isArray(value)) return value;
  const entries = Object.entries(value);
  if (schema instanceof z.ZodDiscriminatedUnion) {
    const type = entries.find(([key]) => key.trim().toLowerCase() === "type")?.[1];
    const option = (schema.options as z.ZodObject[]).find(({ shape }) => find(shape.type.values, type));
    return option ? matchCase(option, value) : value;
  }
  if (!(schema instanceof z.ZodObject)) return value;
  const seen = new Set<string>();
  return Object.fromEntries(
    entries.map(([key, field]) => {
      const known = find(Object.keys(schema.shape), key) as string | undefined;
      // A second spelling of one key keeps a name that is then refused as unknown.
      if (!known || seen.has(known)) return [known ? `${key} (given twice)` : key, field];
      seen.add(known);
      return [known, matchCase(schema.shape[known], field)];
    }),
  );
}
